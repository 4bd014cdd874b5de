package org.stillwave.format.codec;

/** Moves samples between a band and a row in which the bands alternate. Offsets are in bytes. */
public final class Interleave {
  private Interleave() {}

  /** Copies {@code count} samples of {@code size} bytes; each step is from a sample to the next. */
  public static void copy(
      byte[] from, int at, int fromStep, byte[] into, int to, int intoStep, int count, int size) {
    if (fromStep == size && intoStep == size) {
      System.arraycopy(from, at, into, to, count * size);
    } else if (size == 1) {
      for (int i = 0; i < count; i++, at += fromStep, to += intoStep) {
        into[to] = from[at];
      }
    } else if (size == 2) {
      for (int i = 0; i < count; i++, at += fromStep, to += intoStep) {
        LittleEndian.putShort(into, to, LittleEndian.getShort(from, at));
      }
    } else if (size == 4) {
      for (int i = 0; i < count; i++, at += fromStep, to += intoStep) {
        LittleEndian.putInt(into, to, LittleEndian.getInt(from, at));
      }
    } else {
      for (int i = 0; i < count; i++, at += fromStep, to += intoStep) {
        LittleEndian.putLong(into, to, LittleEndian.getLong(from, at));
      }
    }
  }
}
