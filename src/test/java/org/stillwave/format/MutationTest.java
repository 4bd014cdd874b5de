package org.stillwave.format;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.stillwave.raster.ImageTraits;
import org.stillwave.raster.RasterSource;
import org.stillwave.raster.SampleType;
import org.stillwave.testing.Prerequisites;

class MutationTest {
  @Test
  void damagedCopiesOfOurOwnFilesEndInAResultOrAClearError(@TempDir Path folder)
      throws IOException {
    Random random = new Random(4);
    ImageTraits traits = Images.traits(40, 30, 3, SampleType.UINT16, 16, true).withNodata(0.0);
    RasterSource source = RasterSource.of(traits, Images.random(traits, 1));
    Metadata metadata =
        Metadata.NONE.withGrid(32631, 1000, 2000, 10).withBandNames(List.of("a", "b", "c"));
    for (Compression compression : Compression.values()) {
      byte[] tiff =
          Images.tiff(
              List.of(new TiffWriter.Content(source, metadata)), Layout.COG, compression, "stamp");
      Mutations.check(Files.write(folder.resolve(compression + ".tif"), tiff), 300, random);
    }
    Files.write(folder.resolve("a.png.aux.xml"), PngWriter.sidecar(traits, metadata).orElseThrow());
    Mutations.check(
        Files.write(folder.resolve("a.png"), Images.png(source, metadata, "stamp")), 500, random);
  }

  @Test
  void damagedCopiesOfPublicFilesEndInAResultOrAClearError() throws IOException {
    Random random = new Random(5);
    for (Path path : Images.under(Prerequisites.sharedData("formats"))) {
      if (Files.size(path) < 80_000) {
        Mutations.check(path, 30, random);
      }
    }
  }
}
