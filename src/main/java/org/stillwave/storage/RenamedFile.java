package org.stillwave.storage;

import java.io.IOException;
import java.io.OutputStream;

/** A file written under a temporary name and committed by renaming it. */
final class RenamedFile implements PendingFile {
  private final Store store;
  private final Location temporary;
  private final Location target;
  private final OutputStream output;
  private boolean committed;

  RenamedFile(Store store, Location temporary, Location target) throws IOException {
    this.store = store;
    this.temporary = temporary;
    this.target = target;
    this.output = store.create(temporary);
  }

  @Override
  public OutputStream output() {
    return output;
  }

  @Override
  public void commit() throws IOException {
    output.close();
    store.replace(temporary, target);
    committed = true;
  }

  @Override
  public void close() throws IOException {
    if (!committed) {
      try {
        output.close();
      } finally {
        store.discard(temporary);
      }
    }
  }
}
