package org.stillwave.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.stillwave.cli.Cli;
import org.stillwave.raster.ImageTraits;
import org.stillwave.raster.Raster;
import org.stillwave.raster.RasterSource;
import org.stillwave.raster.SampleType;
import org.stillwave.testing.Pictures;

/** What a sweep leaves in its folder. */
class SweepFolderTest {
  private static final List<String> VARY =
      List.of("--vary", "method=visushrink,bishrink", "--vary", "window=3,5");
  private static final List<String> FOUR =
      List.of("best.properties", "report.html", "results.csv", "results.json");

  @TempDir Path folder;

  private static List<String> visibleFiles(Path folder) throws IOException {
    return Pictures.filesIn(folder).stream()
        .filter(name -> !name.startsWith(".stillwave/sweep/"))
        .toList();
  }

  @Test
  void theCsvAndTheJsonHoldTheSameRowsAndNoImageIsWritten() throws IOException {
    Swept swept = Swept.ok(folder, "sample-data/page-clean.png", VARY, "--add-noise", "10,20");

    List<String> lines = swept.csv().lines().toList();
    assertThat(visibleFiles(folder)).isEqualTo(FOUR);
    assertThat(lines).hasSize(1 + 2 * 3);
    assertThat(lines.get(0))
        .startsWith(
            "image,added_sigma,recipe,method,window,mse,psnr,snr,ssim,estimated_mse,seconds,");
    assertThat(lines.get(1)).startsWith("page-clean.png,10,method=visushrink,visushrink,,");
    assertThat(lines.stream().skip(1).map(line -> Double.valueOf(line.split(",", -1)[5])))
        .isEqualTo(swept.numbers("mse"));
    assertThat(swept.numbers("seconds")).allMatch(seconds -> seconds > 0);
    assertThat(swept.json().get("version").asInt()).isEqualTo(1);
    assertThat(swept.cli().out().lines().skip(2).limit(3))
        .last()
        .asString()
        .matches(" *3 .* method=visushrink");
  }

  @Test
  void denoiseTakesTheBestRecipeAsItIsAndWritesWhatTheSweepWould() throws IOException {
    String noisy = "sample-data/page-noisy.png";
    Path out = folder.resolve("out");
    Swept swept =
        Swept.ok(
            out,
            noisy,
            "--reference",
            "sample-data/page-clean.png",
            "--method",
            "spatial",
            "--vary",
            "filters=midpoint:5;min-mse:5,gaussian:3",
            "--write-images",
            "best");

    Cli.ok(
        "denoise",
        noisy,
        "-o",
        folder.resolve("best.tif"),
        "--config",
        out.resolve("best.properties"));

    assertThat(
            Cli.ok("compare", "sample-data/page-clean.png", folder.resolve("best.tif"), "--json")
                .json()
                .get("mse")
                .asDouble())
        .isEqualTo(Collections.min(swept.numbers("mse")));
    assertThat(Pictures.filesIn(out.resolve("images")))
        .containsExactly("filters=min-mse_5,gaussian_3/page-noisy.tif");
    assertThat(out.resolve("images/filters=min-mse_5,gaussian_3/page-noisy.tif"))
        .hasSameBinaryContentAs(folder.resolve("best.tif"));
  }

  @Test
  void withAddedNoiseTheImagesThatAreWrittenAreThoseThatWereScored() throws IOException {
    Path clean = Pictures.small(folder.resolve("a.png"), 1);
    Path out = folder.resolve("out");

    Swept swept =
        Swept.ok(
            out,
            clean,
            "--vary",
            "levels=1,2",
            "--add-noise",
            500.5,
            "--sigma",
            "added",
            "--write-images",
            "all");

    Path level = out.resolve("images/sigma-500.5");
    assertThat(Pictures.filesIn(level))
        .containsExactly("levels=1/a.tif", "levels=2/a.tif", "noisy/a.tif");
    assertThat(
            Cli.ok("compare", clean, level.resolve("levels=2/a.tif"), "--json")
                .json()
                .get("mse")
                .asDouble())
        .isEqualTo(swept.numbers("mse").get(1));
  }

  @Test
  void badImagesAreSetAsideAndTheOthersRanked() throws IOException {
    Path inputs = folder.resolve("in");
    Pictures.small(inputs.resolve("good.tif"), 1);
    Files.writeString(inputs.resolve("header.tif"), "II*");
    Path cut = Pictures.write(inputs.resolve("pixels.png"), Pictures.noisy(200, 200, 300, 1));
    Files.write(cut, Arrays.copyOf(Files.readAllBytes(cut), 20_000));
    ImageTraits empty = ImageTraits.of(30, 30, 1, SampleType.UINT16).withNodata(0.0);
    Pictures.write(
        inputs.resolve("void.tif"), RasterSource.of(empty, Raster.of(empty, empty.bounds())));

    Swept swept = Swept.run(folder.resolve("out"), inputs, VARY);

    assertThat(swept.cli().expect(1).err())
        .contains("header.tif: ", "pixels.png: ", "void.tif: passed over");
    assertThat(swept.texts("image")).hasSize(3).containsOnly("good.tif");
    assertThat(swept.json().get("set_aside").findValuesAsText("status"))
        .containsExactly("failed", "failed", "passed-over");
  }

  @Test
  void withNothingToScoreNothingIsWritten() throws IOException {
    Path grey = Pictures.small(folder.resolve("grey.tif"), 1);

    Swept swept = Swept.run(folder.resolve("out"), grey, "--vary", "bands=1,3");

    assertThat(swept.cli().expect(1).err()).contains("names band 3", "no image could be scored");
    assertThat(folder.resolve("out/results.csv")).doesNotExist();
  }

  @Test
  void aFileOfTheUsersIsReplacedOnlyOnRequest() throws IOException {
    Path image = Pictures.small(folder.resolve("in/a.tif"), 1);
    for (String name : FOUR) {
      Path mine = Files.writeString(folder.resolve(name), "mine");
      assertThat(Swept.run(folder, image, VARY).cli().complaint(2)).contains(name, "--overwrite");
      assertThat(mine).hasContent("mine");
      Swept.ok(folder, image, VARY, "--overwrite");
    }
    assertThat(Swept.run(image, image, VARY).cli().complaint(2)).contains("needs a folder");
    assertThat(Swept.run(image.getParent(), image.getParent(), VARY).cli().complaint(2))
        .contains("is an input folder");
  }

  @Test
  void namesStayTextInASpreadsheet() throws IOException {
    for (String name :
        List.of(
            "=1+1.tif", "@SUM(A1).tif", "+a;=b.tif", " -2.tif", "say \"a,b\"\n=c.tif", "é.tif")) {
      Pictures.small(folder.resolve("in").resolve(name), 1);
    }

    String csv =
        Swept.ok(folder.resolve("out"), folder.resolve("in"), "--vary", "method=none").csv();

    assertThat(csv)
        .contains(
            "\n'=1+1.tif,",
            "\n'@SUM(A1).tif,",
            "\n\"'+a;=b.tif\",",
            "\n' -2.tif,",
            "\n\"say \"\"a,b\"\"\n=c.tif\",",
            "\né.tif,");
  }

  @Test
  void imagesOfTheSameNameGoByTheirPaths() throws IOException {
    Path one = Pictures.small(folder.resolve("one/a.tif"), 1);
    Path other = Pictures.small(folder.resolve("other/a.tif"), 2);

    assertThat(Swept.ok(folder.resolve("out"), one, other, "--vary", "levels=2").texts("image"))
        .containsExactly(one.toString(), other.toString());
  }
}
