package org.stillwave.correction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;
import static org.stillwave.raster.SampleType.UINT8;

import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.stillwave.testing.Frame;

/** Lines of text are not stripes, and stripes on a page still are. */
class LetteringTest {
  private static final int SIDE = 384;

  /** Random letters of stems and bars, with 1 for ink. Lines are 1.7 letters' heights apart. */
  private static Frame letters(int height, boolean monospaced) {
    Random random = new Random(height);
    boolean[][] ink = new boolean[SIDE][SIDE];
    int pen = 1 + height / 8;
    for (int top = 2 * height; top < SIDE - 2 * height; top += 17 * height / 10) {
      for (int left = 12, width = 0; left < SIDE - 2 * height; left += width + pen + 1) {
        width = monospaced ? 2 * height / 3 : height / 3 + random.nextInt(height / 2 + 1);
        int strokes = random.nextInt(6) == 0 ? 0 : 1 + random.nextInt(31);
        int ascender = random.nextInt(3) == 0 ? height / 3 : 0;
        for (int y = -ascender; y < height; y++) {
          for (int x = 0; x < width; x++) {
            boolean[] on = {
              x < pen,
              y >= 0 && x >= width - pen,
              y >= 0 && y < pen,
              y >= height / 2 && y < height / 2 + pen,
              y >= height - pen
            };
            for (int stroke = 0; stroke < on.length; stroke++) {
              ink[top + y][left + x] |= on[stroke] && (strokes >> stroke & 1) == 1;
            }
          }
        }
      }
    }
    return Frame.of(SIDE, SIDE, 1, (b, x, y) -> ink[y][x] ? 1 : 0);
  }

  /** As a scanner sees them: blurred by the weights 1, 2, 1 each way. */
  private static Frame scanned(Frame letters, double paper, double ink) {
    return letters.map(
        (b, x, y) -> {
          double cover = 0;
          for (int dy = -1; dy <= 1; dy++) {
            for (int dx = -1; dx <= 1; dx++) {
              double weight = (2 - Math.abs(dx)) * (2 - Math.abs(dy)) / 16.0;
              cover +=
                  weight * letters.get(0, Math.floorMod(x + dx, SIDE), Math.floorMod(y + dy, SIDE));
            }
          }
          return paper + (ink - paper) * cover;
        });
  }

  static Stream<Named<Frame>> pages() {
    Frame small = letters(7, false);
    Frame large = letters(14, false);
    Frame noisy = scanned(small, 220, 30).plusNoise(3, 1);
    return Stream.of(
        named("sharp", small.map((b, x, y) -> 230 - 200 * small.get(0, x, y))),
        named("white paper", scanned(small, 255, 0).as(UINT8)),
        named("clipped paper", scanned(large, 260, 30).plusNoise(4, 1).as(UINT8)),
        named("noisy", noisy),
        named("very noisy", scanned(small, 220, 30).plusNoise(20, 1)),
        named("faint", scanned(small, 200, 140).plusNoise(6, 1)),
        named("light on dark", scanned(small, 30, 220).plusNoise(3, 1)),
        named("on its side", noisy.map((b, x, y) -> noisy.get(0, y, x))),
        named("typewritten", scanned(letters(9, true), 220, 30).plusNoise(3, 1)));
  }

  @ParameterizedTest
  @MethodSource("pages")
  void aPageGetsNoAdviceToDestripeAndIsNotDestriped(Frame page) {
    assertThat(page.estimate("--bands 1").corrections().hints())
        .doesNotContain(Hint.ROW_STRIPES, Hint.COLUMN_STRIPES);
    assertThat(page.estimate("--bands 1 --destripe auto").corrections().stripes()).isEmpty();
  }

  @Test
  void theReferencePageGetsNoHintAndNoChange() {
    Frame page = Frame.shared("field/clean/text_page.jpg");
    assertThat(page.estimate("").corrections().hints()).isEmpty();
    assertThat(page.denoised("--destripe auto --strength 0").samples()).isEqualTo(page.samples());
  }

  @Test
  void aScannersStreaksAcrossTheLinesGo() {
    Frame clean = scanned(letters(14, false), 220, 30);
    double[] offsets = new Random(1).doubles(SIDE, -10, 10).toArray();
    Frame streaked = clean.map((b, x, y) -> clean.get(0, x, y) + offsets[x]).plusNoise(2, 1);

    assertThat(streaked.estimate("").corrections().hints()).containsExactly(Hint.COLUMN_STRIPES);
    assertThat(streaked.denoised("--destripe auto --strength 0").rmse(clean))
        .isLessThan(0.6 * streaked.rmse(clean));
  }

  @Test
  void stripesAlongTheLinesAreStillFound() {
    Frame clean = scanned(letters(14, false), 220, 30);
    double[] offsets = new Random(1).doubles(SIDE, -15, 15).toArray();
    Frame striped = clean.map((b, x, y) -> clean.get(0, x, y) + offsets[y]).plusNoise(2, 1);

    assertThat(striped.estimate("--destripe auto").corrections().stripes())
        .extracting(Stripes::along)
        .containsExactly(Stripes.Along.ROWS);
  }

  @Test
  void detectorsOfUnequalNoiseAndGainAreNotTakenForText() {
    Random random = new Random(2);
    double[] sigmas = random.doubles(SIDE, 3, 12).toArray();
    double[] gains = random.doubles(SIDE, 0.9, 1.1).toArray();
    Frame scene = Frame.scene(SIDE, SIDE, 1);
    Frame striped =
        scene.map((b, x, y) -> gains[x] * scene.get(0, x, y) + sigmas[x] * random.nextGaussian());

    assertThat(striped.estimate("--destripe auto").corrections().stripes())
        .extracting(Stripes::along)
        .containsExactly(Stripes.Along.COLUMNS);
  }
}
