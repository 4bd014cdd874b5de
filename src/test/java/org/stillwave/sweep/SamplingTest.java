package org.stillwave.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.stillwave.testing.Pictures;

class SamplingTest {
  private static final List<String> TRIAL =
      List.of(
          "--vary",
          "method=bayesshrink,lawmap",
          "--transform",
          "dwt",
          "--wavelet",
          "db2",
          "--levels",
          "2");

  @TempDir Path folder;

  /** Errors in units of their stated standard error have a mean square of about one. */
  private static void assertCalibrated(List<Double> scores) {
    assertThat(Math.sqrt(scores.stream().mapToDouble(z -> z * z).average().orElseThrow()))
        .isBetween(0.4, 1.7);
  }

  @Test
  void theStatedErrorOfASampleOfTilesIsAboutItsRealError() throws IOException {
    List<Object> options =
        List.of(
            "sample-data/page-noisy.png",
            "--reference",
            "sample-data/page-clean.png",
            TRIAL,
            "--noise",
            "white");
    Swept all = Swept.ok(folder.resolve("all"), options);
    List<Double> ofMse = new ArrayList<>();
    List<Double> ofLead = new ArrayList<>();

    for (int seed = 0; seed < 8; seed++) {
      Swept part =
          Swept.ok(
              folder.resolve("part"),
              options,
              "--sample",
              "20%",
              "--tile-size",
              56,
              "--seed",
              seed);
      assertThat(part.numbers("sampled")).containsOnly(0.2);
      ofMse.add(
          (part.numbers("mse").get(0) - all.numbers("mse").get(0))
              / part.numbers("mse_standard_error").get(0));
      JsonNode second = part.json().at("/ranking/1");
      ofLead.add(
          (second.get("behind").asDouble() - all.json().at("/ranking/1/behind").asDouble())
              / second.get("behind_standard_error").asDouble());
    }

    assertThat(all.numbers("mse_standard_error")).containsOnly(0.0);
    assertCalibrated(ofMse);
    assertCalibrated(ofLead);
  }

  @Test
  void smallImagesAreSampledWholeAndTheErrorComesFromTheirDifferences() throws IOException {
    Path inputs = folder.resolve("in");
    for (int i = 0; i < 40; i++) {
      Pictures.write(inputs.resolve(i + ".tif"), Pictures.noisy(48, 40, 100 + 17 * i % 40 * 10, i));
    }
    double all =
        Swept.ok(folder.resolve("all"), inputs, TRIAL)
            .json()
            .at("/ranking/0/estimated_psnr")
            .asDouble();
    List<Double> scores = new ArrayList<>();

    for (int seed = 0; seed < 8; seed++) {
      Swept part =
          Swept.ok(folder.resolve("part"), inputs, TRIAL, "--sample", 0.25, "--seed", seed);
      assertThat(Set.copyOf(part.texts("image"))).hasSize(10);
      JsonNode best = part.json().at("/ranking/0");
      scores.add(
          (best.get("estimated_psnr").asDouble() - all) / best.get("standard_error").asDouble());
    }

    assertCalibrated(scores);
  }
}
