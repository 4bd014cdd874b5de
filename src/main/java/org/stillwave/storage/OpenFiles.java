package org.stillwave.storage;

import java.io.Closeable;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;

/** Keeps the most recently used temporary files open. Not thread-safe. */
public final class OpenFiles implements Closeable {
  private static final int MOST = 64;

  private final Storage storage;
  private final Map<Location, RangeFile> open = new LinkedHashMap<>(16, 0.75f, true);

  public OpenFiles(Storage storage) {
    this.storage = storage;
  }

  /** The file, which stays open at least until the next call. */
  public RangeFile get(Location location, long length) throws IOException {
    RangeFile file = open.get(location);
    if (file == null) {
      if (open.size() == MOST) {
        closeOldest();
      }
      file = storage.at(location).open(location, length);
      open.put(location, file);
    }
    return file;
  }

  private void closeOldest() throws IOException {
    var files = open.values().iterator();
    RangeFile oldest = files.next();
    files.remove();
    oldest.close();
  }

  @Override
  public void close() throws IOException {
    while (!open.isEmpty()) {
      closeOldest();
    }
  }
}
