package org.stillwave.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.stillwave.raster.SampleType.UINT16;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.stillwave.cli.Cli;
import org.stillwave.content.Rasters;
import org.stillwave.format.Gdal;
import org.stillwave.testing.Frame;
import org.stillwave.testing.Pictures;

/** Classes, fill and mosaics in a run: over tiles, in pools and in saved parameters. */
class ContentJobTest {
  private static final List<String> NAMES =
      List.of("classes.tif", "gaps.tif", "mosaic.tif", "plain.tif");
  private static final List<String> QUICK = List.of("--transform", "dwt", "--levels", "2");

  @TempDir Path folder;
  private Path in;

  @BeforeEach
  void writeOneOfEachKind() throws IOException {
    in = folder.resolve("in");
    Frame noisy = Rasters.SCENE.plusNoise(150, 1);
    write("classes.tif", Rasters.classes(1, 1, 2, 3, 4, 5));
    write("gaps.tif", Rasters.withGaps(noisy, 0, 2));
    write("mosaic.tif", Rasters.withGaps(Rasters.mosaic(0.5, 1, 1, 0.7).plusNoise(150, 2), 0, 3));
    write("plain.tif", noisy);
  }

  private Path write(String name, Frame image) throws IOException {
    return Pictures.write(in.resolve(name), image.as(UINT16).source());
  }

  private JsonNode denoise(String output, int status, Object... options) throws IOException {
    Path record = folder.resolve(output + ".json");
    Cli.run(
            "denoise",
            in,
            "-o",
            folder.resolve(output),
            "--report",
            record,
            QUICK,
            List.of(options))
        .expect(status);
    return Cli.JSON.readTree(record.toFile());
  }

  private void assertSame(String one, String other, List<String> names) throws IOException {
    for (String name : names) {
      Pictures.assertSamePixels(
          Pictures.pixels(folder.resolve(one).resolve(name)),
          Pictures.pixels(folder.resolve(other).resolve(name)));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"image", "collection"})
  void eachImageKeepsItsOwnContentOverOddTilesAndThroughAFile(String pool) throws IOException {
    Path saved = folder.resolve("saved.json");
    Cli.ok("estimate", in, "-o", saved, "--pool", pool, QUICK);

    JsonNode whole = denoise("whole", 0, "--pool", pool).get("images");
    JsonNode tiled = denoise("tiled", 0, "--pool", pool, "--tile-size", 95).get("images");
    denoise("saved-whole", 0, "--params", saved);
    denoise("saved-tiled", 0, "--params", saved, "--tile-size", 95);

    assertThat(Cli.JSON.readTree(saved.toFile()).get("version").asInt()).isEqualTo(3);
    assertSame("whole", "in", List.of("classes.tif"));
    for (String other : List.of("tiled", "saved-whole", "saved-tiled")) {
      assertSame("whole", other, NAMES);
    }
    assertThat(tiled.findValues("removed_rms"))
        .containsExactlyInAnyOrderElementsOf(whole.findValues("removed_rms"));
    assertThat(whole.findValuesAsText("note"))
        .containsExactlyInAnyOrder(
            "band 1 copied unchanged, as classes, flags or labels",
            "the value 0 in band 1 kept, as undeclared fill",
            "the value 0 in band 1 kept, as undeclared fill; a raw colour mosaic, whose four lattices are denoised as bands");
  }

  @ParameterizedTest
  @CsvSource({Rasters.QUAD_BAYER + ", 4", Rasters.X_TRANS + ", 6"})
  void aLongMosaicKeepsItsPeriodOverOddTilesAndThroughAFile(String filters, int period)
      throws IOException {
    Path bayer = in.resolve("mosaic.tif");
    in = folder.resolve("long");
    write("raw.tif", Rasters.withGaps(Rasters.mosaic(filters, 1).plusNoise(150, 2), 0, 1));
    Path saved = folder.resolve("saved.json");
    Cli.ok("estimate", in, "-o", saved, QUICK);

    denoise("whole", 0);
    denoise("tiled", 0, "--tile-size", 95);
    denoise("saved-tiled", 0, "--params", saved, "--tile-size", 95);

    assertThat(Cli.JSON.readTree(saved.toFile()).findValue("content").get("period").asInt())
        .isEqualTo(period);
    assertSame("whole", "tiled", List.of("raw.tif"));
    assertSame("whole", "saved-tiled", List.of("raw.tif"));
    assertThat(
            Cli.run("denoise", bayer, "-o", folder.resolve("bayer.tif"), "--params", saved).err())
        .contains("mosaic of period " + period + ", and this is a colour mosaic of period 2");
  }

  @Test
  void aPeriodOfTwoIsNotWrittenAndAnUnknownOneIsRefused() throws IOException {
    Path bayer = in.resolve("mosaic.tif");
    Path saved = folder.resolve("saved.json");
    Cli.ok("estimate", bayer, "-o", saved, QUICK);
    assertThat(Cli.JSON.readTree(saved.toFile()).findValue("content").has("period")).isFalse();

    Files.writeString(
        saved, Files.readString(saved).replaceFirst("\"mosaic\" ?:", "\"period\": 5, $0"));

    assertThat(Cli.run("denoise", bayer, "-o", folder.resolve("out.tif"), "--params", saved).err())
        .contains("period must be one of [2, 4, 6]");
  }

  @Test
  void borrowedParametersFailOnlyTheImageThatTheyCannotServe() throws IOException {
    Path saved = folder.resolve("saved.json");
    Cli.ok("estimate", in.resolve("gaps.tif"), "-o", saved, QUICK);

    JsonNode record = denoise("out", 1, "--params", saved);

    assertSame("out", "in", List.of("classes.tif"));
    assertThat(record.get("images").findValuesAsText("error"))
        .singleElement()
        .asString()
        .contains("this is a colour mosaic");
    assertThat(record.findValuesAsText("note"))
        .filteredOn(note -> note.contains("fill"))
        .hasSize(1);
  }

  @Test
  void aBandThatIsDeclaredThematicIsCopiedWhateverItsValues() throws IOException {
    Files.writeString(
        in.resolve("plain.tif.aux.xml"),
        "<PAMDataset><PAMRasterBand band=\"1\"><CategoryNames><Category>Water</Category>"
            + "</CategoryNames></PAMRasterBand></PAMDataset>");

    denoise("out", 0);

    assertSame("out", "in", List.of("plain.tif"));
    assertThat(folder.resolve("out/plain.tif.aux.xml")).content().contains("Water");
  }

  @ParameterizedTest
  @ValueSource(ints = {4096, 256})
  void overviewsOfClassesThatWereFoundAreSamples(int tile) throws Exception {
    Frame map = Rasters.classes(1, 10, 20, 30, 40);
    Path wide =
        write("wide.tif", Frame.of(1100, 40, 1, (b, x, y) -> map.get(0, x % Rasters.WIDTH, y)));
    Path output = folder.resolve("wide.tif");

    Cli.ok("denoise", wide, "-o", output, "--tile-size", tile);

    assertThat(Gdal.run("overview_values.py", List.of(output))).containsExactly("[10, 20, 30, 40]");
  }

  @Test
  void aBlindSweepScoresAMosaicThroughItsLattices() throws IOException {
    Path results = folder.resolve("sweep");

    Cli.ok("sweep", in.resolve("mosaic.tif"), "-o", results, "--vary", "strength=0.2,1", QUICK);

    assertThat(results.resolve("best.properties")).content().containsPattern("strength ?= ?1");
  }

  @Test
  void theSummaryAndTheRecordCountWarnings() throws IOException {
    write("photons.tif", Rasters.photons(0.6));
    Path record = folder.resolve("run.json");

    Cli run = Cli.ok("denoise", in, "-o", folder.resolve("out"), "--report", record);

    assertThat(run.err()).contains("photons.tif: warning:", "--output-type float32");
    assertThat(run.out()).contains("1 warning on 1 image");
    assertThat(Cli.JSON.readTree(record.toFile()).at("/totals/warnings").asInt()).isEqualTo(1);
  }
}
