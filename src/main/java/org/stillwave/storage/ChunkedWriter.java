package org.stillwave.storage;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;

/**
 * Builds one file from chunks that any tasks write in any order, without copying them again.
 * Discarding the work folder undoes a file that was not completed.
 */
public interface ChunkedWriter {
  /** S3's lower limit on every chunk but the last. */
  long SMALLEST_CHUNK = 5L << 20;

  /** S3's limit on the chunks of one file. */
  int MOST_CHUNKS = 10_000;

  /**
   * A file that has been started.
   *
   * @param place its own name in the work folder
   * @param token what the file system knows it by
   */
  record Upload(Location target, Location place, String token) {}

  Upload start(Location target) throws IOException;

  /**
   * Stores one chunk. Doing so twice is harmless.
   *
   * @param index its place in the file, from 0
   * @return a receipt for {@link #complete}
   */
  String put(Upload upload, int index, boolean last, InputStream content, long length)
      throws IOException;

  /** Makes the file visible in one step, given one receipt for each chunk in order. */
  void complete(Upload upload, List<String> receipts) throws IOException;
}
