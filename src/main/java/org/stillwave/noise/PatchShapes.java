package org.stillwave.noise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.stillwave.raster.Rows;
import org.stillwave.raster.Scratch;
import org.stillwave.raster.WeightedSum;

/**
 * What tells the shapes in a patch from noise of the same spectrum. Noise is symmetric, has light
 * tails, runs in no direction and is as strong all over the patch; edges and texture are not. Each
 * figure lies between -1 and 1, and depends neither on the patch's offset nor on its scale.
 *
 * <p>A <em>field</em> is a square of values, with a row for each that holds it for every patch.
 */
final class PatchShapes {
  static final int COUNT = 22;

  /** The figure that is one over the root of the pixels' kurtosis. */
  static final int LIGHT_TAILS = 1;

  /** Keeps a ratio finite. Patches have a range of 1, so it is far under any energy that counts. */
  private static final double TINY = 1e-20;

  /** Of a row: the number of patches. */
  private final int length;

  private final Scratch scratch;
  private final WeightedSum sum = new WeightedSum();
  private final List<float[]> figures = new ArrayList<>();

  private PatchShapes(int length, Scratch scratch) {
    this.length = length;
    this.scratch = scratch;
  }

  /** By figure and patch, for patches that have a mean of 0 and a range of 1. */
  static List<float[]> of(Patches patches) {
    try (Scratch scratch = Scratch.open()) {
      PatchShapes shapes = new PatchShapes(patches.count(), scratch);
      shapes.measure(patches.rows());
      return shapes.figures;
    }
  }

  private void measure(float[][] pixels) {
    float[][] halved = blocks(pixels, 2, 1, 1, 1);
    addTails(pixels);
    addTails(laplacian(pixels, 1));
    addTails(laplacian(pixels, 2));
    addTails(laplacian(halved, 1));
    float[][] fine = addSlopes(blocks(pixels, 2, -1, 1, -1), blocks(pixels, 2, 1, -1, -1));
    float[][] coarse = addSlopes(blocks(halved, 1, -1, 1, -1), blocks(halved, 1, 1, -1, -1));
    float[][] finest = blocks(pixels, 2, -1, -1, 1);
    for (float[] row : finest) {
      Rows.abs(row, row, length);
    }
    float[][] sixteenths = blocks(fine, 2, 1, 1, 1);
    addEvenness(sixteenths);
    addEvenness(blocks(sixteenths, 2, 1, 1, 1));
    addEvenness(blocks(blocks(finest, 2, 1, 1, 1), 2, 1, 1, 1));
    addCorrelation(fine, halved);
    addCorrelation(fine, finest);
    addCorrelation(blocks(fine, 1, 1, 1, 1), coarse);
    addCorrelation(blocks(finest, 1, 1, 1, 1), coarse);
  }

  /** The skewness and the kurtosis, in forms that are bounded. */
  private void addTails(float[][] field) {
    float[] mean = mean(field);
    float[] second = zeros();
    float[] third = zeros();
    float[] fourth = zeros();
    float[] value = scratch.row(length);
    float[] square = scratch.row(length);
    for (float[] row : field) {
      Rows.subtract(row, mean, value, length);
      Rows.multiply(value, value, square, length);
      Rows.add(second, square, second, length);
      Rows.addProduct(square, value, third, length);
      Rows.addProduct(square, square, fourth, length);
    }
    add(i -> third[i] / Math.sqrt((double) second[i] * fourth[i] + TINY * TINY));
    add(i -> second[i] / Math.sqrt((double) field.length * fourth[i] + TINY * TINY));
  }

  /** How much the slopes share a direction, and how alike their sizes are. Returns those sizes. */
  private float[][] addSlopes(float[][] across, float[][] down) {
    float[] xx = meanProduct(across, across);
    float[] yy = meanProduct(down, down);
    float[] xy = meanProduct(across, down);
    float[][] sizes = scratch.rows(across.length, length);
    for (int p = 0; p < sizes.length; p++) {
      Rows.sumOfSquares(across[p], down[p], sizes[p], length);
      Rows.sqrt(sizes[p], sizes[p], length);
    }
    float[] mean = mean(sizes);
    add(
        i -> {
          double stretch = xx[i] - yy[i];
          return Math.sqrt(stretch * stretch + 4.0 * xy[i] * xy[i]) / (xx[i] + yy[i] + TINY);
        });
    add(i -> mean[i] / Math.sqrt(xx[i] + yy[i] + TINY));
    return sizes;
  }

  /** The least of some sizes over their mean, and their mean over the greatest. */
  private void addEvenness(float[][] sizes) {
    float[] mean = mean(sizes);
    float[] least = Arrays.copyOf(mean, length);
    float[] most = Arrays.copyOf(mean, length);
    for (float[] row : sizes) {
      Rows.min(least, row, least, length);
      Rows.max(most, row, most, length);
    }
    add(i -> least[i] / (mean[i] + TINY));
    add(i -> mean[i] / (most[i] + TINY));
  }

  private void addCorrelation(float[][] a, float[][] b) {
    float[] meanA = mean(a);
    float[] meanB = mean(b);
    float[] aa = meanProduct(a, a);
    float[] bb = meanProduct(b, b);
    float[] ab = meanProduct(a, b);
    add(
        i -> {
          double spreads = (double) (aa[i] - meanA[i] * meanA[i]) * (bb[i] - meanB[i] * meanB[i]);
          return (ab[i] - meanA[i] * meanB[i]) / Math.sqrt(Math.max(spreads, TINY * TINY));
        });
  }

  private void add(IntToDoubleFunction figure) {
    float[] row = new float[length];
    for (int i = 0; i < length; i++) {
      row[i] = (float) Math.max(-1, Math.min(1, figure.applyAsDouble(i)));
    }
    figures.add(row);
  }

  /** The sum of each 2x2 block at that step, with those signs on all but its first value. */
  private float[][] blocks(float[][] field, int step, int right, int below, int opposite) {
    int side = side(field);
    int blocks = (side - 2) / step + 1;
    float[][] out = scratch.rows(blocks * blocks, length);
    for (int b = 0; b < out.length; b++) {
      int p = step * (b / blocks * side + b % blocks);
      sum.add(1, field[p]);
      sum.add(right, field[p + 1]);
      sum.add(below, field[p + side]);
      sum.add(opposite, field[p + side + 1]);
      sum.into(out[b], 0, length);
    }
    return out;
  }

  /** The Laplacian of that reach, on every other value of a chessboard. It is not a square. */
  private float[][] laplacian(float[][] field, int reach) {
    int side = side(field);
    int inner = side - 2 * reach;
    float[][] out = scratch.rows(inner * inner / 2, length);
    for (int b = 0; b < out.length; b++) {
      int y = 2 * b / inner;
      int p = (reach + y) * side + reach + 2 * b % inner + y % 2;
      Rows.add(field[p - reach], field[p + reach], field[p - reach * side], out[b], length);
      Rows.add(out[b], field[p + reach * side], out[b], length);
      Rows.mix(4, field[p], -1, out[b], out[b], length);
    }
    return out;
  }

  private float[] mean(float[][] field) {
    float[] mean = scratch.row(length);
    for (float[] row : field) {
      sum.add(1f / field.length, row);
    }
    sum.into(mean, 0, length);
    return mean;
  }

  private float[] meanProduct(float[][] a, float[][] b) {
    float[] mean = zeros();
    for (int p = 0; p < a.length; p++) {
      Rows.addProduct(a[p], b[p], mean, length);
    }
    Rows.affine(mean, 1f / a.length, 0, mean, length);
    return mean;
  }

  private float[] zeros() {
    float[] row = scratch.row(length);
    Arrays.fill(row, 0, length, 0);
    return row;
  }

  private static int side(float[][] field) {
    return (int) Math.round(Math.sqrt(field.length));
  }
}
