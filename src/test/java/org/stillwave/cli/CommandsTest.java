package org.stillwave.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.stillwave.raster.ImageTraits;
import org.stillwave.raster.Raster;
import org.stillwave.raster.RasterSource;
import org.stillwave.raster.SampleType;
import org.stillwave.testing.Pictures;

class CommandsTest {
  private static final Path CLEAN = Path.of("sample-data/scene-clean.tif");
  private static final Path NOISY = Path.of("sample-data/scene-noisy.tif");

  @TempDir Path folder;

  private static JsonNode compare(Object... words) throws IOException {
    return Cli.ok("compare", "--json", List.of(words)).json();
  }

  private static JsonNode page(Path file) throws IOException {
    return Cli.ok("info", file, "--json").json().at("/files/0/pages/0");
  }

  @Test
  void denoisingTheSampleBringsItCloserToTheCleanSceneAndKeepsItsPlace() throws IOException {
    Path out = folder.resolve("out.tif");

    assertThat(Cli.ok("denoise", NOISY, "-o", out).out())
        .contains("448 x 320, 3 bands of uint16, white noise, sigma 2");

    assertThat(compare(CLEAN, out).get("mse").asDouble())
        .isLessThan(compare(CLEAN, NOISY).get("mse").asDouble() / 3);
    assertThat(page(out).get("georeferencing").asText())
        .contains("EPSG:32631")
        .isEqualTo(page(NOISY).get("georeferencing").asText());
    assertThat(page(out).get("stamp").asText()).contains("method=neighshrink-sure");
  }

  @Test
  void addedNoiseHasItsSigmaAndDependsOnTheSeedAloneNotTheTiling() throws IOException {
    List<Object> add = List.of("add-noise", CLEAN, "--sigma", 50, "--output-type", "float32", "-o");
    Cli.ok(add, folder.resolve("a.tif"), "--seed", 1);
    Cli.ok(add, folder.resolve("b.tif"), "--seed", 1, "--tile-size", 100);
    Cli.ok(add, folder.resolve("c.tif"), "--seed", 2);

    assertThat(folder.resolve("b.tif")).hasSameBinaryContentAs(folder.resolve("a.tif"));
    assertThat(compare(CLEAN, folder.resolve("a.tif")).get("mse").asDouble())
        .isCloseTo(2500, within(25.0));
    assertThat(compare(folder.resolve("a.tif"), folder.resolve("c.tif")).get("mse").asDouble())
        .isCloseTo(5000, within(50.0));
  }

  @Test
  void scoresAreTheSameOnSparkInTilesAsInOnePiece() throws IOException {
    List<String> pages = List.of("sample-data/page-clean.png", "sample-data/page-noisy.png");

    assertThat(compare(pages, "--tile-size", 77)).isEqualTo(compare(pages));
  }

  @Test
  void equalImagesHaveNoErrorAndUnequalShapesAreRefused() {
    assertThat(Cli.ok("compare", CLEAN, CLEAN).out())
        .contains("PSNR  Infinity dB (peak 65535)", "SSIM  1.000000");
    assertThat(Cli.run("compare", CLEAN, "sample-data/page-clean.png").complaint(1))
        .contains("560x520x1", "448x320x3");
  }

  @Test
  void theDefaultPeakOfFloatsIsTheRangeOfTheReference() throws IOException {
    Path reference = floats("a.tif", -2, 6, Double.NaN);
    Path image = floats("b.tif", -1, 5, 100);

    JsonNode scores = compare(reference, image);

    assertThat(scores.get("peak").asDouble()).isEqualTo(8);
    assertThat(scores.get("psnr").asDouble()).isCloseTo(10 * Math.log10(64), within(1e-12));
    assertThat(scores.get("snr").asDouble()).isCloseTo(10 * Math.log10(20), within(1e-12));
    assertThat(scores.get("ssim").isNull()).isTrue();
    assertThat(compare(reference, image, "--peak", 10).get("psnr").asDouble())
        .isCloseTo(20, within(1e-12));
  }

  @Test
  void anotherTypeRoundsAndClampsAndNeedsNodataForNan() throws IOException {
    Path out = folder.resolve("out.tif");
    List<Object> convert =
        List.of(
            "denoise",
            floats("a.tif", -7, 2.6, 900, Double.NaN),
            "-o",
            out,
            "--method",
            "none",
            "--output-type",
            "uint8");

    assertThat(Cli.run(convert).complaint(1)).contains("uint8 cannot hold the NaN", "--nodata");
    Cli.ok(convert, "--nodata", 255);

    assertThat(Pictures.pixels(out).bytes(0)).containsExactly(0, 3, 254, 255);
    assertThat(page(out).get("nodata").asText()).isEqualTo("255");
  }

  @Test
  void aGeoreferencedPngGetsASidecarThatGoesWhenItIsReplaced() throws IOException {
    Path png = folder.resolve("out.png");
    Cli.ok("denoise", CLEAN, "-o", png, "--method", "none");
    assertThat(page(png).get("georeferencing").asText()).contains("EPSG:32631");

    Cli.ok("denoise", "sample-data/page-clean.png", "-o", png, "--method", "none");
    assertThat(Pictures.filesIn(folder)).containsExactly("out.png");

    Files.writeString(folder.resolve("new.png.aux.xml"), "<PAMDataset/>");
    assertThat(
            Cli.run("denoise", CLEAN, "-o", folder.resolve("new.png"), "--method", "none")
                .complaint(1))
        .contains("describes another image");
  }

  @Test
  void infoShowsTheTilesAndStagingThatARunWouldUse() {
    assertThat(
            Cli.ok("info", "sample-data/page-noisy.png", "--tile-size", 256, "--method", "none")
                .out())
        .contains("PNG", "560 x 520", "1 of uint8", "3 x 3 of 256 pixels, halo 0, staged");
  }

  private Path floats(String name, double... row) throws IOException {
    ImageTraits traits = ImageTraits.of(row.length, 1, 1, SampleType.FLOAT32);
    Raster raster = Raster.of(traits, traits.bounds());
    for (int x = 0; x < row.length; x++) {
      raster.set(0, x, 0, row[x]);
    }
    return Pictures.write(folder.resolve(name), RasterSource.of(traits, raster));
  }
}
