package org.stillwave.noise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.stillwave.raster.Coverage;
import org.stillwave.raster.Plane;
import org.stillwave.raster.Rect;
import org.stillwave.raster.Rows;
import org.stillwave.raster.Scratch;
import org.stillwave.raster.SeparableFilter;

/**
 * Scales an estimate so that its local mean is the noisy image's. Denoising through a curved map
 * shifts the mean, by an amount that a formula gives only if the noise model is exact; this needs
 * no model. Means are taken over about 32 pixels, from cells anchored at the image's origin.
 */
public final class LocalMean {
  private static final int SHIFT = 3;
  private static final int CELL = 1 << SHIFT;
  private static final float[] SMOOTH = {1 / 9f, 2 / 9f, 3 / 9f, 2 / 9f, 1 / 9f};
  private static final float MOST = 4;

  private record BrightPixel(int x, int y, float value) {}

  private LocalMean() {}

  /** The pixels that decide the correction of an area, before they are cut to the image. */
  public static Rect input(Rect area) {
    return area.coarser(SHIFT).grow(1 + SMOOTH.length / 2).finer(SHIFT);
  }

  /**
   * Corrects an area of the estimate in place.
   *
   * @param noisy covers {@link #input} cut to the image, as the estimate and the coverage do; it is
   *     overwritten
   * @param targetRatio see {@link Stabiliser#targetRatio}; targets stay out of the means
   */
  public static void restore(
      Plane noisy, Plane estimate, Coverage coverage, Rect area, double targetRatio) {
    List<BrightPixel> targets =
        Double.isFinite(targetRatio)
            ? takeTargets(noisy, estimate, (float) targetRatio)
            : List.of();
    try (Scratch scratch = Scratch.open()) {
      Rect cells = area.coarser(SHIFT).grow(1);
      Plane gains = smoothedSums(noisy, coverage, cells, scratch);
      Plane estimated = smoothedSums(estimate, coverage, cells, scratch);
      for (int y = cells.y0(); y < cells.y1(); y++) {
        for (int x = cells.x0(); x < cells.x1(); x++) {
          float gain = gains.get(x, y) / estimated.get(x, y);
          gains.set(x, y, gain > 0 ? Math.max(1 / MOST, Math.min(MOST, gain)) : 1);
        }
      }
      multiply(estimate, gains, area, scratch);
    }
    targets.forEach(target -> estimate.set(target.x, target.y, target.value));
  }

  /** Finds the targets, and leaves zeros in their place. */
  private static List<BrightPixel> takeTargets(Plane noisy, Plane estimate, float ratio) {
    List<BrightPixel> targets = new ArrayList<>();
    Rect bounds = noisy.bounds();
    for (int y = bounds.y0(); y < bounds.y1(); y++) {
      float[] seen = noisy.row(y);
      float[] estimated = estimate.row(y);
      for (int i = 0; i < bounds.width(); i++) {
        if (seen[i] > ratio * estimated[i]) {
          targets.add(new BrightPixel(bounds.x0() + i, y, seen[i]));
          seen[i] = 0;
          estimated[i] = 0;
        }
      }
    }
    return targets;
  }

  private static Plane smoothedSums(Plane plane, Coverage coverage, Rect cells, Scratch scratch) {
    Plane sums = Plane.zeros(cells.grow(SMOOTH.length / 2));
    Rect bounds = plane.bounds();
    float[] row = scratch.row(bounds.width());
    for (int y = bounds.y0(); y < bounds.y1(); y++) {
      plane.copyRow(y, bounds, row);
      coverage.sparedRuns(y, (from, to) -> Arrays.fill(row, from, to, 0));
      float[] into = sums.row(y >> SHIFT);
      for (int x = bounds.x0(); x < bounds.x1(); x++) {
        into[(x >> SHIFT) - sums.bounds().x0()] += row[x - bounds.x0()];
      }
    }
    return SeparableFilter.apply(sums, SMOOTH, SMOOTH, cells, scratch);
  }

  /** Multiplies by gains that are interpolated between the centres of the cells. */
  private static void multiply(Plane estimate, Plane gains, Rect area, Scratch scratch) {
    Rect cells = gains.bounds();
    float[] line = scratch.row(cells.width());
    for (int y = area.y0(); y < area.y1(); y++) {
      int above = (y - CELL / 2) >> SHIFT;
      float down = fraction(y);
      Rows.mix(1 - down, gains.row(above), down, gains.row(above + 1), line, cells.width());
      float[] row = estimate.row(y);
      for (int x = area.x0(); x < area.x1(); x++) {
        int left = ((x - CELL / 2) >> SHIFT) - cells.x0();
        row[x - estimate.bounds().x0()] *= line[left] + fraction(x) * (line[left + 1] - line[left]);
      }
    }
  }

  private static float fraction(int position) {
    return (((position - CELL / 2) & (CELL - 1)) + 0.5f) / CELL;
  }
}
