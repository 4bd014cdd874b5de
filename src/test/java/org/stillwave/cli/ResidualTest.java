package org.stillwave.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.stillwave.testing.Frame;
import org.stillwave.testing.Pictures;

class ResidualTest {
  private static final Path SCENE = Path.of("sample-data/scene-noisy.tif");

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(ints = {200, 4096})
  void theResidualIsTheInputLessTheOutputAndNanAtNodata(int tile) {
    Frame input = Frame.read(SCENE);
    double nodata = input.get(0, 5, 5);
    Path output = folder.resolve("out.tif");
    Path removed = folder.resolve("removed.tif");
    Cli.ok(
        "denoise",
        SCENE,
        "-o",
        output,
        "--residual",
        removed,
        "--nodata",
        nodata,
        "--tile-size",
        tile);
    Frame result = Frame.read(output);
    Frame expected =
        input.map(
            (b, x, y) ->
                input.get(b, x, y) == nodata
                    ? Double.NaN
                    : input.get(b, x, y) - result.get(b, x, y));
    assertThat(Frame.read(removed).raster().bytes(0)).isEqualTo(expected.raster().bytes(0));
    assertThat(result.rmse(input)).isGreaterThan(1000);
  }

  @Test
  void aResidualFolderInsideTheInputsIsNotReadByARerun() throws IOException {
    Files.copy(SCENE, folder.resolve("a.tif"));
    Object[] command = {
      "denoise", folder, "-o", folder.resolve("out"), "--residual", folder.resolve("removed")
    };
    Cli.ok(command);
    assertThat(Cli.ok(command).out()).startsWith("1 current");
    assertThat(Pictures.filesIn(folder.resolve("removed"))).containsExactly("a.tif");
  }

  @Test
  void aResidualNeverReplacesTheOutputOrTheInput() throws IOException {
    Path input = Files.copy(SCENE, folder.resolve("a.tif"));
    Path out = folder.resolve("out");
    assertThat(
            Cli.run("denoise", input, "-o", out, "--residual", out.resolve("a.tif")).complaint(2))
        .contains("would replace an output");
    assertThat(
            Cli.run("denoise", input, "-o", out, "--residual", input, "--overwrite")
                .expect(1)
                .err())
        .contains("is an input");
    assertThat(input).hasSameBinaryContentAs(SCENE);
  }
}
