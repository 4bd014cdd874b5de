package org.stillwave.storage;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.jspecify.annotations.Nullable;
import org.stillwave.storage.ChunkedWriter.Upload;

/**
 * An object that one task writes. A small one goes up in a single request, which is atomic. A
 * larger one goes up in parts as it is written.
 */
final class UploadedFile extends OutputStream implements PendingFile {
  private static final int PART_BYTES = 16 << 20;

  private final Store store;
  private final MultipartUploads uploads;
  private final Location target;
  private final List<String> receipts = new ArrayList<>();
  private byte[] buffer = new byte[1 << 16];
  private int buffered;
  private @Nullable Upload upload;

  UploadedFile(Store store, MultipartUploads uploads, Location target) {
    this.store = store;
    this.uploads = uploads;
    this.target = target;
  }

  @Override
  public OutputStream output() {
    return this;
  }

  @Override
  public void write(int value) throws IOException {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    for (int done = 0; done < length; ) {
      if (buffered == PART_BYTES) {
        sendPart(false);
      } else if (buffered == buffer.length) {
        buffer = Arrays.copyOf(buffer, 2 * buffered);
      }
      int step = Math.min(length - done, buffer.length - buffered);
      System.arraycopy(bytes, offset + done, buffer, buffered, step);
      buffered += step;
      done += step;
    }
  }

  private Upload sendPart(boolean last) throws IOException {
    Upload started = upload == null ? uploads.start(target) : upload;
    upload = started;
    ByteArrayInputStream content = new ByteArrayInputStream(buffer, 0, buffered);
    receipts.add(uploads.put(started, receipts.size(), last, content, buffered));
    buffered = 0;
    return started;
  }

  @Override
  public void commit() throws IOException {
    if (upload == null) {
      sendWhole();
    } else {
      uploads.complete(sendPart(true), receipts);
      upload = null;
    }
  }

  private void sendWhole() throws IOException {
    FSDataOutputStream out = store.system.create(target.hadoop(), true);
    try {
      out.write(buffer, 0, buffered);
    } catch (IOException | RuntimeException e) {
      // Closing would publish what was written so far.
      out.abort();
      throw e;
    }
    out.close();
    store.traffic.addWritten(buffered);
  }

  @Override
  public void close() throws IOException {
    if (upload != null) {
      uploads.abort(upload);
      upload = null;
    }
  }
}
