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

  /** A row of one moment that has been smoothed down the columns. */
  private final double[] smoothed;

  /** For each moment the means of a row of windows, from the leftmost. */
  private final double[][] means;

  /** Copies of a row, moved so that a loop needs one index, which lets the JIT vectorise it. */
  private final double[] left;

  private final double[] right;

  private final SimilaritySum squaredError = new SimilaritySum();
  private final SimilaritySum squaredSignal = new SimilaritySum();
  private final SimilaritySum ssim = new SimilaritySum();

  SimilarityTally(Rect window, Rect tile, double peak) {
    this.window = window;
    this.tile = tile;
    c1 = (0.01 * peak) * (0.01 * peak);
    c2 = (0.03 * peak) * (0.03 * peak);
    recent = new double[MOMENTS][SIDE][window.width()];
    smoothed = new double[window.width()];
    int windows = Math.max(0, window.width() - 2 * RADIUS);
    means = new double[MOMENTS][windows];
    left = new double[windows];
    right = new double[windows];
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
    if (y - window.y0() >= SIDE - 1 && left.length > 0) {
      for (int moment = 0; moment < MOMENTS; moment++) {
        smoothColumns(recent[moment], y - RADIUS, smoothed);
        smoothRow(smoothed, means[moment]);
      }
      addWindows();
    }
  }

  private void remember(int slot, double[] reference, double[] image) {
    System.arraycopy(reference, 0, recent[0][slot], 0, reference.length);
    System.arraycopy(image, 0, recent[1][slot], 0, image.length);
    productsAndSquares(reference, image, recent[3][slot], recent[2][slot]);
  }

  private static void smoothColumns(double[][] ring, int centre, double[] out) {
    scale(ring[centre % SIDE], WEIGHTS[RADIUS], out);
    for (int offset = 1; offset <= RADIUS; offset++) {
      double[] above = ring[(centre - offset) % SIDE];
      addPair(above, ring[(centre + offset) % SIDE], WEIGHTS[RADIUS + offset], out);
    }
  }

  private void smoothRow(double[] row, double[] out) {
    System.arraycopy(row, RADIUS, left, 0, out.length);
    scale(left, WEIGHTS[RADIUS], out);
    for (int offset = 1; offset <= RADIUS; offset++) {
      System.arraycopy(row, RADIUS - offset, left, 0, out.length);
      System.arraycopy(row, RADIUS + offset, right, 0, out.length);
      addPair(left, right, WEIGHTS[RADIUS + offset], out);
    }
  }

  private static void scale(double[] row, double weight, double[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = weight * row[i];
    }
  }

  private static void addPair(double[] one, double[] other, double weight, double[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] += weight * (one[i] + other[i]);
    }
  }

  /** In several small loops, which the JIT vectorises where it would not one large one. */
  private void addWindows() {
    double[] products = left;
    double[] squares = right;
    productsAndSquares(means[0], means[1], products, squares);
    ratios(means[3], products, means[2], squares);
    for (double value : means[3]) {
      if (Double.isFinite(value)) {
        ssim.add(value);
      }
    }
  }

  private static void productsAndSquares(
      double[] x, double[] y, double[] products, double[] squares) {
    for (int i = 0; i < products.length; i++) {
      double a = x[i];
      double b = y[i];
      products[i] = a * b;
      squares[i] = a * a + b * b;
    }
  }

  /** Replaces each window's mean product by its SSIM. */
  private void ratios(
      double[] meanProducts, double[] products, double[] meanSquares, double[] squares) {
    double first = c1;
    double second = c2;
    for (int i = 0; i < products.length; i++) {
      double above = (2 * products[i] + first) * (2 * (meanProducts[i] - products[i]) + second);
      meanProducts[i] = above / ((squares[i] + first) * (meanSquares[i] - squares[i] + second));
    }
  }

  Similarity result() {
    return new Similarity(
        squaredError.count(), squaredError.sum(), squaredSignal.sum(), ssim.count(), ssim.sum());
  }
}
