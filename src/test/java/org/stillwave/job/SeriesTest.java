package org.stillwave.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.stillwave.cli.Cli;
import org.stillwave.format.Field;
import org.stillwave.format.Metadata;
import org.stillwave.format.MetadataDraft;
import org.stillwave.format.Tag;
import org.stillwave.format.tiff.Compression;
import org.stillwave.format.tiff.Layout;
import org.stillwave.format.tiff.TiffWriter;
import org.stillwave.raster.RasterSource;
import org.stillwave.testing.Frame;
import org.stillwave.testing.Noises;
import org.stillwave.testing.Pictures;
import org.stillwave.testing.Prerequisites;

/** The pages of a volume or a time series share a noise model. */
class SeriesTest {
  private static final int SIDE = 128;
  private static final List<String> QUICK = List.of("--transform", "dwt", "--levels", "3");

  @TempDir Path folder;

  /** Smooth blobs, in places that the seed gives, which drift by a pixel in each unit of time. */
  private static Frame scene(long seed, int time) {
    double[] places = new Random(seed).doubles(80, 0, SIDE).toArray();
    return Frame.of(
        SIDE,
        SIDE,
        1,
        (band, x, y) -> {
          double level = 100;
          for (int i = 0; i < places.length; i += 2) {
            double across = x - time - places[i];
            double down = y - places[i + 1];
            level += 200 * Math.exp(-(across * across + down * down) / 60);
          }
          return level;
        });
  }

  /** One scene, with white noise of each sigma in turn. */
  private Path movie(double... sigmas) throws IOException {
    return write("", sigmas.length, page -> scene(1, page).plusNoise(sigmas[page], page));
  }

  private Path write(String description, int count, IntFunction<Frame> frames) throws IOException {
    MetadataDraft described = Metadata.NONE.edit();
    if (!description.isEmpty()) {
      described.fields.put(
          Tag.DESCRIPTION, new Field(Field.ASCII, (description + "\0").getBytes(UTF_8)));
    }
    List<TiffWriter.TiffPage> pages = new ArrayList<>();
    for (int page = 0; page < count; page++) {
      Frame frame = frames.apply(page);
      pages.add(
          new TiffWriter.TiffPage(
              RasterSource.of(frame.traits(), frame.raster()),
              page == 0 ? described.finish() : Metadata.NONE));
    }
    Path file = folder.resolve("in.tif");
    try (OutputStream out = Files.newOutputStream(file)) {
      TiffWriter.write(pages, Layout.TILED, Compression.DEFLATE, "", out);
    }
    return file;
  }

  private static JsonNode estimated(Path input, Object... options) throws IOException {
    return Cli.ok("estimate", input, QUICK, List.of(options)).json().at("/images/0/pages");
  }

  private static List<Double> sigmas(JsonNode pages) {
    return IntStream.range(0, pages.size())
        .mapToObj(page -> pages.get(page).at("/bands/0/sigma").asDouble())
        .toList();
  }

  /** A letter for each page's model, such as {@code aab} if only the first two share one. */
  private static String models(Path input, Object... options) throws IOException {
    List<Double> sigmas = sigmas(estimated(input, options));
    List<Double> distinct = sigmas.stream().distinct().toList();
    StringBuilder letters = new StringBuilder();
    sigmas.forEach(sigma -> letters.append((char) ('a' + distinct.indexOf(sigma))));
    return letters.toString();
  }

  private List<RasterSource> denoised(Path input, Object... options) throws IOException {
    Cli.ok("denoise", input, "-o", folder.resolve("out.tif"), "--overwrite", List.of(options));
    return Pictures.read(folder.resolve("out.tif"));
  }

  private static void assertSamePages(List<RasterSource> actual, List<RasterSource> expected)
      throws IOException {
    assertThat(actual).hasSameSizeAs(expected);
    for (int page = 0; page < expected.size(); page++) {
      Pictures.assertSamePixels(
          Pictures.pixels(actual.get(page)), Pictures.pixels(expected.get(page)));
    }
  }

  @Test
  void framesOfOneSceneShareTheTrueNoiseAndKeepTheirOwnThresholds() throws IOException {
    JsonNode pages = estimated(movie(10, 10, 10, 10));

    assertThat(sigmas(pages)).containsOnly(sigmas(pages).get(0));
    assertThat(sigmas(pages).get(0)).isCloseTo(10, withinPercentage(10));
    assertThat(pages.at("/0/bands/0/subbands")).isNotEqualTo(pages.at("/1/bands/0/subbands"));
  }

  @Test
  void framesWhoseNoiseClearlyDiffersAreParted() throws IOException {
    assertThat(models(movie(10, 10, 15, 10, 15, 40))).isEqualTo("aababc");
  }

  @Test
  void framesThatBleachShareOneCurveOfPhotonNoise() throws IOException {
    IntFunction<Frame> bleached =
        page -> {
          Frame fresh = scene(1, page);
          Frame faded = fresh.map((band, x, y) -> fresh.get(band, x, y) * Math.pow(0.7, page));
          return Noises.poissonGaussian(faded, 2, 0, page);
        };

    assertThat(models(write("", 4, bleached))).isEqualTo("aaaa");
  }

  @Test
  void aBlankFrameDoesNotEndASeries() throws IOException {
    Frame blank = Frame.of(SIDE, SIDE, 1, (band, x, y) -> 0);

    assertThat(models(write("", 4, page -> page == 2 ? blank : scene(1, page).plusNoise(9, page))))
        .isEqualTo("aaba");
  }

  @Test
  void sheetsThatShareOnlyTheirMarginsAndLinesAreEachDenoisedAsIfAlone() throws IOException {
    IntFunction<Frame> sheet =
        page -> {
          int[] words = new Random(page).ints(SIDE * SIDE, 0, 2).toArray();
          return Frame.of(
                  SIDE,
                  SIDE,
                  1,
                  (band, x, y) -> {
                    boolean onLine = Math.min(x, y) > 12 && Math.max(x, y) < 116 && y % 9 < 5;
                    return onLine && words[y / 9 * SIDE + x / 5] == 1 ? 40 : 220;
                  })
              .plusNoise(8, page);
        };
    Path book = write("", 5, sheet);

    assertThat(models(book)).isEqualTo("abcde");
    assertSamePages(denoised(book, QUICK), denoised(book, QUICK, "--pool", "page"));
  }

  /** The pages show unrelated scenes with equal noise, so only the description can join them. */
  @ParameterizedTest
  @CsvSource({
    "'', abcdef",
    "ImageJ=1.53|images=6|slices=6, aaaaaa",
    "ImageJ=1.53|images=6|channels=2|frames=3, ababab",
    "<OME xmlns='openmicroscopy.org'><Pixels DimensionOrder='XYCZT' SizeC='2' SizeT='3'>, ababab",
    "<OME xmlns='openmicroscopy.org'><Pixels DimensionOrder='XYZCT' SizeC='2' SizeZ='3'>, aaabbb",
    "<OME xmlns='openmicroscopy.org'><Pixels DimensionOrder='XYZCT' SizeC='2' SizeZ='6'>, abcdef"
  })
  void eachChannelThatAFileDeclaresHasOneModel(String description, String expected)
      throws IOException {
    Path input = write(description.replace('|', '\n'), 6, p -> scene(p + 1, 0).plusNoise(10, p));

    assertThat(models(input)).isEqualTo(expected);
  }

  @Test
  void thePlanesOfAZarrArrayAreASeries() throws IOException {
    Path store = folder.resolve("in.zarr");
    Cli.ok("denoise", movie(10, 10, 10, 10, 30), "-o", store, "--method", "none");

    assertThat(models(store)).isEqualTo("aaaab");
  }

  @Test
  void stackedPagesShareAModelAsFarAsTheirNeighboursDo() throws IOException {
    Path even = movie(10, 10, 10, 10, 10);
    Path output = folder.resolve("out.tif");

    assertThat(sigmas(estimated(even, "--stack", 2)))
        .allSatisfy(sigma -> assertThat(sigma).isCloseTo(10, withinPercentage(10)));
    assertThat(Cli.ok("denoise", even, "-o", output, QUICK, "--stack", 2).out())
        .contains("1 noise model in all");

    List<Double> stepped = sigmas(estimated(movie(10, 10, 10, 40, 40, 40), "--stack", 1));
    assertThat(stepped.subList(0, 3)).allMatch(sigma -> sigma < 12);
    assertThat(stepped.subList(3, 6)).allMatch(sigma -> sigma > 35);
  }

  @Test
  void theEndsOfAStackAreDenoisedAsWellAsByModelsOfTheirOwn() throws IOException {
    IntFunction<Frame> clean = page -> scene(1, 2 * page);
    Path input = write("", 5, page -> clean.apply(page).plusNoise(20, page));
    List<RasterSource> shared = denoised(input, QUICK, "--stack", 4);
    List<RasterSource> apart = denoised(input, QUICK, "--stack", 4, "--pool", "page");

    for (int page = 0; page < 5; page++) {
      assertThat(error(shared.get(page), clean.apply(page)))
          .isCloseTo(error(apart.get(page), clean.apply(page)), withinPercentage(3));
    }
  }

  private static double error(RasterSource result, Frame truth) throws IOException {
    return new Frame(result.traits(), Pictures.pixels(result)).rmse(truth);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--transform dwt",
        "--transform dwt --stack 2",
        "--transform dwt --destripe columns --outliers both",
        "--method spatial"
      })
  void oneTaskTilesAndSavedParametersGiveTheSamePixels(String recipe) throws IOException {
    List<String> options = List.of(recipe.split(" "));
    Path input = movie(10, 10, 10, 10, 30);
    Path params = folder.resolve("params.json");
    Cli.ok("estimate", input, options, "-o", params, "--tile-size", 80);
    List<RasterSource> expected = denoised(input, options);

    assertSamePages(denoised(input, options, "--tile-size", 48), expected);
    assertSamePages(denoised(input, options, "--params", params), expected);
  }

  @Test
  void eachFrameKeepsItsOwnStripes() throws IOException {
    IntFunction<Frame> striped =
        page -> {
          double[] offsets = new Random(page).doubles(SIDE, -25, 25).toArray();
          Frame noisy = scene(1, page).plusNoise(5, page);
          return noisy.map((band, x, y) -> noisy.get(band, x, y) + offsets[y]);
        };
    Path input = write("", 3, striped);

    JsonNode shared = estimated(input, "--destripe", "rows");

    assertThat(sigmas(shared)).containsOnly(sigmas(shared).get(0));
    assertThat(shared.findValues("stripes"))
        .hasSize(3)
        .isEqualTo(estimated(input, "--destripe", "rows", "--pool", "page").findValues("stripes"));
  }

  @Test
  void poolPageKeepsPagesApartAndMakesAnOutputDue() throws IOException {
    Path input = movie(10, 10, 10);
    List<Object> denoise = List.of("denoise", input, "-o", folder.resolve("out.tif"), QUICK);

    assertThat(models(input, "--pool", "page")).isEqualTo("abc");
    assertThat(Cli.ok(denoise).out()).contains("1 noise model in all");
    assertThat(Cli.ok(denoise, "--pool", "page").out()).doesNotContain("is current", "in all");
    assertThat(Cli.ok(denoise, "--pool", "page").out()).contains("is current");
  }

  @Test
  void aRecipeThatIsNotBlindSharesNothing() throws IOException {
    Path input = movie(10, 10, 10);

    assertThat(models(input, "--sigma-estimator", "mad")).isEqualTo("abc");
    assertThat(Cli.ok("estimate", input, "--sigma", 10, "--pool", "page").err())
        .contains("--pool page has no effect");
  }

  @Test
  void aSeriesWithADamagedFrameFailsAlone() throws IOException {
    Path input = movie(10, 10, 10);
    byte[] bytes = Files.readAllBytes(input);
    Arrays.fill(bytes, bytes.length - 2000, bytes.length - 1000, (byte) 0x55);
    Path damaged = Files.write(folder.resolve("damaged.tif"), bytes);

    assertThat(Cli.run("denoise", damaged, "-o", folder.resolve("out.tif")).complaint(1))
        .contains("damaged.tif");
    assertThat(Cli.run("denoise", damaged, input, "-o", folder.resolve("out")).expect(1).out())
        .contains("1 written", "1 failed");
  }

  @Test
  void theReportOfASmallSeriesShowsTheSharedNoise() throws IOException {
    Path page = folder.resolve("run.html");
    Path record = folder.resolve("run.json");
    Path input = movie(10, 9, 9);

    denoised(input, "--report", page, "--report", record);
    String shared = Cli.JSON.readTree(record.toFile()).at("/images/0/pages/0/noise").asText();
    denoised(input, "--pool", "page", "--report", record);
    String own = Cli.JSON.readTree(record.toFile()).at("/images/0/pages/0/noise").asText();

    assertThat(page).content().contains(shared + '"').doesNotContain(own + '"');
  }

  @ParameterizedTest
  @ValueSource(strings = {"microct_nt", "membrane_timelapse", "calcium_movie"})
  void realVolumesAndTimeLapsesHaveOneModel(String name) throws IOException {
    assertThat(models(Prerequisites.sharedData("field/volumes/" + name + ".tif"))).matches("a+");
  }
}
