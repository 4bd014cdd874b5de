package org.stillwave.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.nio.ByteBuffer;
import java.nio.file.AccessDeniedException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.hadoop.fs.BBPartHandle;
import org.apache.hadoop.fs.BBUploadHandle;
import org.apache.hadoop.fs.LocatedFileStatus;
import org.apache.hadoop.fs.MultipartUploader;
import org.apache.hadoop.fs.PartHandle;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RemoteIterator;
import org.apache.hadoop.fs.UploadHandle;

/**
 * The multipart uploads of one work folder. An unfinished upload is invisible but is billed, so
 * each leaves a note in the folder, by which this run or a later one aborts it without touching
 * those of other runs.
 */
final class MultipartUploads implements ChunkedWriter {
  private static final String NOTE_SUFFIX = ".upload";
  private static final String NOTE_FORMAT = "stillwave-upload 1";

  /** Hadoop 3.3 and later versions differ in its parameters, and one jar must run on both. */
  private static final Method PUT_PART =
      Arrays.stream(MultipartUploader.class.getMethods())
          .filter(method -> method.getName().equals("putPart"))
          .findFirst()
          .orElseThrow();

  private final Store store;
  private final Location work;

  MultipartUploads(Store store, Location work) {
    this.store = store;
    this.work = work;
  }

  @Override
  public Upload start(Location target) throws IOException {
    Location note = work.resolve(Store.uniqueIn(work).name() + NOTE_SUFFIX);
    Upload upload;
    try (MultipartUploader uploader = uploader(target)) {
      UploadHandle handle = await(uploader.startUpload(target.hadoop()));
      upload = new Upload(target, note, encode(handle.toByteArray()));
    }
    try (OutputStream out = store.create(note)) {
      out.write(String.join("\n", NOTE_FORMAT, upload.token(), target.path()).getBytes(UTF_8));
    } catch (IOException e) {
      abort(upload);
      throw e;
    }
    return upload;
  }

  @Override
  public String put(Upload upload, int index, boolean last, InputStream content, long length)
      throws IOException {
    Path target = upload.target().hadoop();
    Object[] arguments =
        PUT_PART.getParameterCount() == 5
            ? new Object[] {handle(upload), index + 1, target, content, length}
            : new Object[] {handle(upload), index + 1, last, target, content, length};
    try (MultipartUploader uploader = uploader(upload.target())) {
      PartHandle part = (PartHandle) await((Future<?>) PUT_PART.invoke(uploader, arguments));
      store.traffic.addWritten(length);
      return encode(part.toByteArray());
    } catch (InvocationTargetException | IllegalAccessException e) {
      throw unwrapped(e);
    }
  }

  @Override
  public void complete(Upload upload, List<String> receipts) throws IOException {
    Map<Integer, PartHandle> parts = new HashMap<>();
    for (String receipt : receipts) {
      parts.put(parts.size() + 1, BBPartHandle.from(decode(receipt)));
    }
    try (MultipartUploader uploader = uploader(upload.target())) {
      await(uploader.complete(handle(upload), upload.target().hadoop(), parts));
    }
    store.system.delete(upload.place().hadoop(), false);
  }

  void abort(Upload upload) throws IOException {
    try (MultipartUploader uploader = uploader(upload.target())) {
      await(uploader.abort(handle(upload), upload.target().hadoop()));
    } catch (FileNotFoundException finished) {
      // It was completed or aborted already.
    }
  }

  /** Aborts the uploads noted beneath the folder, and those of its own temporary files. */
  void abortAll() throws IOException {
    for (Upload upload : noted()) {
      abort(upload);
    }
    try (MultipartUploader uploader = uploader(work)) {
      await(uploader.abortUploadsUnderPath(work.hadoop()));
    } catch (AccessDeniedException mayNotListUploads) {
      // Listing uploads is a permission of its own. Only a killed task leaves one here.
    }
  }

  private List<Upload> noted() throws IOException {
    List<Upload> uploads = new ArrayList<>();
    RemoteIterator<LocatedFileStatus> files;
    try {
      files = store.system.listFiles(work.hadoop(), true);
    } catch (FileNotFoundException empty) {
      return uploads;
    }
    while (files.hasNext()) {
      Location file = Store.entry(work, files.next()).location();
      if (file.name().endsWith(NOTE_SUFFIX)) {
        try (InputStream in = store.system.open(file.hadoop())) {
          String[] lines = new String(in.readAllBytes(), UTF_8).split("\n", 3);
          if (lines.length == 3 && lines[0].equals(NOTE_FORMAT)) {
            uploads.add(new Upload(work.withPath(lines[2]), file, lines[1]));
          }
        } catch (FileNotFoundException cleared) {
          // Another run is clearing the same folder.
        }
      }
    }
    return uploads;
  }

  private MultipartUploader uploader(Location base) throws IOException {
    return store.system.createMultipartUploader(base.hadoop()).build();
  }

  private static UploadHandle handle(Upload upload) {
    return BBUploadHandle.from(decode(upload.token()));
  }

  private static String encode(byte[] handle) {
    return Base64.getEncoder().encodeToString(handle);
  }

  private static ByteBuffer decode(String text) {
    return ByteBuffer.wrap(Base64.getDecoder().decode(text));
  }

  /** Waits for one of Hadoop's asynchronous calls. */
  static <T> T await(Future<T> call) throws IOException {
    try {
      return call.get();
    } catch (ExecutionException e) {
      throw unwrapped(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while waiting for the store");
    }
  }

  private static IOException unwrapped(Exception wrapper) {
    Throwable cause = wrapper.getCause() == null ? wrapper : wrapper.getCause();
    if (cause instanceof UncheckedIOException unchecked) {
      cause = unchecked.getCause();
    }
    return cause instanceof IOException io ? io : new IOException(wrapper.getMessage(), cause);
  }
}
