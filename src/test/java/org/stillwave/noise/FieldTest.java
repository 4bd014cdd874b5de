package org.stillwave.noise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.moment.StandardDeviation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.stillwave.raster.SampleType;
import org.stillwave.testing.Frame;

/** Real files from many sensors, none of which the networks have seen. */
class FieldTest {
  private static Frame read(String name) {
    return Frame.shared("field/" + name).as(SampleType.FLOAT32);
  }

  private static double spread(Frame frame, Frame truth) {
    double[] samples = frame.samples();
    double[] right = truth.samples();
    Arrays.setAll(samples, i -> samples[i] - right[i]);
    return new StandardDeviation().evaluate(samples);
  }

  private static double errorLeft(String pattern, String options) {
    Frame noisy = read(pattern.replace("*", "noisy"));
    Frame truth = read(pattern.replace("*", "gt"));
    return spread(noisy.denoised(options), truth) / spread(noisy, truth);
  }

  @Test
  void realPairsLoseAsMuchErrorAsUnderABlurThatKnowsTheTruth() {
    Map<String, Double> limits =
        Map.of(
            "oct1_*.tif", 0.34,
            "oct10_*.tif", 0.30,
            "sidd_*.tif", 0.35,
            "cc_5dmark3_iso3200_2_*.png", 0.93,
            "cc_d800_iso3200_1_*.png", 0.80,
            "polyu_canon80d_*.jpg", 0.93,
            "polyu_sony_*.jpg", 0.93,
            "fmd_BPAE_R_*.tif", 0.64);
    double mean = 0;
    for (Map.Entry<String, Double> pair : limits.entrySet()) {
      double left = errorLeft("pairs/" + pair.getKey(), "");
      assertThat(left).as(pair.getKey()).isLessThanOrEqualTo(pair.getValue());
      mean += left / limits.size();
    }
    assertThat(mean).isLessThanOrEqualTo(0.57);
  }

  @ParameterizedTest
  @CsvSource({
    "counting, '', 0.2",
    "radar-negative, '', 0.35",
    "radar-negative, --noise speckle --levels 5, 0.35",
    "radar-negative-sea, '', 0.2",
    "radar-negative-sea, --noise speckle --levels 5, 0.2"
  })
  void otherNoiseGoes(String name, String options, double limit) {
    assertThat(errorLeft("cases/" + name + "_*.tif", options)).isLessThan(limit);
  }

  @ParameterizedTest
  @ValueSource(strings = {"capella_hh", "capella_hv", "envisat"})
  void singleLookRadarIsDespeckledAsPlainIntensity(String name) {
    Frame noisy = read("radar/" + name + ".tif");
    Frame result = noisy.denoised("");
    double[] before = noisy.samples();
    double[] after = result.samples();
    double median = Arrays.stream(before).sorted().toArray()[before.length / 2];

    assertThat(
            IntStream.range(0, before.length)
                .filter(i -> before[i] > median && Math.abs(after[i] / before[i] - 1) < 0.1)
                .count())
        .isLessThan(before.length / 10);
    assertThat(Arrays.stream(after).min().orElseThrow()).isNotNegative();
    assertThat(result.mean()).isCloseTo(noisy.mean(), withinPercentage(3));
  }

  @Test
  void aCleanForestIsLeftAlone() {
    Frame forest = read("clean/drone_forest.tif");

    assertThat(forest.denoised("").rmse(forest)).isLessThan(5);
  }
}
