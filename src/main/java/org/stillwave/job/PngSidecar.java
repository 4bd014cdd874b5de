package org.stillwave.job;

import java.io.IOException;
import java.util.Arrays;
import java.util.Optional;
import org.stillwave.format.Metadata;
import org.stillwave.format.PngWriter;
import org.stillwave.storage.Entry;
import org.stillwave.storage.Location;
import org.stillwave.storage.PendingFile;
import org.stillwave.storage.Store;

/** The {@code .aux.xml} that holds what a PNG cannot, such as its georeferencing. */
final class PngSidecar {
  private PngSidecar() {}

  /**
   * Writes the sidecar, or removes that of the PNG which is being replaced. It goes first, so that
   * a PNG that is current always has it.
   */
  static void publish(TaskScope scope, PageJob page, Metadata metadata, Target png, Location work)
      throws IOException {
    png.requirePublishable(scope, page.input());
    Location location = png.file().parent().resolve(png.file().name() + ".aux.xml");
    Store store = scope.storage().at(location);
    Optional<byte[]> content = PngWriter.sidecar(page.outputTraits(), metadata);
    Optional<Entry> existing = store.find(location).filter(Entry::isFile);
    if (existing.isPresent() && !png.overwrite() && store.find(png.file()).isEmpty()) {
      if (!Arrays.equals(scope.readSidecar(existing.get()), content.orElse(null))) {
        throw new ImageFault(location + " describes another image; give --overwrite to replace it");
      }
    }
    if (content.isPresent()) {
      try (PendingFile file = store.begin(location, work)) {
        file.output().write(content.get());
        file.commit();
      }
    } else if (existing.isPresent()) {
      store.discard(location);
    }
  }
}
