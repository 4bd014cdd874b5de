package org.stillwave.raster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class KernelsTest {
  @Property(tries = 60, seed = "2")
  void windowSumsMatchPlainLoops(
      @ForAll @IntRange(min = 1, max = 70) int width,
      @ForAll @IntRange(min = 2, max = 7) int radius) {
    Rect area = new Rect(-3, 5, width - 3, 9);
    Plane values = wholeNumbers(area.grow(radius));
    int[] windows = {3, 2 * radius + 1};
    try (Scratch scratch = Scratch.open()) {
      WindowSums sums = new WindowSums(values::copyRow, area, scratch, windows);
      for (int y = area.y0(); y < area.y1(); y++) {
        sums.moveTo(y);
        for (int i = 0; i < 2 * width; i++) {
          int x = area.x0() + i / 2;
          Rect window = new Rect(x, y, x + 1, y + 1).grow(windows[i % 2] / 2);
          assertThat(sums.sums(i % 2)[i / 2]).isEqualTo(sum(values, window));
        }
      }
    }
  }

  @Test
  void cosinesMatchTheirDefinitionAndInvert() {
    Plane signals = wholeNumbers(Rect.ofSize(5, 8));
    try (Scratch scratch = Scratch.open()) {
      float[][] rows = scratch.rows(8, 5);
      for (int i = 0; i < 8; i++) {
        signals.copyRow(i, signals.bounds(), rows[i]);
      }
      Cosines cosines = new Cosines(8, 5, scratch);
      cosines.forward(rows, rows, 5);
      for (int k = 0; k < 8; k++) {
        double expected = 0;
        for (int i = 0; i < 8; i++) {
          expected += signals.get(3, i) * Math.cos(Math.PI * k * (2 * i + 1) / 16);
        }
        assertThat((double) rows[k][3])
            .isCloseTo(expected / Math.sqrt(k == 0 ? 8 : 4), within(1e-4));
      }
      cosines.inverse(rows, rows, 5);
      for (int i = 0; i < 8; i++) {
        assertThat(rows[i][4]).isCloseTo(signals.get(4, i), within(1e-4f));
      }
    }
  }

  @Test
  void theVectorExponentialKeepsItsStatedAccuracy() {
    for (int step = -20; step <= 20; step++) {
      float[] row = {step / 4f};
      Rows.exp(row, row, 1);
      assertThat((double) row[0]).isCloseTo(Math.exp(step / 4.0), withinPercentage(0.02));
    }
  }

  private static Plane wholeNumbers(Rect bounds) {
    Random random = new Random(1);
    Plane plane = Plane.zeros(bounds);
    for (int y = bounds.y0(); y < bounds.y1(); y++) {
      for (int x = bounds.x0(); x < bounds.x1(); x++) {
        plane.set(x, y, (float) random.nextInt(100));
      }
    }
    return plane;
  }

  private static float sum(Plane plane, Rect area) {
    float sum = 0;
    for (int y = area.y0(); y < area.y1(); y++) {
      for (int x = area.x0(); x < area.x1(); x++) {
        sum += plane.get(x, y);
      }
    }
    return sum;
  }
}
