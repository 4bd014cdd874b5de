package org.stillwave.raster;

import java.util.Arrays;
import java.util.function.DoublePredicate;

/**
 * Finds pixels that hold no noise: clipped paper, a black collar that is not declared as nodata,
 * drawn shapes. Counting them would drag a noise estimate to zero, or take edges for noise.
 *
 * <p>A 4x4 cell, anchored at the image's origin, has a flat <em>level</em> if three quarters of its
 * samples, the first included, are at the limit of an integer type. So has a cell of one value. A
 * cell of two distinct values is a drawing, and each that fills a quarter of it is a level; a rarer
 * one may be a hot pixel. A pixel is flat if it is at a level of its cell or of the eight around
 * it.
 */
final class FlatAreas {
  static final int CELL = 4;
  private static final int SHIFT = 2;
  private static final int LEVELS = 2;

  /** Faint noise, once rounded, often leaves a cell just two whole values this close. */
  private static final int ROUNDING = 2;

  /** Receives a flat pixel. */
  interface Sink {
    void accept(int x, int y);
  }

  private final BandWindow window;
  private final DoublePredicate noiseless;
  private final Rect image;
  private final double lowest;
  private final double highest;

  /** The first row of a row of cells. */
  private final float[] firstRow;

  private FlatAreas(BandWindow window, DoublePredicate noiseless, int width) {
    firstRow = new float[width + 5 * CELL];
    this.window = window;
    this.noiseless = noiseless;
    image = window.traits().bounds();
    lowest = window.traits().min();
    highest = window.traits().max();
  }

  /** Reports the flat pixels of an area, around cells whose values pass the test. */
  static void find(BandWindow window, Rect area, DoublePredicate noiseless, Sink sink) {
    new FlatAreas(window, noiseless, area.width()).scan(area, sink);
  }

  private void scan(Rect area, Sink sink) {
    Rect cells = area.coarser(SHIFT);
    Rect around = cells.grow(1);
    double[][] levels = new double[3][LEVELS * around.width()];
    boolean[] any = new boolean[3];
    double[] nearby = new double[9 * LEVELS];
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

  /** Writes each cell's levels, or NaNs, and tells whether any cell of the row has one. */
  private boolean findLevels(Rect cells, int row, double[] levels) {
    Arrays.fill(levels, Double.NaN);
    Rect inside = cells.intersect(image.coarser(SHIFT));
    if (row < inside.y0() || row >= inside.y1()) {
      return false;
    }
    boolean any = false;
    // A cell cut by the image's edge moves inwards, or a lone corner pixel would count as flat.
    int y = Math.max(0, Math.min(row * CELL, image.y1() - CELL));
    int left = start(inside.x0());
    int right = Math.min(start(inside.x1() - 1) + CELL, image.x1());
    window.read(left, y, right - left, firstRow, 0);
    for (int column = inside.x0(); column < inside.x1(); column++) {
      int x = start(column);
      if (!isPlainlyNoisy(x - left)) {
        Rect cell = new Rect(x, y, x + CELL, y + CELL).intersect(image);
        any |= findLevels(cell, levels, LEVELS * (column - cells.x0()));
      }
    }
    return any;
  }

  private int start(int column) {
    return Math.max(0, Math.min(column * CELL, image.x1() - CELL));
  }

  /** Rules out most cells from their first three samples. What differs as floats does differ. */
  private boolean isPlainlyNoisy(int at) {
    float a = firstRow[at];
    float b = firstRow[at + 1];
    float c = firstRow[at + 2];
    return image.x1() >= CELL
        && a != b
        && a != c
        && b != c
        && a != (float) lowest
        && a != (float) highest;
  }

  private boolean findLevels(Rect cell, double[] levels, int at) {
    int size = cell.width() * cell.height();
    double first = window.get(cell.x0(), cell.y0());
    boolean atLimit = first == lowest || first == highest;
    double second = first;
    int firsts = 0;
    int seconds = 0;
    for (int i = 0; i < size && (atLimit || firsts + seconds == i); i++) {
      int x = cell.x0() + i % cell.width();
      int y = cell.y0() + i / cell.width();
      if (!window.isValid(x, y)) {
        return false;
      }
      double value = window.get(x, y);
      second = second == first ? value : second;
      firsts += value == first ? 1 : 0;
      seconds += value != first && value == second ? 1 : 0;
    }
    boolean rounded = first % 1 == 0 && second % 1 == 0 && Math.abs(first - second) <= ROUNDING;
    boolean drawn = firsts + seconds == size && (seconds == 0 || !rounded);
    boolean clipped = atLimit && 4 * firsts >= 3 * size;
    if (!(drawn || clipped) || !noiseless.test(first) || !noiseless.test(drawn ? second : first)) {
      return false;
    }
    levels[at] = 4 * firsts >= size ? first : Double.NaN;
    levels[at + 1] = drawn && 4 * seconds >= size ? second : Double.NaN;
    return true;
  }

  private static int distinctLevels(double[][] levels, int cell, double[] into) {
    int count = 0;
    for (double[] row : levels) {
      for (int i = LEVELS * cell; i < LEVELS * (cell + 3); i++) {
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
        if (holds(levels, count, window.get(x, y))) {
          sink.accept(x, y);
        }
      }
    }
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
