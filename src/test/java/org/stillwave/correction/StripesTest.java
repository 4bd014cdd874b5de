package org.stillwave.correction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.stillwave.cli.Cli;
import org.stillwave.raster.Rect;
import org.stillwave.raster.SampleType;
import org.stillwave.testing.Artefacts;
import org.stillwave.testing.Corpus;
import org.stillwave.testing.Frame;
import org.stillwave.testing.Grounds;
import org.stillwave.testing.Pictures;
import org.stillwave.testing.Recipes;

class StripesTest {
  private static final Frame SCENE = Frame.scene(300, 256, 1);

  private static double[] pattern(int count, double sigma, long seed) {
    Random random = new Random(seed);
    return DoubleStream.generate(() -> sigma * random.nextGaussian()).limit(count).toArray();
  }

  private static Frame striped(Frame clean, double stripes, double noise, long seed) {
    double[] offsets = pattern(clean.traits().width(), stripes, 7);
    return clean.map((b, x, y) -> clean.get(b, x, y) + offsets[x]).plusNoise(noise, seed);
  }

  /** The deviation among the mean errors of the columns, or rows. */
  private static double stripes(Frame image, Frame clean, Stripes.Along along) {
    Rect bounds = clean.traits().bounds();
    DescriptiveStatistics means = new DescriptiveStatistics();
    for (int line = 0; line < along.count(bounds); line++) {
      int at = line;
      means.addValue(
          IntStream.range(0, along.upright(bounds).height())
              .mapToDouble(
                  i ->
                      along == Stripes.Along.COLUMNS
                          ? image.get(0, at, i) - clean.get(0, at, i)
                          : image.get(0, i, at) - clean.get(0, i, at))
              .filter(Double::isFinite)
              .average()
              .orElseThrow());
    }
    return means.getStandardDeviation();
  }

  private static double left(Frame clean, Frame noisy, Stripes.Along along) {
    return stripes(noisy.denoised("--destripe auto"), clean, along) / stripes(noisy, clean, along);
  }

  @ParameterizedTest
  @CsvSource({"2, 6", "8, 5", "30, 2"})
  void columnOffsetsGo(double stripes, double noise) {
    assertThat(left(SCENE, striped(SCENE, stripes, noise, 1), Stripes.Along.COLUMNS))
        .isLessThan(0.45);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-20, 1e20})
  void unitsDoNotMatter(double unit) {
    Frame clean = SCENE.map((b, x, y) -> unit * SCENE.get(b, x, y));
    assertThat(left(clean, striped(clean, 8 * unit, 5 * unit, 1), Stripes.Along.COLUMNS))
        .isLessThan(0.45);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 6, 16, 40})
  void thePeriodOfAScannerIsFoundAndItsBandsGo(int period) {
    double[] offsets = pattern(period, 8, 3);
    Frame noisy = SCENE.map((b, x, y) -> SCENE.get(b, x, y) + offsets[y % period]).plusNoise(5, 1);
    assertThat(noisy.estimate("--destripe auto").corrections().stripes())
        .extracting(Stripes::along, Stripes::period)
        .containsExactly(tuple(Stripes.Along.ROWS, period));
    assertThat(left(SCENE, noisy, Stripes.Along.ROWS)).isLessThan(0.2);
  }

  @Test
  void gainsAreFoundWhereTheLevelsDiffer() {
    double[] gains = pattern(300, 0.04, 3);
    Frame noisy = SCENE.map((b, x, y) -> SCENE.get(b, x, y) * (1 + gains[x])).plusNoise(1, 1);
    List<Double> found =
        noisy.estimate("--destripe columns").corrections().stripes().get(0).gains();
    assertThat(
            new PearsonsCorrelation()
                .correlation(gains, found.stream().mapToDouble(gain -> gain).toArray()))
        .isGreaterThan(0.8);
  }

  @Test
  void anEdgeAndRuledLinesThatRunTheWholeHeightStay() {
    Frame clean =
        SCENE.map((b, x, y) -> SCENE.get(b, x, y) + (x >= 200 ? 40 : 0) - (x % 50 == 25 ? 90 : 0));
    Frame result = striped(clean, 6, 4, 1).denoised("--destripe auto");
    assertThat(result.rmse(clean, i -> i % 50 == 25)).isLessThan(9);
    assertThat(result.rmse(clean, i -> Math.abs(i % 300 - 199.5) < 6)).isLessThan(5);
  }

  @Test
  void ruledPaperHasNoStripes() {
    Frame paper =
        Frame.of(256, 256, 1, (b, x, y) -> x % 16 == 3 || y % 20 == 7 ? 90 : 220).plusNoise(5, 1);
    assertThat(paper.estimate("--destripe auto").corrections().stripes()).isEmpty();
    assertThat(paper.estimate("").corrections().hints()).isEmpty();
  }

  @Test
  void gapsFlatAreasAndTheTypeAreKept() {
    Frame noisy = striped(SCENE, 6, 4, 1);
    Frame image =
        Frame.of(
            noisy.traits().withType(SampleType.UINT8).withNodata(0.0),
            (b, x, y) ->
                x + y < 120 ? 0 : y >= 200 && x >= 240 ? 77 : Math.max(1, noisy.get(b, x, y)));
    Frame result = image.denoised("--destripe columns");
    IntPredicate spared = i -> i % 300 + i / 300 < 120 || (i / 300 >= 200 && i % 300 >= 240);
    assertThat(result.rmse(image, spared)).isZero();
    assertThat(result.rmse(SCENE, spared.negate()))
        .isLessThan(0.5 * image.rmse(SCENE, spared.negate()));
  }

  @Test
  void aDefaultRunLeavesStripesAndNamesTheOption(@TempDir Path folder) throws IOException {
    Frame noisy = striped(SCENE, 8, 5, 1);
    Path in = Pictures.write(folder.resolve("in.tif"), noisy.source());
    Path report = folder.resolve("run.html");
    assertThat(Cli.ok("denoise", in, "-o", folder.resolve("out.tif"), "--report", report).err())
        .contains("--destripe columns");
    assertThat(Files.readString(report)).contains("--destripe columns");
    assertThat(stripes(Frame.read(folder.resolve("out.tif")), SCENE, Stripes.Along.COLUMNS))
        .isGreaterThan(5);
    assertThat(noisy.estimate("--destripe auto").corrections().hints()).isEmpty();
  }

  @Test
  void framesOfOneWidthShareAPatternThatNoneShowsAsWell(@TempDir Path folder) throws IOException {
    Frame ground = Grounds.farmland(512, 1);
    List<Frame> frames =
        IntStream.range(0, 8)
            .mapToObj(k -> Frame.of(256, 64, 1, (b, x, y) -> ground.get(0, x + 31 * k, y + 64 * k)))
            .toList();
    for (int k = 0; k < frames.size(); k++) {
      Pictures.write(
          folder.resolve("in/" + k + ".tif"), striped(frames.get(k), 40, 20, k).source());
    }
    Pictures.write(
        folder.resolve("in/other.tif"), Frame.scene(200, 64, 1).plusNoise(20, 9).source());
    Cli.ok(
        "denoise",
        folder.resolve("in"),
        "-o",
        folder.resolve("out"),
        "--destripe",
        "columns",
        "--pool",
        "collection");

    Frame alone = striped(frames.get(0), 40, 20, 0).denoised("--destripe columns");
    assertThat(
            stripes(Frame.read(folder.resolve("out/0.tif")), frames.get(0), Stripes.Along.COLUMNS))
        .isLessThan(0.85 * stripes(alone, frames.get(0), Stripes.Along.COLUMNS));
    assertThat(
            stripes(
                Frame.read(folder.resolve("out/other.tif")),
                Frame.scene(200, 64, 1),
                Stripes.Along.COLUMNS))
        .isLessThan(5);
  }

  @Test
  void savedCorrectionsGiveTheSamePixels(@TempDir Path folder) throws IOException {
    Path in = Pictures.write(folder.resolve("in.tif"), Artefacts.all(200, 160, 2).source());
    List<String> options = List.of("--destripe", "auto", "--outliers", "both");
    Path saved = folder.resolve("saved.json");
    Cli.ok("estimate", in, options, "-o", saved);
    Cli.ok("denoise", in, options, "-o", folder.resolve("fresh.tif"));
    Cli.ok("denoise", in, "--params", saved, "-o", folder.resolve("again.tif"));

    assertThat(Files.readString(saved)).contains("\"offsets\"", "\"sigma-map\"");
    assertThat(Cli.JSON.readTree(saved.toFile()).get("version").asInt()).isEqualTo(3);
    assertThat(Frame.read(folder.resolve("again.tif")).samples())
        .isEqualTo(Frame.read(folder.resolve("fresh.tif")).samples());
  }

  @Test
  void theReferenceCasesAreRight() {
    Frame scene = Artefacts.referenceScene();
    assertThat(left(scene, Frame.shared("cases/column-stripes.tif"), Stripes.Along.COLUMNS))
        .isLessThan(0.45);
    assertThat(left(scene, Frame.shared("cases/detector-banding.tif"), Stripes.Along.ROWS))
        .isLessThan(0.2);
  }

  @Test
  void onLandsatMostOfTheStripesGoAndMoreOnATallScene() throws IOException {
    List<Grounds.Crop> crops = Grounds.real();
    for (Grounds.Crop crop : List.of(crops.get(0), crops.get(4))) {
      assertThat(
              left(
                  crop.clean(),
                  striped(crop.clean(), 1.5 * crop.sigma(), crop.sigma(), 1),
                  Stripes.Along.COLUMNS))
          .as("" + crop)
          .isLessThan(0.6);
    }
    // The crop in its eight orientations, each moved across, so that no column meets itself again.
    Frame crop = crops.get(0).clean();
    Frame tall =
        Frame.of(
            512,
            4096,
            1,
            (b, x, y) -> {
              int k = y / 512;
              int u = (k & 1) == 0 ? (x + 77 * k) % 512 : 511 - (x + 77 * k) % 512;
              int v = (k & 2) == 0 ? y % 512 : 511 - y % 512;
              return k < 4 ? crop.get(0, u, v) : crop.get(0, v, u);
            });
    assertThat(left(tall, striped(tall, 90, 60, 1), Stripes.Along.COLUMNS)).isLessThan(0.35);
  }

  @Test
  void imagesWithoutArtefactsLoseNothingAndGetNoHint() throws IOException {
    Corpus set = Corpus.of("set12").withWhite(15);
    for (int i = 0; i < set.names().size(); i++) {
      assertUnharmed(set.clean().get(i), set.noisy().get(i), set.names().get(i));
    }
    for (Grounds.Crop crop : Grounds.real()) {
      assertUnharmed(crop.clean(), crop.clean().plusNoise(crop.sigma(), 1), "" + crop);
    }
    for (String scan : List.of("book_1555.jpg", "film_David_Hilbert.png", "map1.jpg")) {
      Frame whole = Frame.shared("real/scans/" + scan);
      Frame clean =
          Frame.of(
              Math.min(512, whole.traits().width()),
              Math.min(512, whole.traits().height()),
              1,
              whole::get);
      assertUnharmed(clean, clean.plusNoise(5, 1), scan);
    }
  }

  private static void assertUnharmed(Frame clean, Frame noisy, String name) {
    Frame.Denoised plain = noisy.denoise(Recipes.parse(""));
    assertThat(plain.parameters().corrections().hints()).as(name).isEmpty();
    assertThat(clean.psnr(noisy.denoised("--destripe auto --outliers both")))
        .as(name)
        .isCloseTo(clean.psnr(plain.frame()), within(0.05));
  }
}
