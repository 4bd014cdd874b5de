package org.stillwave.format.codec;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/**
 * The LZW of TIFF 6.0, section 13, and the variant with reversed bit order that came before it.
 *
 * <p>Every string in the table has been output since the last clear code, so the table holds only
 * where each starts in that output, and decoding a code is one copy.
 */
public final class LzwDecoder extends ChunkedDecoder {
  static final int CLEAR = 256;
  static final int END = 257;
  static final int FIRST = 258;
  static final int CODES = 4096;
  private static final int PIECE = 1 << 14;

  private final InputStream in;
  private final byte[] input = new byte[1 << 13];
  private int inputAt;
  private int inputEnd;
  private long held;
  private int heldBits;
  private boolean started;
  private boolean oldStyle;
  private boolean ended;

  /** The string of code c is history[starts[c]] to history[starts[c + 1]], both included. */
  private final int[] starts = new int[CODES + 2];

  private byte[] history = new byte[2 * PIECE];
  private int historyEnd;
  private int nextCode = FIRST;

  public LzwDecoder(InputStream in) {
    this.in = in;
  }

  @Override
  protected boolean advance() throws IOException {
    if (ended) {
      return false;
    }
    // Once the table is full, later output is never referred to and its room is used again.
    int from = nextCode == FIRST ? 0 : nextCode > CODES + 1 ? starts[CODES + 1] : historyEnd;
    if (history.length < from + PIECE + CODES + 16) {
      history = Arrays.copyOf(history, 2 * (from + PIECE));
    }
    if (!started) {
      started = true;
      inputEnd = in.readNBytes(input, 0, input.length);
      oldStyle = inputEnd > 1 && input[0] == 0 && (input[1] & 1) != 0;
    }
    historyEnd = decode(from);
    offer(history, from, historyEnd);
    return true;
  }

  /** Decodes up to a clear code, the end or a piece's worth, and returns where the output ends. */
  private int decode(int from) throws IOException {
    byte[] out = history;
    int at = from;
    int next = nextCode;
    int late = oldStyle ? 1 : 0;
    while (at < from + PIECE) {
      int code = readCode(Math.min(12, 32 - Integer.numberOfLeadingZeros(next - late)));
      if (code == CLEAR || code == END) {
        ended = code == END;
        next = FIRST;
        break;
      }
      if (code >= next) {
        ended = true; // Harmless after a block's last byte; before it, the block comes up short.
        break;
      }
      if (next <= CODES + 1) {
        starts[next++] = at;
      }
      if (code < CLEAR) {
        out[at++] = (byte) code;
        continue;
      }
      int start = starts[code];
      int prefix = starts[code + 1] - start;
      if (prefix <= 8) {
        LittleEndian.putLong(out, at, LittleEndian.getLong(out, start));
      } else {
        System.arraycopy(out, start, out, at, prefix);
      }
      out[at + prefix] = out[start + prefix];
      at += prefix + 1;
    }
    nextCode = next;
    return at;
  }

  private int readCode(int width) throws IOException {
    if (heldBits < width && !refill(width)) {
      return END;
    }
    heldBits -= width;
    if (oldStyle) {
      int code = (int) held & ((1 << width) - 1);
      held >>>= width;
      return code;
    }
    return (int) (held >>> heldBits) & ((1 << width) - 1);
  }

  private boolean refill(int width) throws IOException {
    if (!oldStyle && inputAt + 4 <= inputEnd) {
      held =
          held << 32
              | Integer.toUnsignedLong(Integer.reverseBytes(LittleEndian.getInt(input, inputAt)));
      inputAt += 4;
      heldBits += 32;
    }
    while (heldBits < width) {
      if (inputAt == inputEnd) {
        inputAt = 0;
        inputEnd = in.readNBytes(input, 0, input.length);
        if (inputEnd == 0) {
          return false;
        }
      }
      long value = input[inputAt++] & 0xff;
      held = oldStyle ? held | value << heldBits : held << 8 | value;
      heldBits += 8;
    }
    return true;
  }
}
