package org.stillwave.storage;

import java.util.concurrent.atomic.LongAdder;

/** Counts the bytes that go through one {@link Storage}. Thread-safe. */
public final class Traffic {
  private final LongAdder read = new LongAdder();
  private final LongAdder written = new LongAdder();

  void addRead(long bytes) {
    read.add(bytes);
  }

  void addWritten(long bytes) {
    written.add(bytes);
  }

  public long bytesRead() {
    return read.sum();
  }

  public long bytesWritten() {
    return written.sum();
  }
}
