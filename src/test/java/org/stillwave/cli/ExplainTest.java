package org.stillwave.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExplainTest {
  private static final Path SCENE = Path.of("sample-data/scene-noisy.tif");

  @TempDir Path folder;

  @Test
  void explainGivesEachPartOfTheModelInPlaceOfTheJson() {
    assertThat(Cli.ok("estimate", SCENE, "--explain").out())
        .startsWith("scene-noisy.tif")
        .contains("band 1: white noise", "by level:", "by frequency:", "by place:", "is likely")
        .doesNotContain("{");
  }

  @Test
  void explainStillWritesTheFileThatIsAskedFor() throws IOException {
    Path file = folder.resolve("scene.json");

    assertThat(Cli.ok("estimate", SCENE, "--explain", "--sigma", 9, "-o", file).out())
        .contains("white noise, sigma 9", "certainty:    not known");
    assertThat(Files.readString(file)).contains("stillwave-parameters");
  }
}
