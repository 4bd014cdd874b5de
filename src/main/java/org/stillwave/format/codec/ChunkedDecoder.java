package org.stillwave.format.codec;

import java.io.IOException;
import java.io.InputStream;

/** A stream whose bytes are made a piece at a time. */
public abstract class ChunkedDecoder extends InputStream {
  private byte[] piece = new byte[0];
  private int next;
  private int end;

  protected ChunkedDecoder() {}

  /** Makes the next piece and passes it to {@link #offer}; returns false at the end of the data. */
  protected abstract boolean advance() throws IOException;

  /** Sets the bytes to hand out next. They are not copied. */
  protected final void offer(byte[] bytes, int from, int to) {
    piece = bytes;
    next = from;
    end = to;
  }

  private boolean hasBytes() throws IOException {
    while (next == end) {
      if (!advance()) {
        return false;
      }
    }
    return true;
  }

  @Override
  public final int read() throws IOException {
    return next < end || hasBytes() ? piece[next++] & 0xff : -1;
  }

  @Override
  public final int read(byte[] into, int offset, int length) throws IOException {
    if (length == 0) {
      return 0;
    }
    if (!hasBytes()) {
      return -1;
    }
    int count = Math.min(length, end - next);
    System.arraycopy(piece, next, into, offset, count);
    next += count;
    return count;
  }
}
