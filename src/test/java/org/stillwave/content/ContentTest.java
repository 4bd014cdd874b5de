package org.stillwave.content;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Named.named;
import static org.stillwave.content.Rasters.HEIGHT;
import static org.stillwave.content.Rasters.SCENE;
import static org.stillwave.content.Rasters.WIDTH;
import static org.stillwave.content.Rasters.classes;
import static org.stillwave.content.Rasters.field;
import static org.stillwave.raster.SampleType.FLOAT64;
import static org.stillwave.raster.SampleType.INT16;
import static org.stillwave.raster.SampleType.INT32;
import static org.stillwave.raster.SampleType.UINT16;
import static org.stillwave.raster.SampleType.UINT32;
import static org.stillwave.raster.SampleType.UINT8;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.stillwave.denoise.Denoiser;
import org.stillwave.denoise.Parameters;
import org.stillwave.denoise.Recipe;
import org.stillwave.denoise.RecipeException;
import org.stillwave.pipeline.ImageParameters;
import org.stillwave.pipeline.ParsedRecipe;
import org.stillwave.pipeline.Pipeline;
import org.stillwave.raster.SampleType;
import org.stillwave.testing.Frame;

/** Classes, fill and mosaics are found and treated as such, and measurements are not. */
class ContentTest {
  private static final Frame NOISY = SCENE.plusNoise(200, 1);

  private static Content contentOf(Frame image) throws IOException {
    Pipeline pipeline = new Pipeline(ParsedRecipe.defaults(), image.traits());
    ImageParameters start = pipeline.start();
    return pipeline.content(
        start, pipeline.measure(start, image.source(), image.traits().bounds()));
  }

  private static Frame each(Frame image, DoubleUnaryOperator change) {
    return image.map((band, x, y) -> change.applyAsDouble(image.get(band, x, y)));
  }

  private static Frame flags(long always, int... bits) {
    List<Frame> fields = IntStream.of(bits).mapToObj(bit -> field(2, bit)).toList();
    return Frame.of(
        SCENE.traits().withType(UINT32),
        (band, x, y) ->
            (double) always
                + IntStream.range(0, bits.length)
                    .map(i -> fields.get(i).get(0, x, y) > 0.5 ? 1 << bits[i] : 0)
                    .sum());
  }

  /** Bricks that are numbered row after row, with mortar of 0 between them if it has a width. */
  private static Frame labels(int mortar) {
    return SCENE.map(
        (band, x, y) -> {
          int along = x + 3 * (y / 7);
          return along % 9 < mortar || y % 7 < mortar ? 0 : 1 + y / 7 * 40 + along / 9;
        });
  }

  static Stream<Named<Frame>> noMeasurements() {
    return Stream.of(
        named("ordered classes", classes(0.8, 1, 2, 3, 4, 5, 6).as(UINT8)),
        named("a legend", classes(3, 11, 21, 22, 23, 41, 42, 52, 71, 81, 82, 90, 95).as(UINT8)),
        named("salt and pepper", Rasters.sprinkled(classes(4, 30, 10, 50, 20), 0.3).as(INT16)),
        named("fractions", classes(1.5, 0.5, 0.1, 0.4, 0.2, 0.6, 0.3)),
        named("ranks 0, 1 and 3", Rasters.ranks(1, new double[] {1.5, 2.2}, 1, 3)),
        named("ranks that grow rarer", Rasters.ranks(2, new double[] {1, 1.7, 2.3}, 1, 2, 3)),
        named("ranks with a rare best", Rasters.ranks(3, new double[] {-2, -1.2}, 1, 2)),
        named("a mask", classes(1, 0, 1).as(UINT8)),
        named("flags", flags(0, 0, 1, 3, 4, 7, 9).as(UINT16)),
        named("flags that floats cannot hold", flags(1L << 31, 0, 2, 5)),
        named("labels on a ground", labels(2).as(UINT16)),
        named("labels side by side", labels(0).as(INT32)));
  }

  @ParameterizedTest
  @MethodSource("noMeasurements")
  void whatIsNoMeasurementComesBackUnchanged(Frame image) {
    for (String options : List.of("--strength 1", "--sigma 3")) {
      assertThat(image.estimate(options).content().classBands()).containsExactly(0);
      assertThat(image.denoised(options).samples()).isEqualTo(image.samples());
    }
  }

  static Stream<Named<Frame>> measurements() {
    Frame grey = Frame.scene(WIDTH, HEIGHT, 1);
    Frame dim = each(grey, v -> v / 40).plusNoise(0.6, 1).as(UINT8);
    Frame noisy = grey.plusNoise(10, 2).as(UINT8);
    Random random = new Random(3);
    return Stream.of(
        named("dim", dim),
        named("dim with faint noise", each(grey, v -> v / 60).plusNoise(0.3, 1).as(UINT8)),
        named("dim and clipped", each(grey, v -> v / 40 - 2).plusNoise(0.4, 1).as(UINT8)),
        named("dim and stretched", each(dim, v -> 31.7 * v).as(UINT8)),
        named("dim and shifted", each(dim, v -> 16 * v).as(UINT16)),
        named("hot pixels", each(dim, v -> random.nextInt(40) == 0 ? 255 : v).as(UINT8)),
        named("few photons", Rasters.photons(0.2)),
        named("posterised", each(noisy, v -> Math.floor(v / 32) * 32).as(UINT8)),
        named("clipped", each(grey, v -> 2 * v - 120).plusNoise(12, 1).as(UINT8)),
        named("hills", each(field(6, 1), v -> 500 + 4 * v).as(INT16)),
        named("a coast", each(field(6, 1), v -> Math.max(0, 200 * v)).as(INT16)),
        named("enlarged", NOISY.map((b, x, y) -> NOISY.get(0, x / 3, y / 3)).as(UINT16)),
        named(
            "every fourth column",
            NOISY.map((b, x, y) -> NOISY.get(0, x, y) + (x % 4 == 0 ? 900 : 0))),
        named("six detectors", NOISY.map((b, x, y) -> NOISY.get(0, x, y) * (1 + y % 6 / 20.0))),
        named("enlarged four times", NOISY.map((b, x, y) -> NOISY.get(0, x / 4, y / 4))),
        named(
            "cloth",
            NOISY.map(
                (b, x, y) -> NOISY.get(0, x, y) + 900 * Math.sin(1.15 * x) * Math.sin(1.45 * y))),
        named("odd columns", NOISY.map((b, x, y) -> NOISY.get(0, x, y) + x % 2 * 400)),
        named(
            "dithered",
            grey.map(
                (b, x, y) ->
                    32 * Math.floor(grey.get(0, x, y) / 32 + (x + y) % 2 / 2.0 + y % 2 / 4.0))));
  }

  @ParameterizedTest
  @MethodSource("measurements")
  void aMeasurementIsTakenForNothingElse(Frame image) throws IOException {
    assertThat(contentOf(image)).isEqualTo(Content.PLAIN);
  }

  @ParameterizedTest
  @ValueSource(strings = {"landsat8_BQA", "modis_VIQ", "modis_B01qa"})
  void realQualityBandsAreFoundByTheirValuesAlone(String name) throws IOException {
    assertThat(contentOf(Frame.shared("real/quality/" + name + ".tif")).classBands())
        .containsExactly(0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "modis/MYD13A1.A2020153.h30v10.006.2020170024036_PR_B12.TIF",
        "sentinel2/R20m/SCL.jp2"
      })
  void realBandsOfAFewRanksAreClasses(String name) throws IOException {
    assertThat(contentOf(Frame.shared("field/products/" + name)).classBands()).containsExactly(0);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.01, 0.03, 0.1, 0.3, 1, 3})
  void sparseCountsAreNeitherClassesNorFill(double mean) throws IOException {
    Frame even = each(SCENE, v -> 1);
    Frame clouds = each(field(5, 1), v -> Math.exp(1.5 * v));
    Frame cellsInTheDark = each(field(4, 2), v -> v > 1.5 ? 1 : 0);
    for (Frame scene : List.of(even, SCENE, clouds, cellsInTheDark)) {
      Frame counts = Rasters.photons(scene, mean);
      assertThat(contentOf(counts)).isEqualTo(Content.PLAIN);
      assertThat(contentOf(each(counts, v -> 0.37 * v))).isEqualTo(Content.PLAIN);
    }
  }

  @Test
  void gapsAmongManyCountsAreFill() throws IOException {
    assertThat(contentOf(Rasters.withGaps(Rasters.photons(30), 0, 3)).fills())
        .isEqualTo(Map.of(0, 0.0));
  }

  @Test
  void theReferenceCountsAreAMeasurement() throws IOException {
    assertThat(contentOf(Frame.shared("field/cases/counting_noisy.tif"))).isEqualTo(Content.PLAIN);
  }

  @Test
  void aClassBandInAStackIsCopiedUnlessItIsAskedFor() {
    Frame stack = Rasters.stack();
    IntPredicate third = i -> i >= 2 * WIDTH * HEIGHT;

    Frame denoised = stack.denoised("--strength 1");

    assertThat(denoised.rmse(stack, third)).isZero();
    assertThat(denoised.rmse(stack, third.negate())).isGreaterThan(100);
    assertThat(stack.denoised("--bands 3 --sigma 2").rmse(stack, third)).isGreaterThan(0.5);
  }

  @ParameterizedTest
  @CsvSource({"UINT16, 0, 1", "UINT16, 65535, 3", "INT16, -9999, 12", "FLOAT64, -9999.9, 2"})
  void undeclaredFillIsTreatedAsNodataWouldBe(SampleType type, double fill, int width) {
    Frame gapped =
        Frame.of(
            NOISY.traits().withType(type),
            (band, x, y) -> Rasters.isGap(x, y, width) ? fill : NOISY.get(0, x, y));

    Frame.Denoised found = gapped.denoise(ParsedRecipe.defaults());

    assertThat(found.parameters().content().fills()).isEqualTo(Map.of(0, fill));
    assertThat(found.frame().samples())
        .isEqualTo(gapped.withNodata(fill).denoise(ParsedRecipe.defaults()).frame().samples());
    assertThat(found.frame().rmse(gapped, i -> Rasters.isGap(i % WIDTH, i / WIDTH, width)))
        .isZero();
  }

  @Test
  void fillIsOneBandsOwnAndMayStandBesideNodata() throws IOException {
    Frame gapped = Rasters.withGaps(NOISY, 0, 2);
    Frame counts = Rasters.photons(1);
    Frame image =
        Frame.of(
                WIDTH,
                HEIGHT,
                2,
                (b, x, y) -> x < 20 ? -1 : (b == 0 ? gapped : counts).get(0, x, y))
            .as(FLOAT64)
            .withNodata(-1);

    assertThat(contentOf(image).fills()).isEqualTo(Map.of(0, 0.0));
    assertThat(
            image
                .denoised("--strength 1")
                .rmse(image, i -> i < WIDTH * HEIGHT && gapped.get(0, i % WIDTH, i / WIDTH) == 0))
        .isZero();
  }

  @ParameterizedTest
  @CsvSource({"0.5, 1, 1, 0.7", "1, 0.6, 0.8, 1", "0.9, 1, 1, 0.85", "0.5, 1, 1, 1.5"})
  void aMosaicLosesNoiseAndKeepsItsPattern(double a, double b, double c, double d) {
    Frame clean = Rasters.mosaic(a, b, c, d);
    Frame noisy = clean.plusNoise(150, 1).as(UINT16);

    Frame.Denoised result = noisy.denoise(ParsedRecipe.defaults());

    assertThat(result.parameters().content().mosaic()).isTrue();
    assertThat(result.parameters().sigma(0)).isBetween(120.0, 180.0);
    assertThat(result.frame().rmse(clean)).isLessThan(0.7 * 150);
    assertThat(noisy.denoised("--sigma 150").rmse(clean)).isLessThan(0.7 * 150);
  }

  @ParameterizedTest
  @CsvSource({
    "RG GB, 1, 2",
    Rasters.QUAD_BAYER + ", 0, 4",
    Rasters.QUAD_BAYER + ", 3, 4",
    Rasters.X_TRANS + ", 0, 6",
    Rasters.X_TRANS + ", 5, 6",
    "RRRGGG RRRGGG RRRGGG GGGBBB GGGBBB GGGBBB, 2, 6"
  })
  void aMosaicsPeriodIsFoundWhereverItWasCut(String filters, int cut, int period) {
    Frame clean = Rasters.mosaic(filters, cut);
    Frame noisy = clean.plusNoise(150, 1);

    Frame.Denoised result = noisy.denoise(ParsedRecipe.defaults());

    assertThat(result.parameters().content().period()).isEqualTo(period);
    assertThat(result.parameters().corrections().hints()).isEmpty();
    assertThat(result.frame().rmse(clean)).isLessThan(0.85 * 150);
    assertThat(noisy.denoised("--strength 0").rmse(noisy)).isLessThan(0.01);
  }

  @ParameterizedTest
  @CsvSource({"quad-bayer, 4", "xtrans, 6"})
  void theReferenceMosaicsLoseNoiseAndGetNoHint(String name, int period) {
    Frame clean = Frame.shared("field/cases/" + name + "_gt.tif");
    Frame noisy = Frame.shared("field/cases/" + name + "_noisy.tif");

    Frame.Denoised result = noisy.denoise(ParsedRecipe.defaults());

    assertThat(result.parameters().content().period()).isEqualTo(period);
    assertThat(result.parameters().corrections().hints()).isEmpty();
    assertThat(result.frame().rmse(clean)).isLessThan(0.85 * noisy.rmse(clean));
  }

  private static float[][] floats(Frame image) {
    double[] samples = image.samples();
    float[][] bands = new float[1][samples.length];
    IntStream.range(0, samples.length).forEach(i -> bands[0][i] = (float) samples[i]);
    return bands;
  }

  @Test
  void anotherImagesParametersDoNotBringItsContent() {
    Denoiser denoiser = new Denoiser(Recipe.defaults());
    float[][] gapped = floats(Rasters.withGaps(NOISY, 0, 2));
    float[][] map = floats(classes(1, 1, 2, 3, 4));
    float[][] mosaic = floats(Rasters.mosaic(0.5, 1, 1, 0.7).plusNoise(200, 1));
    Parameters plain = denoiser.estimate(floats(NOISY), WIDTH, HEIGHT);

    assertThat(denoiser.apply(plain, map, WIDTH, HEIGHT)).isDeepEqualTo(map);
    assertThat(denoiser.apply(plain, gapped, WIDTH, HEIGHT)[0][0]).isZero();
    assertThatThrownBy(() -> denoiser.apply(plain, mosaic, WIDTH, HEIGHT))
        .isInstanceOf(RecipeException.class)
        .hasMessageContaining("this is a colour mosaic");
  }
}
