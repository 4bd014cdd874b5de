package org.stillwave.noise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.stillwave.pipeline.ImageParameters;
import org.stillwave.raster.SampleType;
import org.stillwave.testing.Frame;
import org.stillwave.testing.Grounds;
import org.stillwave.testing.Noises;

/** Each kind of real noise, generated here and not by the code that the networks learned from. */
class SensorsTest {
  private static final Frame SCENE = Frame.scene(256, 256, 1);
  private static final Frame BLANK = SCENE.map((b, x, y) -> 0);

  private static double errorLeft(Frame noisy, Frame clean, String options) {
    return noisy.denoised(options).rmse(clean) / noisy.rmse(clean);
  }

  private static double least(Frame frame) {
    return Arrays.stream(frame.samples()).min().orElseThrow();
  }

  private static double fallingSigma(double level) {
    return 40 * Math.exp(-level / 130);
  }

  private static Frame falling() {
    Frame unit = BLANK.plusNoise(1, 1);
    return SCENE.map(
        (b, x, y) -> SCENE.get(b, x, y) + fallingSigma(SCENE.get(b, x, y)) * unit.get(b, x, y));
  }

  @Test
  void noiseThatFallsWithTheLevelGetsItsCurve() {
    Frame noisy = falling();
    Explanation found = noisy.estimate("").explanations().get(0);

    assertThat(found.model()).isEqualTo("level-dependent");
    assertThat(found.curve())
        .hasSizeGreaterThan(8)
        .allSatisfy(
            p -> assertThat(p.sigma()).isCloseTo(fallingSigma(p.at()), withinPercentage(20)));
    assertThat(errorLeft(noisy, SCENE, "")).isLessThan(errorLeft(noisy, SCENE, "--noise white"));
  }

  @Test
  void aCurveIsUndoneByItsInverseAndItsSlopeIsOneOverSigma() {
    NoiseCurve curve = new NoiseCurve(-5, List.of(10.0, 20.0, 60.0), List.of(4.0, 1.0, 8.0), 30);
    for (double level = -20; level < 100; level += 3.7) {
      float[] row = {(float) curve.stabilised(level)};
      curve.invert(row, new float[1], 1);
      curve.fromLinear(row, 1);

      assertThat(row[0] + curve.origin() + 100).isCloseTo(level + 100, withinPercentage(0.001));
      assertThat(10 * (curve.stabilised(level + 0.1) - curve.stabilised(level)))
          .isCloseTo(1 / (level < 15 ? 4.0 : level < 40 ? 1.0 : 8.0), withinPercentage(0.1));
    }
  }

  @Test
  void aPhonesCoarseClippedNoiseGoes() {
    Frame clean = Frame.scene(256, 256, 3);
    Frame grain = Noises.blurred(clean, 0.7, 40, 1).as(SampleType.FLOAT32);
    Frame noisy = grain.map((b, x, y) -> Math.rint(Math.max(0, Math.min(255, grain.get(b, x, y)))));

    assertThat(errorLeft(noisy, clean, "")).isLessThan(0.4);
  }

  @Test
  void grainThatIsTheSameInEveryColourGoes() {
    Frame clean = Frame.scene(256, 256, 3);
    Frame grain = Noises.blurred(BLANK, 0.7, 6, 1);
    Frame noisy = clean.map((b, x, y) -> clean.get(b, x, y) + grain.get(0, x, y));

    assertThat(errorLeft(noisy, clean, "")).isLessThan(0.7);
  }

  @Test
  void theLogarithmOfCoarseSpeckleGoesAsInARetinalScan() {
    Frame speckle = singleLook(BLANK.map((b, x, y) -> 1));
    Frame noisy =
        SCENE.map((b, x, y) -> SCENE.get(b, x, y) + 25 * (Math.log(speckle.get(b, x, y)) + 0.577));

    assertThat(errorLeft(noisy, SCENE, "")).isLessThan(0.4);
  }

  /** Oversampled, as a radar's complex samples are. */
  private static Frame singleLook(Frame power) {
    Frame real = Noises.blurred(BLANK, 0.6, Math.sqrt(0.5), 1);
    Frame imaginary = Noises.blurred(BLANK, 0.6, Math.sqrt(0.5), 2);
    return power.map(
        (b, x, y) ->
            power.get(b, x, y)
                * (Math.pow(real.get(b, x, y), 2) + Math.pow(imaginary.get(b, x, y), 2)));
  }

  @ParameterizedTest
  @CsvSource({"'', 1e4", "'', 1e6", "--noise speckle, 1e5"})
  void singleLookRadarKeepsItsBrightTargetsAndItsMean(String options, double target) {
    Frame ground = singleLook(SCENE);
    Frame noisy =
        ground.map((b, x, y) -> x % 37 == 5 && y % 41 == 9 ? target : ground.get(b, x, y));
    Frame result = noisy.denoised(options);

    assertThat(result.get(0, 42, 50)).isCloseTo(target, withinPercentage(0.1));
    assertThat(result.mean()).isCloseTo(noisy.mean(), withinPercentage(1));
    assertThat(least(result)).isPositive();
    assertThat(result.rmse(SCENE, i -> i % 256 % 37 != 5)).isLessThan(0.3 * ground.rmse(SCENE));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "--noise speckle"})
  void radarLessItsNoiseFloorIsStillSpeckle(String options) {
    Frame clean = SCENE.map((b, x, y) -> 1e-4 * (SCENE.get(b, x, y) - 40));
    Frame seen = Noises.speckle(clean.map((b, x, y) -> clean.get(b, x, y) + 0.006), 4, 1);
    Frame noisy = seen.map((b, x, y) -> seen.get(b, x, y) - 0.006);

    assertThat(noisy.estimate(options).describe()).startsWith("speckle");
    assertThat(errorLeft(noisy, clean, options)).isLessThan(0.25);
  }

  @ParameterizedTest
  @CsvSource({"0.02, 1, 0", "0.08, 1, 0", "0.5, 1, 0", "0.08, 12, 100"})
  void sparseCountsKeepTheirSum(double rate, double gain, double pedestal) {
    double mean = SCENE.mean();
    Frame rates = SCENE.map((b, x, y) -> gain * rate * SCENE.get(b, x, y) / mean);
    Frame counts = Noises.poissonGaussian(rates, gain, 0, 1);
    Frame clean = rates.map((b, x, y) -> pedestal + rates.get(b, x, y));
    Frame noisy = counts.map((b, x, y) -> pedestal + counts.get(b, x, y));

    assertThat(noisy.denoised("").mean() - pedestal).isCloseTo(counts.mean(), withinPercentage(2));
    assertThat(errorLeft(noisy, clean, "")).isLessThan(0.2);
  }

  @ParameterizedTest
  @CsvSource({"FLOAT32, 1", "FLOAT64, 1", "UINT16, 3000"})
  void aPositiveImageStaysPositiveAtItsDarkEdges(SampleType type, double scale) {
    Random random = new Random(1);
    double faintest = scale > 1 ? 1 : 1e-5;
    Frame noisy =
        BLANK.map(
            (b, x, y) -> {
              double clean = (x / 19 + y / 23) % 2 == 0 ? 1 : 0;
              return faintest
                  + scale * Math.abs(clean + (0.002 + 0.03 * clean) * random.nextGaussian());
            });

    assertThat(least(noisy.as(type).denoised("--noise white"))).isPositive();
    assertThat(least(noisy.as(type).denoised(""))).isPositive();
  }

  @ParameterizedTest
  @ValueSource(doubles = {-150, -1000, 30_000})
  void theModelDoesNotDependOnTheOffset(double offset) {
    for (Frame noisy :
        List.of(
            SCENE.plusNoise(4, 1),
            Noises.blurred(SCENE, 0.8, 5, 1),
            Noises.poissonGaussian(SCENE, 3, 2, 1),
            Noises.speckle(SCENE, 4, 1),
            falling())) {
      Explanation plain = noisy.estimate("").explanations().get(0);
      Explanation moved =
          noisy.map((b, x, y) -> noisy.get(b, x, y) + offset).estimate("").explanations().get(0);

      assertThat(moved.model()).isEqualTo(plain.model());
      // Speckle has its origin at exactly 0 where the data allows, and at a fitted one elsewhere.
      assertThat(moved.sigma())
          .isCloseTo(plain.sigma(), withinPercentage(plain.model().equals("speckle") ? 5 : 1));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {-9999, 1e3, 65_535, 1e6, 1e29})
  void wildSamplesInMostPatchesAreNotTakenForNoise(double wild) {
    Frame noisy = SCENE.plusNoise(10, 1);
    ImageParameters found =
        noisy.map((b, x, y) -> x % 19 == 3 && y % 19 == 5 ? wild : noisy.get(b, x, y)).estimate("");

    assertThat(found.describe()).startsWith("white");
    assertThat(found.sigma(0)).isCloseTo(10, withinPercentage(10));
  }

  @Test
  void cleanFoliageLosesNoMoreInColourThanBandByBand() {
    Frame forest = Grounds.forest(256);
    Frame colour =
        Frame.of(256, 256, 4, (b, x, y) -> Math.rint((1 - 0.15 * b) * forest.get(0, x, y)));

    assertThat(colour.denoised("").rmse(colour)).isLessThan(1);
    assertThat(colour.denoised("--decorrelate off").rmse(colour)).isLessThan(1);
  }

  @Test
  void plainNoiseIsFoundForSureAndACleanSceneHasNothingWorthRemoving() {
    Frame noisy = SCENE.plusNoise(20, 1);
    ImageParameters found = noisy.estimate("");
    Certainty certainty = found.groups().get(0).certainty().orElseThrow();
    Frame clean = Grounds.forest(256);

    assertThat(certainty.most() / certainty.least()).isBetween(1.0, 1.2);
    assertThat(found.warnings()).isEmpty();
    assertThat(found.notes(noisy.traits())).isEmpty();
    assertThat(clean.estimate("").notes(clean.traits())).containsExactly("nothing worth removing");
  }

  @ParameterizedTest
  @CsvSource({"0.3, 0, may be texture", "0, 0.3, more noise than was found"})
  void aDoubtEitherWayIsOneWarningForAllItsBands(double harm, double miss, String words) {
    Frame noisy = Frame.scene(96, 96, 3).plusNoise(10, 1);
    ImageParameters sure = noisy.estimate("");
    Optional<Certainty> doubt = Optional.of(new Certainty(0.5, 2, 0.5, harm, miss));
    ImageParameters unsure =
        new ImageParameters(
            sure.phase(),
            sure.content(),
            sure.corrections(),
            sure.groups().stream().map(group -> group.withCertainty(doubt)).toList(),
            sure.solutions());

    assertThat(unsure.warnings()).singleElement().asString().startsWith("bands 1").contains(words);
  }

  @Test
  void everyPartOfTheModelIsSavedAndReadBack() {
    for (Frame noisy : List.of(falling(), Noises.speckle(Frame.scene(128, 128, 3), 2, 1))) {
      ImageParameters found = noisy.estimate("");

      assertThat(found.version()).isEqualTo(3);
      assertThat(ImageParameters.fromTree(found.toTree())).isEqualTo(found);
    }
  }
}
