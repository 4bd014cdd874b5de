package org.stillwave.format.codec;

/**
 * TIFF's predictors, in place on one row of little-endian samples: horizontal differencing (2) and
 * the floating-point predictor (3) of Adobe's Technical Note 3. A row starts at {@code at} and has
 * {@code length} bytes; a pixel has {@code bands} samples of {@code size} bytes.
 */
public final class Predictor {
  private Predictor() {}

  /** Undoes horizontal differencing. */
  public static void accumulate(byte[] row, int at, int length, int bands, int size) {
    int step = bands * size;
    int end = at + length;
    if (step == 2 && size == 2) {
      accumulateOneBand16(row, at, length);
      return;
    }
    for (int first = at; first < at + step; first += size) {
      switch (size) {
        case 1 -> accumulate8(row, first, end, step);
        case 2 -> accumulate16(row, first, end, step);
        case 4 -> accumulate32(row, first, end, step);
        default -> accumulate64(row, first, end, step);
      }
    }
  }

  private static void accumulate8(byte[] row, int first, int end, int step) {
    int sum = 0;
    for (int i = first; i < end; i += step) {
      sum += row[i];
      row[i] = (byte) sum;
    }
  }

  private static void accumulate16(byte[] row, int first, int end, int step) {
    int sum = 0;
    for (int i = first; i < end; i += step) {
      sum += LittleEndian.getShort(row, i);
      LittleEndian.putShort(row, i, sum);
    }
  }

  /** The commonest case, four samples at a time. Each half of a long has room for their sums. */
  private static void accumulateOneBand16(byte[] row, int at, int length) {
    long lanes = 0x0000ffff0000ffffL;
    long carried = 0;
    for (int i = 0; i < length / Long.BYTES; i++) {
      long word = LittleEndian.getLong(row, at + Long.BYTES * i);
      long odd = (word >>> 16) & lanes;
      long pairs = (word & lanes) + odd;
      long sums = pairs + (pairs << 32) + carried;
      LittleEndian.putLong(row, at + Long.BYTES * i, ((sums - odd) & lanes) | (sums & lanes) << 16);
      carried = ((sums >>> 32) & 0xffff) * 0x100000001L;
    }
    accumulate16(row, at + Math.max(0, (length & -Long.BYTES) - 2), at + length, 2);
  }

  private static void accumulate32(byte[] row, int first, int end, int step) {
    int sum = 0;
    for (int i = first; i < end; i += step) {
      sum += LittleEndian.getInt(row, i);
      LittleEndian.putInt(row, i, sum);
    }
  }

  private static void accumulate64(byte[] row, int first, int end, int step) {
    long sum = 0;
    for (int i = first; i < end; i += step) {
      sum += LittleEndian.getLong(row, i);
      LittleEndian.putLong(row, i, sum);
    }
  }

  /** Applies horizontal differencing to samples of 1, 2 or 4 bytes, eight bytes at a time. */
  public static void difference(byte[] row, int at, int length, int bands, int size) {
    int step = bands * size;
    // With each lane's top bit set in one operand and clear in the other, no borrow leaves a lane.
    long tops =
        size == 1 ? 0x8080808080808080L : size == 2 ? 0x8000800080008000L : 0x8000000080000000L;
    int i = at + length - 8;
    for (; i >= at + step; i -= 8) {
      long here = LittleEndian.getLong(row, i);
      long left = LittleEndian.getLong(row, i - step);
      LittleEndian.putLong(row, i, ((here | tops) - (left & ~tops)) ^ ((here ^ ~left) & tops));
    }
    for (i += 8 - size; i >= at + step; i -= size) {
      LittleEndian.put(
          row, i, size, LittleEndian.get(row, i, size) - LittleEndian.get(row, i - step, size));
    }
  }

  /** Undoes the floating-point predictor; {@code scratch} holds a row. */
  public static void accumulateFloats(
      byte[] row, int at, int length, int bands, int size, byte[] scratch) {
    accumulate(row, at, length, bands, 1);
    System.arraycopy(row, at, scratch, 0, length);
    int count = length / size;
    for (int place = 0; place < size; place++) {
      Interleave.copy(scratch, (size - 1 - place) * count, 1, row, at + place, size, count, 1);
    }
  }

  /** Applies the floating-point predictor; {@code scratch} holds a row. */
  public static void differenceFloats(
      byte[] row, int at, int length, int bands, int size, byte[] scratch) {
    System.arraycopy(row, at, scratch, 0, length);
    int count = length / size;
    for (int place = 0; place < size; place++) {
      Interleave.copy(scratch, place, size, row, at + (size - 1 - place) * count, 1, count, 1);
    }
    difference(row, at, length, bands, 1);
  }
}
