package org.stillwave.format.codec;

/** Samples of any width up to 32 bits, packed from the most significant bit of each byte. */
public final class BitPacking {
  private BitPacking() {}

  /**
   * Widens {@code count} samples to little-endian ones of {@code size} bytes at the array's start.
   */
  public static void unpack(
      byte[] from, int at, int bits, boolean signed, byte[] into, int size, int count) {
    long held = 0;
    int heldBits = 0;
    int spare = 32 - bits;
    for (int i = 0; i < count; i++) {
      while (heldBits < bits) {
        held = held << 8 | (from[at++] & 0xff);
        heldBits += 8;
      }
      heldBits -= bits;
      int top = (int) (held >>> heldBits) << spare;
      LittleEndian.put(into, i * size, size, signed ? top >> spare : top >>> spare);
    }
  }

  /** The inverse of {@link #unpack}; the last byte is filled with zeros. */
  public static void pack(byte[] from, int at, int size, int count, int bits, byte[] into, int to) {
    long held = 0;
    int heldBits = 0;
    long low = (1L << bits) - 1;
    for (int i = 0; i < count; i++) {
      held = held << bits | (LittleEndian.get(from, at + i * size, size) & low);
      heldBits += bits;
      while (heldBits >= 8) {
        heldBits -= 8;
        into[to++] = (byte) (held >>> heldBits);
      }
    }
    if (heldBits > 0) {
      into[to] = (byte) (held << (8 - heldBits));
    }
  }

  /** Widens little-endian floats of 16 or 24 bits to float32 at the array's start, exactly. */
  public static void widenFloats(byte[] from, int at, int bits, byte[] into, int count) {
    int fractionBits = bits == 16 ? 10 : 16;
    int special = bits == 16 ? 31 : 127;
    int bias = special / 2;
    for (int i = 0; i < count; i++, at += bits / 8) {
      int value = LittleEndian.get(from, at, 2) | (bits == 24 ? (from[at + 2] & 0xff) << 16 : 0);
      int fraction = value & ((1 << fractionBits) - 1);
      int exponent = (value >> fractionBits) & special;
      int magnitude =
          exponent == 0
              ? Float.floatToRawIntBits(Math.scalb((float) fraction, 1 - bias - fractionBits))
              : (exponent == special ? 255 : exponent - bias + 127) << 23
                  | fraction << (23 - fractionBits);
      LittleEndian.putInt(into, 4 * i, (value >> (bits - 1)) << 31 | magnitude);
    }
  }

  /** Reverses the bits of each byte, for data stored with its least significant bit first. */
  public static void reverseBits(byte[] data, int from, int length) {
    for (int at = from; at < from + length; at++) {
      data[at] = (byte) (Integer.reverse(data[at]) >>> 24);
    }
  }
}
