package org.stillwave.storage;

import java.util.ArrayList;
import java.util.List;

/**
 * A run of bytes in a temporary file. A list of segments stands for their bytes in order.
 *
 * @param fileLength the length of the whole file
 */
public record Segment(Location file, long fileLength, long offset, long length) {
  public static Segment whole(Location file, long length) {
    return new Segment(file, length, 0, length);
  }

  public static long totalLength(List<Segment> segments) {
    return segments.stream().mapToLong(Segment::length).sum();
  }

  /** Adds this to a list, as part of the last segment if it continues that one. */
  public void appendTo(List<Segment> segments) {
    int end = segments.size() - 1;
    Segment last = end < 0 ? null : segments.get(end);
    if (last != null && last.offset + last.length == offset && last.file.equals(file)) {
      segments.set(end, new Segment(file, fileLength, last.offset, last.length + length));
    } else if (length > 0) {
      segments.add(this);
    }
  }

  /** Cuts the bytes into chunks of exactly that size, but for the last. */
  public static List<List<Segment>> cut(List<Segment> segments, long chunkBytes) {
    List<List<Segment>> chunks = new ArrayList<>();
    long room = 0;
    for (Segment segment : segments) {
      for (long done = 0; done < segment.length; ) {
        if (room == 0) {
          chunks.add(new ArrayList<>());
          room = chunkBytes;
        }
        long step = Math.min(room, segment.length - done);
        chunks
            .get(chunks.size() - 1)
            .add(new Segment(segment.file, segment.fileLength, segment.offset + done, step));
        done += step;
        room -= step;
      }
    }
    return chunks;
  }
}
