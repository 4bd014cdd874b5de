package org.stillwave.raster;

/**
 * Floats over a rectangle, one array a row: the sample at {@code (x, y)} is {@code row(y)[x -
 * bounds().x0()]}. Rows may be longer than the plane is wide.
 *
 * <p>The JIT vectorises a loop only when all its arrays share one index, which is why rows are
 * arrays of their own and why kernels line them up with {@link #copyRow} first.
 */
public final class Plane implements RowSource {
  private final Rect bounds;
  private final float[][] rows;

  Plane(Rect bounds, float[][] rows) {
    this.bounds = bounds;
    this.rows = rows;
  }

  /** A plane of zeros that belongs to no {@link Scratch}. */
  public static Plane zeros(Rect bounds) {
    return new Plane(bounds, new float[bounds.height()][bounds.width()]);
  }

  @Override
  public Rect bounds() {
    return bounds;
  }

  @Override
  public float[] row(int y) {
    return rows[y - bounds.y0()];
  }

  public float get(int x, int y) {
    return row(y)[x - bounds.x0()];
  }

  public void set(int x, int y, float value) {
    row(y)[x - bounds.x0()] = value;
  }

  /** Copies the part of row {@code y} that lies across {@code area} to the start of an array. */
  public void copyRow(int y, Rect area, float[] into) {
    copyRow(y, area.x0(), area.width(), into);
  }

  @Override
  public Plane toPlane(Scratch scratch) {
    return this;
  }

  /** Copies {@code length} samples from {@code (x, y)} on to the start of an array. */
  public void copyRow(int y, int x, int length, float[] into) {
    if (x + length > bounds.x1()) {
      throw new IndexOutOfBoundsException(x + " + " + length + " is outside " + bounds);
    }
    System.arraycopy(row(y), x - bounds.x0(), into, 0, length);
  }
}
