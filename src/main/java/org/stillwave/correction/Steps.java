package org.stillwave.correction;

import java.util.Arrays;
import org.stillwave.raster.BandWindow;
import org.stillwave.raster.Rect;
import org.stillwave.raster.Rows;
import org.stillwave.raster.Scratch;

/**
 * The steps from each column to the next over one block of rows, as robust means. Rows are treated
 * as columns, turned upright.
 *
 * <p>A stripe adds the same to every step down a column, so how a step varies over a few rows shows
 * the texture there and nothing of the stripe. The calm cells get the weight.
 *
 * @param values the block's first row, and then {@link #FIELDS} numbers for each step
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record Steps(float[] values) {
  /** The rows of a cell. */
  static final int CELL = 4;

  private static final int FIELDS = 6;

  /** No cell counts as calmer than this share of the block's typical variance. */
  private static final float CALMEST = 0.1f;

  int top() {
    return (int) values[0];
  }

  int count() {
    return values.length / FIELDS;
  }

  double mean(int step) {
    return values[1 + FIELDS * step];
  }

  /** The inverse of the mean's variance, up to a factor; 0 if nothing was seen. */
  double weight(int step) {
    double precision = values[2 + FIELDS * step];
    return precision * precision;
  }

  /** The mean of the samples. */
  double level(int step) {
    return values[3 + FIELDS * step];
  }

  /** Their standard deviation. */
  double spread(int step) {
    return values[4 + FIELDS * step];
  }

  /** How the step grows with the level. */
  double slope(int step) {
    return values[5 + FIELDS * step];
  }

  /**
   * The mean change of the step from one row to the next but one. A stripe adds nothing to it. Flat
   * and clipped samples count too; it is NaN if no sample is valid.
   */
  double roughness(int step) {
    return values[6 + FIELDS * step];
  }

  /** Measures an upright block, whose height is a multiple of {@link #CELL}. */
  static Steps measure(BandWindow window, Stripes.Along along, Rect block) {
    try (Scratch scratch = Scratch.open()) {
      Rect area = along.upright(block);
      double origin = firstValid(window, area);
      float[][] rows = load(window, area, origin, scratch);
      if (along == Stripes.Along.ROWS) {
        rows = transposed(rows, area.width(), scratch);
      }
      boolean whole = !window.traits().type().isFloat();
      float[] roughness = roughness(rows, block.width() - 1, scratch);
      if (whole) {
        float low = (float) (window.traits().min() - origin);
        float high = (float) (window.traits().max() - origin);
        Arrays.stream(rows).forEach(row -> forget(row, block.width(), low, high));
      }
      Cells cells = new Cells(rows, block.width() - 1, whole, scratch);
      float[] values = cells.summarise(origin, scratch);
      values[0] = (float) block.y0();
      for (int step = 0; step < block.width() - 1; step++) {
        values[6 + FIELDS * step] = roughness[step];
      }
      return new Steps(values);
    }
  }

  private static float[] roughness(float[][] rows, int n, Scratch scratch) {
    float[] sums = scratch.row(n);
    float[] change = scratch.row(n + 1);
    int[] counts = new int[n];
    Arrays.fill(sums, 0, n, 0);
    for (int y = 0; y + 2 < rows.length; y += 2) {
      Rows.subtract(rows[y + 2], rows[y], change, n + 1);
      for (int x = 0; x < n; x++) {
        float size = Math.abs(change[x + 1] - change[x]);
        if (size < Float.MAX_VALUE) {
          sums[x] += size;
          counts[x]++;
        }
      }
    }
    for (int x = 0; x < n; x++) {
      sums[x] /= (float) counts[x];
    }
    return sums;
  }

  private static double firstValid(BandWindow window, Rect area) {
    for (int y = area.y0(); y < area.y1(); y++) {
      for (int x = area.x0(); x < area.x1(); x++) {
        if (window.isValid(x, y)) {
          return window.get(x, y);
        }
      }
    }
    return 0;
  }

  /** Samples less the origin, with NaN for those that are invalid. */
  private static float[][] load(BandWindow window, Rect area, double origin, Scratch scratch) {
    float[][] rows = scratch.rows(area.height(), area.width());
    for (int y = area.y0(); y < area.y1(); y++) {
      float[] row = rows[y - area.y0()];
      window.read(area.x0(), y, area.width(), origin, row, 0);
      for (int x = window.allValid(area.x0(), area.x1(), y) ? area.x1() : area.x0();
          x < area.x1();
          x++) {
        if (!window.isValid(x, y)) {
          row[x - area.x0()] = Float.NaN;
        }
      }
    }
    return rows;
  }

  /** Makes clipped samples NaN. */
  private static void forget(float[] row, int n, float low, float high) {
    for (int x = 0; x < n; x++) {
      if (row[x] <= low || row[x] >= high) {
        row[x] = Float.NaN;
      }
    }
  }

  private static float[][] transposed(float[][] rows, int width, Scratch scratch) {
    float[][] columns = scratch.rows(width, rows.length);
    for (int x = 0; x < width; x++) {
      float[] column = columns[x];
      for (int y = 0; y < rows.length; y++) {
        column[y] = rows[y][x];
      }
    }
    return columns;
  }

  /** For each cell of a block and each step: its mean, its level and its weight. */
  private static final class Cells {
    private final int n;
    private final float[][] means;
    private final float[][] levels;
    private final float[][] weights;

    /** All three are in this unit, which keeps their squares within the range of floats. */
    private final float unit;

    Cells(float[][] rows, int n, boolean whole, Scratch scratch) {
      this.n = n;
      means = scratch.rows(rows.length / CELL, n);
      levels = scratch.rows(means.length, n);
      weights = scratch.rows(means.length, n);
      unit = typical(rows, n);
      float[] right = scratch.row(n);
      float[][] steps = scratch.rows(CELL, n);
      for (int cell = 0; cell < means.length; cell++) {
        Arrays.fill(levels[cell], 0, n, 0);
        for (int i = 0; i < CELL; i++) {
          float[] left = rows[CELL * cell + i];
          System.arraycopy(left, 1, right, 0, n);
          Rows.subtract(right, left, steps[i], n);
          Rows.affine(steps[i], 1 / unit, 0, steps[i], n);
          Rows.add(levels[cell], left, right, levels[cell], n);
        }
        Rows.affine(levels[cell], 0.5f / CELL / unit, 0, levels[cell], n);
        Rows.add(steps[0], steps[1], steps[2], means[cell], n);
        Rows.add(means[cell], steps[3], means[cell], n);
        Rows.affine(means[cell], 1f / CELL, 0, means[cell], n);
        Arrays.fill(weights[cell], 0, n, 0);
        for (float[] step : steps) {
          Rows.subtract(step, means[cell], step, n);
          Rows.addProduct(step, step, weights[cell], n);
        }
      }
      weigh(Math.max(CALMEST * typical(weights, n), whole ? 0.25f / (unit * unit) : 0));
    }

    /** About the geometric mean of the magnitudes that are not zero, from a sample of them. */
    private static float typical(float[][] rows, int n) {
      long bits = 0;
      int count = 0;
      for (int y = 0; y < rows.length; y++) {
        for (int x = y % 7; x < n; x += 7) {
          if (Math.abs(rows[y][x]) >= Float.MIN_NORMAL) {
            bits += Float.floatToRawIntBits(Math.abs(rows[y][x]));
            count++;
          }
        }
      }
      return count == 0 ? 1 : Float.intBitsToFloat((int) (bits / count));
    }

    /** Turns sums of squares into weights. A flat cell has no stripe to show, and gets none. */
    private void weigh(float least) {
      for (int cell = 0; cell < means.length; cell++) {
        float[] mean = means[cell];
        float[] weight = weights[cell];
        for (int x = 0; x < n; x++) {
          if (weight[x] < Float.MAX_VALUE && (weight[x] > 0 || mean[x] != 0)) {
            weight[x] = 1 / (weight[x] + least);
          } else {
            weight[x] = 0;
            mean[x] = 0;
            levels[cell][x] = 0;
          }
        }
      }
    }

    float[] summarise(double origin, Scratch scratch) {
      float[][] robust = scratch.rows(means.length, n);
      float[] mean = average(means, weights, scratch);
      for (int cell = 0; cell < means.length; cell++) {
        cauchy(means[cell], mean, weights[cell], robust[cell]);
      }
      mean = average(means, robust, scratch);
      float[] level = average(levels, robust, scratch);
      float[][] sums = scratch.rows(3, n);
      Arrays.stream(sums).forEach(sum -> Arrays.fill(sum, 0, n, 0));
      for (int cell = 0; cell < means.length; cell++) {
        Rows.subtract(levels[cell], level, levels[cell], n);
        Rows.subtract(means[cell], mean, means[cell], n);
        Rows.add(sums[0], robust[cell], sums[0], n);
        Rows.multiply(robust[cell], levels[cell], robust[cell], n);
        Rows.addProduct(robust[cell], levels[cell], sums[1], n);
        Rows.addProduct(robust[cell], means[cell], sums[2], n);
      }
      float[] values = new float[1 + FIELDS * n];
      for (int x = 0; x < n; x++) {
        if (sums[0][x] > 0 && sums[1][x] < Float.MAX_VALUE) {
          values[1 + FIELDS * x] = unit * mean[x];
          values[2 + FIELDS * x] = (float) Math.sqrt(sums[0][x]) / unit;
          values[3 + FIELDS * x] = (float) (origin + unit * level[x]);
          values[4 + FIELDS * x] = unit * (float) Math.sqrt(sums[1][x] / sums[0][x]);
          values[5 + FIELDS * x] = sums[1][x] > 0 ? sums[2][x] / sums[1][x] : 0;
        }
      }
      return values;
    }

    /** Takes weight from cells that are calm but far from the mean, as beside a straight edge. */
    private void cauchy(float[] values, float[] mean, float[] weight, float[] into) {
      for (int x = 0; x < n; x++) {
        float miss = values[x] - mean[x];
        into[x] = weight[x] / (1 + 2 * miss * miss * weight[x]);
      }
    }

    private float[] average(float[][] values, float[][] by, Scratch scratch) {
      float[] sum = scratch.row(n);
      float[] total = scratch.row(n);
      Arrays.fill(sum, 0, n, 0);
      Arrays.fill(total, 0, n, Float.MIN_NORMAL);
      for (int cell = 0; cell < values.length; cell++) {
        Rows.addProduct(values[cell], by[cell], sum, n);
        Rows.add(total, by[cell], total, n);
      }
      Rows.divide(sum, total, sum, n);
      return sum;
    }
  }
}
