package org.stillwave.storage;

import java.io.IOException;
import java.io.OutputStream;

/** Counts what is written to a stream. */
final class CountedOutput extends OutputStream {
  private final OutputStream out;
  private final Traffic traffic;

  CountedOutput(OutputStream out, Traffic traffic) {
    this.out = out;
    this.traffic = traffic;
  }

  @Override
  public void write(int value) throws IOException {
    out.write(value);
    traffic.addWritten(1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    out.write(bytes, offset, length);
    traffic.addWritten(length);
  }

  @Override
  public void close() throws IOException {
    out.close();
  }
}
