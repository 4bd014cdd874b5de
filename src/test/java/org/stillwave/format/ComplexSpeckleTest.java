package org.stillwave.format;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.stillwave.cli.Cli;
import org.stillwave.raster.Raster;
import org.stillwave.testing.Pictures;
import org.stillwave.testing.Prerequisites;

/** Complex samples are speckle, whatever their pixels suggest. */
class ComplexSpeckleTest {
  private static final int SIDE = 128;
  private static final List<String> SPECKLE =
      List.of("--noise", "speckle", "--speckle-units", "intensity");

  @TempDir Path folder;
  private Path complex;

  /** The same intensities in a file of floats, which says nothing of them. */
  private Path plain;

  /** A strong steady echo on even ground, whose intensity looks like white noise on a constant. */
  @BeforeEach
  void writeEchoes() throws IOException {
    ByteBuffer samples = ByteBuffer.allocate(8 * SIDE * SIDE).order(ByteOrder.LITTLE_ENDIAN);
    Random random = new Random(1);
    while (samples.hasRemaining()) {
      samples.putFloat((float) (30 + random.nextGaussian()));
      samples.putFloat((float) random.nextGaussian());
    }
    complex = Files.createDirectory(folder.resolve("in")).resolve("complex.tif");
    Files.write(
        complex,
        new HandmadeTiff(SIDE, SIDE, samples.array())
            .with(Tag.BITS_PER_SAMPLE, 64)
            .with(Tag.SAMPLE_FORMAT, 6)
            .bytes());
    plain = Pictures.write(folder.resolve("in/plain.tif"), Pictures.read(complex).get(0));
  }

  private Raster denoised(Path input, Object... options) throws IOException {
    Path output = folder.resolve("out.tif");
    Cli.ok("denoise", input, "-o", output, "--overwrite", List.of(options));
    return Pictures.pixels(output);
  }

  @Test
  void autoIsSpeckleOfIntensityInOneTaskAndInTiles() throws IOException {
    Raster wanted = denoised(plain, SPECKLE);

    Pictures.assertSamePixels(denoised(complex), wanted);
    Pictures.assertSamePixels(denoised(complex, "--tile-size", 80), wanted);
  }

  @ParameterizedTest
  @ValueSource(strings = {"--noise white", "--sigma 60", "--speckle-units amplitude"})
  void whatTheUserSaysOfTheNoiseWins(String options) throws IOException {
    List<String> words = List.of(options.split(" "));

    Pictures.assertSamePixels(denoised(complex, words), denoised(plain, words));
  }

  @Test
  void complexAndPlainSamplesHavePoolsOfTheirOwnWhichAreSaved() throws IOException {
    Path params = folder.resolve("params.json");
    Cli.ok("estimate", folder.resolve("in"), "--pool", "collection", "-o", params);

    JsonNode pools = Cli.JSON.readTree(params.toFile()).get("pools");
    assertThat(pools.findValuesAsText("quantity")).containsExactly("coherent-intensity");
    Pictures.assertSamePixels(denoised(complex, "--params", params), denoised(complex));
    Pictures.assertSamePixels(denoised(plain, "--params", params), denoised(plain));
  }

  @Test
  void aSavedPoolThatNamesNoQuantityServesComplexSamplesToo() throws IOException {
    Path params = folder.resolve("params.json");
    Cli.ok("estimate", plain, "--pool", "collection", "-o", params);

    Pictures.assertSamePixels(denoised(complex, "--params", params), denoised(plain));
  }

  @Test
  void aSweepScoresWhatDenoiseWouldDo() {
    assertThat(sweptPsnr(complex)).isEqualTo(sweptPsnr(plain, SPECKLE));
    assertThat(sweptPsnr(complex)).isNotEqualTo(sweptPsnr(complex, "--noise", "white"));
  }

  /** The second column of the only row of the ranking. */
  private String sweptPsnr(Path input, Object... options) {
    Cli sweep =
        Cli.ok(
            List.of("sweep", input, "-o", folder.resolve("sweep"), "--overwrite"),
            List.of("--reference", plain, "--vary", "method=bayesshrink"),
            List.of(options));
    return sweep.out().lines().toList().get(2).strip().split(" +", -1)[1];
  }

  @ParameterizedTest
  @ValueSource(strings = {"capella_hh", "capella_hv", "envisat"})
  void realRadarIsSpeckle(String name) {
    Path input = Prerequisites.sharedData("field/radar/" + name + ".tif");

    assertThat(Cli.ok("estimate", input, "-o", folder.resolve("params.json")).out())
        .contains("speckle noise");
  }
}
