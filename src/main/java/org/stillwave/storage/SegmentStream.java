package org.stillwave.storage;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;

/**
 * The bytes of a list of segments, read in large ranges. It can be reset to any mark, which lets an
 * upload retry a request without holding the content in memory.
 */
public final class SegmentStream extends InputStream {
  private static final int LARGEST_READ = 8 << 20;

  private final List<Segment> segments;
  private final OpenFiles files;
  private final byte[] buffer;
  private int filled;
  private int taken;

  /** The segment that the buffer holds a part of, and where in it that part starts. */
  private int index;

  private long start;
  private int markedIndex;
  private long markedStart;

  public SegmentStream(Storage storage, List<Segment> segments) {
    this.segments = segments;
    this.files = new OpenFiles(storage);
    long longest = segments.stream().mapToLong(Segment::length).max().orElse(0);
    this.buffer = new byte[(int) Math.min(LARGEST_READ, longest)];
  }

  /** Makes sure that the buffer holds unread bytes; false at the end. */
  private boolean fill() throws IOException {
    while (taken == filled && index < segments.size()) {
      start += filled;
      taken = 0;
      filled = 0;
      Segment segment = segments.get(index);
      if (start == segment.length()) {
        index++;
        start = 0;
      } else {
        int count = (int) Math.min(buffer.length, segment.length() - start);
        RangeFile file = files.get(segment.file(), segment.fileLength());
        file.read(segment.offset() + start, buffer, 0, count);
        filled = count;
      }
    }
    return taken < filled;
  }

  @Override
  public int read() throws IOException {
    return fill() ? buffer[taken++] & 0xff : -1;
  }

  @Override
  public int read(byte[] target, int offset, int length) throws IOException {
    if (length > 0 && !fill()) {
      return -1;
    }
    int count = Math.min(length, filled - taken);
    System.arraycopy(buffer, taken, target, offset, count);
    taken += count;
    return count;
  }

  @Override
  public long transferTo(OutputStream out) throws IOException {
    long total = 0;
    while (fill()) {
      out.write(buffer, taken, filled - taken);
      total += filled - taken;
      taken = filled;
    }
    return total;
  }

  @Override
  public boolean markSupported() {
    return true;
  }

  @Override
  public synchronized void mark(int readLimit) {
    markedIndex = index;
    markedStart = start + taken;
  }

  @Override
  public synchronized void reset() {
    index = markedIndex;
    start = markedStart;
    taken = 0;
    filled = 0;
  }

  @Override
  public void close() throws IOException {
    files.close();
  }
}
