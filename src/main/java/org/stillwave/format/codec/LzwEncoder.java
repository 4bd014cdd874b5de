package org.stillwave.format.codec;

import java.util.Arrays;

/** The LZW of TIFF 6.0, section 13. One encoder serves one thread. */
public final class LzwEncoder {
  private static final int HASH_BITS = 14;

  /** An open-addressed table; a slot holds a prefix code, a byte and their code, or 0. */
  private final int[] slots = new int[1 << HASH_BITS];

  private long held;
  private int heldBits;
  private int end;

  /** Compresses at least one byte into 1.51 times the room plus 8, and returns the new length. */
  public int compress(byte[] from, int length, byte[] into, int to) {
    end = to;
    heldBits = 0;
    int next = clear(into, LzwDecoder.FIRST);
    int prefix = from[0] & 0xff;
    for (int i = 1; i < length; i++) {
      int key = prefix << 8 | (from[i] & 0xff);
      int slot = (key * 0x9E3779B1) >>> (32 - HASH_BITS);
      int entry = slots[slot];
      while (entry != 0 && entry >>> 12 != key) {
        slot = (slot + 1) & (slots.length - 1);
        entry = slots[slot];
      }
      if (entry != 0) {
        prefix = entry & 0xfff;
        continue;
      }
      write(into, prefix, next);
      slots[slot] = key << 12 | next++;
      prefix = key & 0xff;
      if (next == LzwDecoder.CODES - 2) {
        next = clear(into, next);
      }
    }
    write(into, prefix, next);
    write(into, LzwDecoder.END, next + 1);
    for (; heldBits > 0; heldBits -= 8) {
      into[end++] = (byte) (held << 8 >>> heldBits);
    }
    return end - to;
  }

  private int clear(byte[] into, int next) {
    write(into, LzwDecoder.CLEAR, next);
    Arrays.fill(slots, 0);
    return LzwDecoder.FIRST;
  }

  /** Writes a code as wide as the next free code is. */
  private void write(byte[] into, int code, int next) {
    int width = 32 - Integer.numberOfLeadingZeros(next);
    held = held << width | code;
    heldBits += width;
    if (heldBits >= 32) {
      heldBits -= 32;
      LittleEndian.putInt(into, end, Integer.reverseBytes((int) (held >>> heldBits)));
      end += 4;
    }
  }
}
