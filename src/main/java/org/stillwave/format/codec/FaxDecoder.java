package org.stillwave.format.codec;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/** The CCITT schemes of TIFF 6.0, sections 10 and 11, as packed rows with 1 for a black run. */
public final class FaxDecoder extends ChunkedDecoder {
  /** How rows are coded. */
  public enum Scheme {
    /** Run lengths, each row starting on a byte. */
    RUNS,
    /** T.4: run lengths after an end-of-line code. */
    GROUP_3,
    /** T.4 with a bit for each row that chooses between run lengths and differences. */
    GROUP_3_MIXED,
    /** T.6: differences from the row above. */
    GROUP_4
  }

  private final InputStream in;
  private final Scheme scheme;
  private final int width;
  private final byte[] row;

  /** Where the colour changes in this row and in the one above, starting from white. */
  private int[] changes;

  private int[] above;
  private int count;
  private long held;
  private int heldBits;
  private int missingBits;

  public FaxDecoder(InputStream in, Scheme scheme, int width) {
    this.in = in;
    this.scheme = scheme;
    this.width = width;
    row = new byte[(width + 7) / 8];
    changes = new int[2 * width + 8];
    above = new int[changes.length];
  }

  @Override
  protected boolean advance() throws IOException {
    Arrays.fill(changes, count, count + 3, width);
    int[] next = above;
    above = changes;
    changes = next;
    count = 0;
    if (scheme == Scheme.RUNS) {
      skip(heldBits % 8);
    } else if (scheme != Scheme.GROUP_4) {
      skipEndOfLine();
    }
    if (scheme == Scheme.GROUP_4 || (scheme == Scheme.GROUP_3_MIXED && take(1) == 0)) {
      readDifferences();
    } else {
      for (int x = 0; x < width; ) {
        x = change(x + readRun());
      }
    }
    paint();
    offer(row, 0, row.length);
    return true;
  }

  /** Skips fill bits and the end-of-line code, which some writers leave out. */
  private void skipEndOfLine() throws IOException {
    if (peek(11) == 0) {
      int bit;
      do {
        bit = take(1);
      } while (bit == 0);
    }
  }

  private void readDifferences() throws IOException {
    int x = -1;
    int b = 0;
    while (x < width) {
      // The first change above that is right of x and goes to the opposite of the current colour.
      b = (Math.max(0, b - 2) & ~1) | (count & 1);
      while (b > 1 && above[b - 2] > x) {
        b -= 2;
      }
      while (above[b] <= x) {
        b += 2;
      }
      int code = peek(7);
      int zeros = Integer.numberOfLeadingZeros(code) - 25;
      switch (zeros) {
        case 0 -> x = change(above[b] + take(1) - 1);
        case 1 -> x = change(above[b] + (take(3) % 2 == 1 ? 1 : -1));
        case 2 -> {
          skip(3);
          x = change(Math.max(x, 0) + readRun());
          x = change(x + readRun());
        }
        case 3 -> {
          skip(4);
          x = above[b] < width ? above[b + 1] : width;
        }
        case 4 -> x = change(above[b] + (take(6) % 2 == 1 ? 2 : -2));
        case 5 -> x = change(above[b] + (take(7) % 2 == 1 ? 3 : -3));
        default -> throw new IOException("a CCITT row has an unknown code or ends early");
      }
    }
  }

  /** Records a change of colour. Like libtiff, it keeps empty runs, which some writers refer to. */
  private int change(int x) throws IOException {
    if (x > width || count + 4 > changes.length || x < (count == 0 ? 0 : changes[count - 1])) {
      throw new IOException("a CCITT row does not have the image's width");
    }
    changes[count++] = x;
    return x;
  }

  private int readRun() throws IOException {
    int total = 0;
    int run;
    do {
      int entry = FaxCodes.lookUp(count % 2 == 1, peek(FaxCodes.BITS));
      if (entry == 0 || total > width) {
        throw new IOException("a CCITT row has an unknown code or ends early");
      }
      skip(entry & 15);
      run = entry >> 4;
      total += run;
    } while (run >= 64);
    return total;
  }

  private void paint() {
    Arrays.fill(row, (byte) 0);
    for (int i = 0; i < count; i += 2) {
      int end = i + 1 < count ? changes[i + 1] : width;
      for (int x = changes[i]; x < end; ) {
        int bits = Math.min(8 - x % 8, end - x);
        row[x / 8] |= (byte) (((0xff00 >> bits) & 0xff) >> (x % 8));
        x += bits;
      }
    }
  }

  /** The next bits, with zeros past the end of the data. */
  private int peek(int bits) throws IOException {
    while (heldBits < bits) {
      int next = in.read();
      missingBits += next < 0 ? 8 : 0;
      held = held << 8 | Math.max(next, 0);
      heldBits += 8;
    }
    return (int) (held >>> (heldBits - bits)) & ((1 << bits) - 1);
  }

  private void skip(int bits) throws IOException {
    heldBits -= bits;
    if (heldBits < missingBits) {
      throw new IOException("the CCITT data ends early");
    }
  }

  private int take(int bits) throws IOException {
    int value = peek(bits);
    skip(bits);
    return value;
  }
}
