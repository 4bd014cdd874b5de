package org.stillwave.raster;

/**
 * Sums over square windows of several sizes around each point of an area, a row at a time.
 *
 * <p>Each sum is added afresh, across and then down. A running sum would be cheaper, but its
 * rounding would depend on where the tile began.
 */
public final class WindowSums {
  /** The values to sum. */
  public interface Source {
    /** Writes the part of row {@code y} that lies across {@code area} to the start of an array. */
    void copyRow(int y, Rect area, float[] into);
  }

  private final Source source;
  private final Rect grown;
  private final int width;
  private final int[] windows;
  private final int reach;
  private final float[] left;
  private final float[] right;
  private final float[] values;
  private final float[][] centres;
  private final float[][][] across;
  private final float[][] sums;
  private int next;
  private int current;

  /**
   * Prepares the sums; the source must cover the area grown by half the largest window.
   *
   * @param windows odd side lengths of 3 or more, in rising order
   */
  public WindowSums(Source source, Rect area, Scratch scratch, int... windows) {
    this.source = source;
    this.windows = windows.clone();
    reach = windows[windows.length - 1] / 2;
    grown = area.grow(reach);
    width = area.width();
    left = scratch.row(width);
    right = scratch.row(width);
    values = scratch.row(grown.width());
    int depth = 2 * Integer.highestOneBit(2 * reach);
    centres = scratch.rows(depth, width);
    across = new float[windows.length][][];
    for (int i = 0; i < windows.length; i++) {
      across[i] = scratch.rows(depth, width);
    }
    sums = scratch.rows(windows.length, width);
    next = grown.y0();
  }

  /** Computes the sums of row {@code y}. Rows are visited downwards. */
  public void moveTo(int y) {
    for (next = Math.max(next, y - reach); next <= y + reach; next++) {
      sumAcross(next);
    }
    for (int i = 0; i < windows.length; i++) {
      sumDown(across[i], y, windows[i] / 2, sums[i]);
    }
    current = y;
  }

  /** The current row's sums for the window with that index; the caller may overwrite them. */
  public float[] sums(int index) {
    return sums[index];
  }

  /** The current row's own values. */
  public float[] centre() {
    return slot(centres, current);
  }

  private void sumAcross(int y) {
    source.copyRow(y, grown, values);
    float[] inner = slot(centres, y);
    System.arraycopy(values, reach, inner, 0, width);
    int index = 0;
    for (int radius = 1; radius <= reach; radius++) {
      float[] outer = slot(across[index], y);
      System.arraycopy(values, reach - radius, left, 0, width);
      System.arraycopy(values, reach + radius, right, 0, width);
      Rows.add(inner, left, right, outer, width);
      inner = outer;
      if (radius == windows[index] / 2) {
        index++;
      }
    }
  }

  private void sumDown(float[][] ring, int y, int radius, float[] out) {
    float[] inner = slot(ring, y);
    int k = 1;
    for (; k < radius; k += 2) {
      Rows.add(
          slot(ring, y - k),
          slot(ring, y + k),
          slot(ring, y - k - 1),
          slot(ring, y + k + 1),
          inner,
          out,
          width);
      inner = out;
    }
    if (k == radius) {
      Rows.add(slot(ring, y - k), slot(ring, y + k), inner, out, width);
    }
  }

  /** A ring's length is a power of two, which spares a division. */
  private static float[] slot(float[][] ring, int y) {
    return ring[y & (ring.length - 1)];
  }
}
