package org.stillwave.stats;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.stillwave.raster.Rect;

/**
 * Gathers the {@link Similarity} of one tile from the rows of its window, band after band. NaN
 * marks an invalid sample, and spreads to every SSIM window over it.
 */
final class SimilarityTally {
  static final int RADIUS = 5;

  private static final int SIDE = 2 * RADIUS + 1;
  private static final double[] WEIGHTS = gaussian(1.5);

  /** The local means that SSIM needs: of x, of y, of x^2 + y^2 and of xy. */
  private static final int MOMENTS = 4;

  private final Rect window;
  private final Rect tile;
  private final double c1;
  private final double c2;

  /** For each moment its last rows, in a ring. */
  private final double[][][] recent;

  /** For each moment a row that has been smoothed down the columns. */
  private final double[][] smoothed;

  private final SimilaritySum squaredError = new SimilaritySum();
  private final SimilaritySum squaredSignal = new SimilaritySum();
  private final SimilaritySum ssim = new SimilaritySum();

  SimilarityTally(Rect window, Rect tile, double peak) {
    this.window = window;
    this.tile = tile;
    c1 = (0.01 * peak) * (0.01 * peak);
    c2 = (0.03 * peak) * (0.03 * peak);
    recent = new double[MOMENTS][SIDE][window.width()];
    smoothed = new double[MOMENTS][window.width()];
  }

  private static double[] gaussian(double sigma) {
    double[] bell =
        IntStream.rangeClosed(-RADIUS, RADIUS)
            .mapToDouble(offset -> StrictMath.exp(-0.5 * offset * offset / (sigma * sigma)))
            .toArray();
    double sum = Arrays.stream(bell).sum();
    return Arrays.stream(bell).map(weight -> weight / sum).toArray();
  }

  void addRow(int y, double[] reference, double[] image) {
    if (y >= tile.y0() && y < tile.y1()) {
      for (int i = tile.x0() - window.x0(); i < tile.x1() - window.x0(); i++) {
        double error = image[i] - reference[i];
        if (!Double.isNaN(error)) {
          squaredError.add(error * error);
          squaredSignal.add(reference[i] * reference[i]);
        }
      }
    }
    remember(y % SIDE, reference, image);
    // The window is the tile and a radius more, so each SSIM window inside it is the tile's own.
    if (y - window.y0() >= SIDE - 1) {
      for (int moment = 0; moment < MOMENTS; moment++) {
        smoothColumns(recent[moment], y - RADIUS, smoothed[moment]);
      }
      addWindows();
    }
  }

  private void remember(int slot, double[] reference, double[] image) {
    System.arraycopy(reference, 0, recent[0][slot], 0, reference.length);
    System.arraycopy(image, 0, recent[1][slot], 0, image.length);
    double[] squares = recent[2][slot];
    double[] products = recent[3][slot];
    for (int i = 0; i < reference.length; i++) {
      squares[i] = reference[i] * reference[i] + image[i] * image[i];
      products[i] = reference[i] * image[i];
    }
  }

  private static void smoothColumns(double[][] ring, int centre, double[] out) {
    double[] middle = ring[centre % SIDE];
    for (int i = 0; i < out.length; i++) {
      out[i] = WEIGHTS[RADIUS] * middle[i];
    }
    for (int offset = 1; offset <= RADIUS; offset++) {
      double[] above = ring[(centre - offset) % SIDE];
      double[] below = ring[(centre + offset) % SIDE];
      double weight = WEIGHTS[RADIUS + offset];
      for (int i = 0; i < out.length; i++) {
        out[i] += weight * (above[i] + below[i]);
      }
    }
  }

  private void addWindows() {
    for (int i = RADIUS; i < window.width() - RADIUS; i++) {
      double meanX = smoothRow(smoothed[0], i);
      double meanY = smoothRow(smoothed[1], i);
      double meanSquares = meanX * meanX + meanY * meanY;
      double variances = smoothRow(smoothed[2], i) - meanSquares;
      double covariance = smoothRow(smoothed[3], i) - meanX * meanY;
      double value =
          (2 * meanX * meanY + c1)
              * (2 * covariance + c2)
              / ((meanSquares + c1) * (variances + c2));
      if (Double.isFinite(value)) {
        ssim.add(value);
      }
    }
  }

  private static double smoothRow(double[] row, int centre) {
    double sum = WEIGHTS[RADIUS] * row[centre];
    for (int offset = 1; offset <= RADIUS; offset++) {
      sum += WEIGHTS[RADIUS + offset] * (row[centre - offset] + row[centre + offset]);
    }
    return sum;
  }

  Similarity result() {
    return new Similarity(
        squaredError.count(), squaredError.sum(), squaredSignal.sum(), ssim.count(), ssim.sum());
  }
}
