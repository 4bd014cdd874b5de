package org.stillwave.storage;

import java.io.IOException;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocatedFileStatus;
import org.apache.hadoop.fs.RemoteIterator;

/** An object store with multipart uploads, such as S3. Nothing is renamed, as that is a copy. */
final class MultipartStore extends Store {
  MultipartStore(FileSystem system, Traffic traffic) {
    super(system, traffic);
  }

  /** One flat listing, which takes a request for each thousand objects and none for a folder. */
  @Override
  void walk(Location folder, Predicate<Location> enter, Consumer<Entry> visitor) {
    try {
      RemoteIterator<LocatedFileStatus> objects = system.listFiles(folder.hadoop(), true);
      while (objects.hasNext()) {
        Entry object = entry(folder, objects.next());
        if (isReached(folder, object.location().parent(), enter)) {
          visitor.accept(object);
        }
      }
    } catch (IOException e) {
      visitor.accept(Entry.unreadable(folder, Causes.describe(e)));
    }
  }

  private static boolean isReached(Location top, Location folder, Predicate<Location> enter) {
    return !top.contains(folder) || (isReached(top, folder.parent(), enter) && enter.test(folder));
  }

  @Override
  FSDataInputStream stream(Location file) throws IOException {
    return MultipartUploads.await(
        system
            .openFile(file.hadoop())
            .opt("fs.option.openfile.read.policy", "random")
            .opt("fs.s3a.readahead.range", "1")
            .build());
  }

  @Override
  public PendingFile begin(Location target, Location work) {
    return new UploadedFile(this, new MultipartUploads(this, work), target);
  }

  @Override
  public Optional<ChunkedWriter> chunkedWriter(Location work) {
    return Optional.of(new MultipartUploads(this, work));
  }

  @Override
  public void discard(Location location) throws IOException {
    new MultipartUploads(this, location).abortAll();
    super.discard(location);
  }
}
