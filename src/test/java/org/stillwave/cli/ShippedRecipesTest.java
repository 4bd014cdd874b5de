package org.stillwave.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.stillwave.testing.Frame;

class ShippedRecipesTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"fast", "best", "optical", "radar", "scan", "microscopy"})
  void everyShippedRecipeRemovesNoise(String name) {
    Path output = folder.resolve("out.tif");
    Cli.ok(
        "denoise",
        "sample-data/page-noisy.png",
        "-o",
        output,
        "--config",
        "conf/" + name + ".properties");
    Frame clean = Frame.read(Path.of("sample-data/page-clean.png"));
    assertThat(Frame.read(output).rmse(clean))
        .isLessThan(0.8 * Frame.read(Path.of("sample-data/page-noisy.png")).rmse(clean));
  }
}
