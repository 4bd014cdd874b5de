package org.stillwave.raster;

import java.util.Arrays;
import java.util.function.DoublePredicate;

/**
 * Finds pixels that hold no noise: clipped paper, a black collar that is not declared as nodata,
 * drawn shapes. Counting them would drag a noise estimate to zero.
 *
 * <p>A 4x4 cell, anchored at the image's origin, is flat if its samples are all equal, or if three
 * quarters of them, the first included, are at the limit of an integer type. In such a cell and the
 * eight around it, a pixel is flat if it has that value or its aligned 2x2 block is constant.
 */
final class FlatAreas {
  static final int CELL = 4;
  private static final int SHIFT = 2;

  /** Receives a flat pixel. */
  interface Sink {
    void accept(int x, int y);
  }

  private final BandWindow window;
  private final DoublePredicate noiseless;
  private final Rect image;
  private final double lowest;
  private final double highest;

  private FlatAreas(BandWindow window, DoublePredicate noiseless) {
    this.noiseless = noiseless;
    this.window = window;
    image = window.traits().bounds();
    lowest = window.traits().min();
    highest = window.traits().max();
  }

  /** Reports the flat pixels of an area, around cells whose value passes the test. */
  static void find(BandWindow window, Rect area, DoublePredicate noiseless, Sink sink) {
    new FlatAreas(window, noiseless).scan(area, sink);
  }

  private void scan(Rect area, Sink sink) {
    Rect cells = area.coarser(SHIFT);
    Rect around = cells.grow(1);
    double[][] levels = new double[3][around.width()];
    boolean[] any = new boolean[3];
    double[] nearby = new double[9];
    for (int row = around.y0(); row < around.y1(); row++) {
      int slot = Math.floorMod(row, 3);
      any[slot] = findLevels(around, row, levels[slot]);
      if (row > cells.y0() && (any[0] || any[1] || any[2])) {
        for (int i = 0; i < cells.width(); i++) {
          int count = distinctLevels(levels, i, nearby);
          if (count > 0) {
            int column = cells.x0() + i;
            Rect cell = new Rect(column, row - 1, column + 1, row).finer(SHIFT);
            report(cell.intersect(area), nearby, count, sink);
          }
        }
      }
    }
  }

  /** Writes each cell's flat value, or NaN, and tells whether any cell of the row is flat. */
  private boolean findLevels(Rect cells, int row, double[] levels) {
    Arrays.fill(levels, Double.NaN);
    Rect inside = cells.intersect(image.coarser(SHIFT));
    if (row < inside.y0() || row >= inside.y1()) {
      return false;
    }
    boolean any = false;
    for (int column = inside.x0(); column < inside.x1(); column++) {
      // A cell cut by the image's edge moves inwards, or a lone corner pixel would count as flat.
      int x = Math.max(0, Math.min(column * CELL, image.x1() - CELL));
      int y = Math.max(0, Math.min(row * CELL, image.y1() - CELL));
      if (isFlat(x, y)) {
        levels[column - cells.x0()] = window.get(x, y);
        any = true;
      }
    }
    return any;
  }

  private boolean isFlat(int x0, int y0) {
    int x1 = Math.min(x0 + CELL, image.x1());
    int y1 = Math.min(y0 + CELL, image.y1());
    double level = window.get(x0, y0);
    int others = level == lowest || level == highest ? (x1 - x0) * (y1 - y0) / 4 : 0;
    for (int y = y0; y < y1; y++) {
      for (int x = x0; x < x1; x++) {
        if (window.get(x, y) != level && --others < 0) {
          return false;
        }
      }
    }
    return window.isValid(x0, y0) && noiseless.test(level);
  }

  private static int distinctLevels(double[][] levels, int first, double[] into) {
    int count = 0;
    for (double[] row : levels) {
      for (int i = first; i < first + 3; i++) {
        if (!Double.isNaN(row[i]) && !holds(into, count, row[i])) {
          into[count++] = row[i];
        }
      }
    }
    return count;
  }

  private void report(Rect pixels, double[] levels, int count, Sink sink) {
    for (int y = pixels.y0(); y < pixels.y1(); y++) {
      for (int x = pixels.x0(); x < pixels.x1(); x++) {
        double value = window.get(x, y);
        if (holds(levels, count, value) || blockIsConstant(x, y, value)) {
          sink.accept(x, y);
        }
      }
    }
  }

  private boolean blockIsConstant(int x, int y, double value) {
    int otherX = x ^ 1;
    int otherY = y ^ 1;
    return otherX < image.x1()
        && otherY < image.y1()
        && window.get(otherX, y) == value
        && window.get(x, otherY) == value
        && window.get(otherX, otherY) == value;
  }

  private static boolean holds(double[] levels, int count, double value) {
    for (int i = 0; i < count; i++) {
      if (levels[i] == value) {
        return true;
      }
    }
    return false;
  }
}
