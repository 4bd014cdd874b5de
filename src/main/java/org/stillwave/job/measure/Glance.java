package org.stillwave.job.measure;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.stillwave.raster.BandWindow;
import org.stillwave.raster.RasterSource;
import org.stillwave.raster.Rect;
import org.stillwave.raster.WindowCache;

/**
 * A few plain figures of the middle of a page, by which it is compared with pages of its size.
 *
 * @param roughness that of each band that was looked at
 * @param outline the coarse shapes of those bands, as a vector of length 1, or 0 if they have none
 */
@SuppressWarnings("ArrayRecordComponent") // Glances are never compared for equality.
record Glance(List<Roughness> roughness, float[] outline) {
  private static final int WIDEST = 512;
  private static final int MOST_BANDS = 4;

  /** The outline comes from the means of this many cells across and down. */
  private static final int CELLS = 16;

  private static final int CORNERS = (CELLS - 1) * (CELLS - 1);

  /**
   * The correlation of outlines from which pages show one scene. That of unrelated pages scatters
   * by 0.085 about 0, as measured on white noise, so this is four times what chance gives.
   */
  private static final double SAME_SCENE = 0.34;

  /** Looks at an even spread of those bands. */
  static Glance of(RasterSource page, List<Integer> bands) throws IOException {
    Rect all = page.traits().bounds();
    int left = Math.max(0, all.width() - WIDEST) / 2;
    int top = Math.max(0, all.height() - WIDEST) / 2;
    Rect middle = new Rect(left, top, left + WIDEST, top + WIDEST).intersect(all);
    int count = Math.min(MOST_BANDS, bands.size());
    List<Roughness> roughness = new ArrayList<>();
    double[] shapes = new double[count * CORNERS];
    try (WindowCache cache = new WindowCache(page, middle, middle)) {
      for (int i = 0; i < count; i++) {
        BandWindow window = cache.window(bands.get(i * bands.size() / count), middle);
        roughness.add(Roughness.of(window, middle));
        System.arraycopy(shapes(window, middle), 0, shapes, i * CORNERS, CORNERS);
      }
    }
    return new Glance(roughness, unit(shapes));
  }

  /**
   * The diagonal difference of the four cells round each corner. It is blind to the margins and the
   * lines of text that a book's sheets share. Its root keeps one bright spot from deciding.
   */
  private static double[] shapes(BandWindow window, Rect area) {
    double[][] sums = new double[CELLS][CELLS];
    int[][] counts = new int[CELLS][CELLS];
    for (int y = 0; y < area.height(); y++) {
      int row = y * CELLS / area.height();
      for (int x = 0; x < area.width(); x++) {
        if (window.isValid(area.x0() + x, area.y0() + y)) {
          int column = x * CELLS / area.width();
          sums[row][column] += window.get(area.x0() + x, area.y0() + y);
          counts[row][column]++;
        }
      }
    }
    double[] shapes = new double[CORNERS];
    for (int corner = 0; corner < CORNERS; corner++) {
      double diagonal = 0;
      for (int cell = 0; cell < 4; cell++) {
        int row = corner / (CELLS - 1) + cell / 2;
        int column = corner % (CELLS - 1) + cell % 2;
        diagonal += (cell / 2 == cell % 2 ? 1 : -1) * sums[row][column] / counts[row][column];
      }
      // A cell without a valid sample has no mean.
      shapes[corner] =
          Double.isFinite(diagonal) ? Math.copySign(Math.sqrt(Math.abs(diagonal)), diagonal) : 0;
    }
    return shapes;
  }

  private static float[] unit(double[] vector) {
    double squares = 0;
    for (double value : vector) {
      squares += value * value;
    }
    float[] unit = new float[vector.length];
    for (int i = 0; i < unit.length && squares > 0; i++) {
      unit[i] = (float) (vector[i] / Math.sqrt(squares));
    }
    return unit;
  }

  boolean showsSceneOf(Glance other) {
    double correlation = 0;
    for (int i = 0; i < outline.length; i++) {
      correlation += outline[i] * other.outline[i];
    }
    return correlation >= SAME_SCENE;
  }

  /** Whether any band has detail, by which its noise could be compared. */
  boolean hasDetail() {
    return roughness.stream().anyMatch(band -> band.blocks() > 0);
  }

  /** A figure that orders pages from the quietest to the noisiest. */
  double typicalRoughness() {
    return roughness.stream().mapToDouble(Roughness::typical).sum();
  }

  boolean clearlyDiffersFrom(Glance other) {
    return IntStream.range(0, roughness.size())
        .anyMatch(band -> roughness.get(band).clearlyDiffersFrom(other.roughness.get(band)));
  }
}
