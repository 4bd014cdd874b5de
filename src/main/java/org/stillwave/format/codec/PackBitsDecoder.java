package org.stillwave.format.codec;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/** The run-length scheme of TIFF 6.0, section 9. */
public final class PackBitsDecoder extends ChunkedDecoder {
  private final InputStream in;
  private final byte[] run = new byte[128];

  public PackBitsDecoder(InputStream in) {
    this.in = in;
  }

  @Override
  protected boolean advance() throws IOException {
    int header = in.read();
    if (header < 0) {
      return false;
    }
    if (header < 128) {
      offer(run, 0, in.readNBytes(run, 0, header + 1));
    } else if (header > 128) {
      int value = in.read();
      Arrays.fill(run, 0, 257 - header, (byte) value);
      offer(run, 0, value < 0 ? 0 : 257 - header);
    }
    return true;
  }
}
