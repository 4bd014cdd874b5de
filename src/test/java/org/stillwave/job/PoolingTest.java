package org.stillwave.job;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.stillwave.cli.Cli;
import org.stillwave.raster.ImageTraits;
import org.stillwave.raster.SampleType;
import org.stillwave.testing.Pictures;

/** Parameters that are pooled over a collection, or saved and applied later. */
class PoolingTest {
  private static final List<String> POOLED = List.of("--pool", "collection", "--transform", "dwt");
  private static final String SIGMA = "/pages/0/parameters/bands/0/sigma";

  @TempDir Path folder;
  private Path in;
  private Path out;

  @BeforeEach
  void writeScenes() throws IOException {
    in = folder.resolve("in");
    out = folder.resolve("out");
    Pictures.write(in.resolve("calm.tif"), Pictures.noisy(200, 150, 200, 1));
    Pictures.write(in.resolve("rough.png"), Pictures.noisy(200, 150, 400, 2));
  }

  private JsonNode record(int status, Object... options) throws IOException {
    Path record = folder.resolve("run.json");
    Cli.run("denoise", in, "-o", out, "--report", record, List.of(options)).expect(status);
    return Cli.JSON.readTree(record.toFile());
  }

  @Test
  void scenesOfOneKindShareParametersWithTheNoiseOfTheQuietest() throws IOException {
    Pictures.write(
        in.resolve("scan.tif"), Pictures.noisy(ImageTraits.of(99, 99, 1, SampleType.UINT8), 10, 3));

    JsonNode images = record(0, POOLED).get("images");

    assertThat(images.at("/0/pages/0/parameters")).isEqualTo(images.at("/1/pages/0/parameters"));
    assertThat(images.at("/0" + SIGMA).asDouble()).isBetween(190.0, 215.0);
    assertThat(images.at("/2" + SIGMA).asDouble()).isBetween(9.0, 12.0);
  }

  @Test
  void pooledParametersDoNotDependOnTheTilingNorOnAnImageThatFailsHalfway() throws IOException {
    String expected = Cli.ok("estimate", in, POOLED).out();
    Path rotten = Pictures.write(in.resolve("a-rotten.tif"), Pictures.noisy(1200, 64, 900, 3));
    byte[] bytes = Files.readAllBytes(rotten);
    Arrays.fill(bytes, bytes.length - 2000, bytes.length - 1000, (byte) 0x55);
    Files.write(rotten, bytes);

    assertThat(Cli.run("estimate", in, POOLED, "--tile-size", 96).expect(1).out())
        .isEqualTo(expected);
  }

  @Test
  void aPoolIsCurrentUntilAnySceneJoinsIt() throws IOException {
    record(0, POOLED);
    JsonNode rerun = record(0, POOLED);
    assertThat(rerun.at("/totals/current").asInt()).isEqualTo(2);
    assertThat(rerun.get("stages").findValuesAsText("name")).containsExactly("read headers");

    Pictures.small(in.resolve("late.tif"), 4);
    assertThat(record(0, POOLED).at("/totals/written").asInt()).isEqualTo(3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"image", "collection"})
  void savedParametersGiveTheSamePixelsWithoutMeasuring(String pool) throws IOException {
    Path params = folder.resolve("params.json");
    Path direct = folder.resolve("direct");
    Cli.ok("estimate", in, "-o", params, "--pool", pool, "--levels", 3);
    Cli.ok("denoise", in, "-o", direct, "--pool", pool, "--levels", 3);

    JsonNode run = record(0, "--params", params, "--tile-size", 128);

    assertThat(run.get("stages").findValuesAsText("name"))
        .contains("apply")
        .doesNotContain("measure");
    for (String name : List.of("calm.tif", "rough.tif")) {
      Pictures.assertSamePixels(
          Pictures.pixels(out.resolve(name)), Pictures.pixels(direct.resolve(name)));
    }
  }

  @Test
  void theParametersOfOneImageServeAllAndAnEditToThemRedoesTheOutputs() throws IOException {
    Path params = folder.resolve("params.json");
    Cli.ok("estimate", in.resolve("calm.tif"), "-o", params);
    JsonNode saved = Cli.JSON.readTree(params.toFile());
    assertThat(saved.at("/images/0/pages/0/bands/0/subbands/0").fieldNames())
        .toIterable()
        .contains("threshold", "window", "risk");

    assertThat(record(0, "--params", params).at("/images/1/pages/0/parameters"))
        .isEqualTo(saved.at("/images/0/pages/0"));
    assertThat(record(0, "--params", params).at("/totals/current").asInt()).isEqualTo(2);

    Files.writeString(
        params,
        Files.readString(params).replaceFirst("\"threshold\": [^,\n]+", "\"threshold\": 7"));
    assertThat(record(0, "--params", params).at("/totals/written").asInt()).isEqualTo(2);
  }

  @Test
  void anImageThatTheSavedParametersDoNotCoverFails() throws IOException {
    Path params = folder.resolve("params.json");
    Cli.ok("estimate", in, "-o", params);
    Pictures.small(in.resolve("late.tif"), 4);

    JsonNode run = record(1, "--params", params);

    assertThat(run.at("/images/0/error").asText()).contains("has nothing for", "late.tif");
    assertThat(run.at("/totals/written").asInt()).isEqualTo(2);
  }

  @Test
  void parametersFromAnotherRecipeOrFormatVersionAreRefused() throws IOException {
    Path params = folder.resolve("params.json");
    Cli.ok("estimate", in, "-o", params, "--levels", 3);
    List<Object> denoise = List.of("denoise", in, "-o", out, "--params", params);

    assertThat(Cli.run(denoise, "--levels", 2).complaint(2))
        .contains("was estimated with", "--levels 3");
    String text = Files.readString(params);
    Files.writeString(params, text.replace("\"version\": 3", "\"version\": 4"));
    assertThat(Cli.run(denoise).complaint(2)).contains("version 4");
    Files.writeString(params, text.substring(0, text.length() / 2));
    assertThat(Cli.run(denoise).complaint(2)).contains("not valid JSON at line");
  }
}
