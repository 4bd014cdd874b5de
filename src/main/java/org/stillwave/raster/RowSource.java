package org.stillwave.raster;

/**
 * Floats over a rectangle, which may be computed only as each row is asked for. A row then goes
 * from one step to the next in the processor's cache, where a whole {@link Plane} would not fit.
 */
public interface RowSource {
  Rect bounds();

  /**
   * Row {@code y} from the left of the bounds. Unless this is a plane, rows are asked for downwards
   * and each lasts until the next call.
   */
  float[] row(int y);

  /** All the rows at once, after which this source must not be used. */
  default Plane toPlane(Scratch scratch) {
    return scratch.copy(this);
  }

  /** Row {@code y} from the left of {@code area}: the source's own array, or a copy. */
  default float[] alignedRow(int y, Rect area, float[] spare) {
    int skipped = area.x0() - bounds().x0();
    if (skipped == 0) {
      return row(y);
    }
    System.arraycopy(row(y), skipped, spare, 0, area.width());
    return spare;
  }
}
