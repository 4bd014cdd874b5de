package org.stillwave.job.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.stillwave.cli.Cli;
import org.stillwave.raster.RasterSource;
import org.stillwave.testing.Pictures;

class RemarksTest {
  @Test
  void theRemarksOnAnOnlyPageStayAsTheyAre() {
    List<String> remarks = List.of("the value 0 in band 1 kept", "the value -9 in band 2 kept");

    assertThat(Remarks.once(List.of(remarks))).isEqualTo(remarks);
  }

  @Test
  void eachKindIsGivenOnceWithItsPages() {
    assertThat(
            Remarks.once(
                List.of(
                    List.of("dark", "striped"),
                    List.of("dark", "striped"),
                    List.of("dark", "torn"),
                    List.of("striped", "dark"))))
        .containsExactly("dark (all 4 pages)", "striped (pages 1-2,4)", "torn (page 3)");
  }

  @Test
  void figuresBandsAndPluralsMakeNoNewKind() {
    assertThat(
            Remarks.once(
                List.of(
                    List.of(),
                    List.of("band 1: moved by 0.25", "1 outlier replaced"),
                    List.of("bands 2,3: moved by -1.5e-07", "12 outliers replaced"))))
        .containsExactly(
            "band 1: moved by 0.25 (pages 2-3, with the figures of page 2)",
            "1 outlier replaced (pages 2-3, with the figures of page 2)");
  }

  @Test
  void manyScatteredPagesAreCounted() {
    List<List<String>> pages =
        IntStream.range(0, 40)
            .mapToObj(page -> page % 2 == 0 ? List.of("dark") : List.<String>of())
            .toList();

    assertThat(Remarks.once(pages)).containsExactly("dark (20 of 40 pages)");
  }

  @Test
  void aRunPrintsAndRecordsOneWarningForAllPages(@TempDir Path folder) throws IOException {
    RasterSource[] pages =
        IntStream.range(0, 3)
            .mapToObj(page -> Pictures.noisy(160, 160, 300, page))
            .toArray(RasterSource[]::new);
    Path input = Pictures.write(folder.resolve("in.tif"), pages);
    Path record = folder.resolve("run.json");

    // The samples are far above 255, so every page is clamped.
    Cli run =
        Cli.ok(
            List.of("denoise", input, "-o", folder.resolve("out.tif")),
            List.of("--output-type", "uint8", "--report", record));

    assertThat(run.err()).containsOnlyOnce("moves the mean").contains("(all 3 pages");
    assertThat(Cli.JSON.readTree(record.toFile()).at("/images/0/warnings").toString())
        .containsOnlyOnce("moves the mean");
  }
}
