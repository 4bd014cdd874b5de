package org.stillwave.denoise;

import java.util.List;
import org.stillwave.raster.ImageTraits;
import org.stillwave.raster.Rect;
import org.stillwave.raster.TileGrid;

/** Cuts a tile into the pieces that are transformed at one time, which bounds a task's memory. */
final class Pieces {
  /** Smaller pieces spend more on their halos; larger ones gain little and take much memory. */
  static final int SIDE = 2048;

  /** Types wider than a float are worked on in cells of {@code 2^CELL_SHIFT} pixels a side. */
  static final int CELL_SHIFT = 9;

  private Pieces() {}

  static List<Rect> of(Rect tile, ImageTraits image, int side) {
    if (!image.type().fitsFloat()) {
      return TileGrid.of(cells(tile), 1 << CELL_SHIFT).tiles().stream()
          .flatMap(cell -> even(cell.intersect(tile), side).stream())
          .toList();
    }
    return even(tile, side);
  }

  /** The whole cells, anchored at the image's origin, that an area touches. */
  static Rect cells(Rect area) {
    return area.coarser(CELL_SHIFT).finer(CELL_SHIFT);
  }

  private static List<Rect> even(Rect area, int side) {
    TileGrid most = TileGrid.of(area, side);
    int width = -Math.floorDiv(-area.width(), most.columns());
    int height = -Math.floorDiv(-area.height(), most.rows());
    return new TileGrid(area, width, height).tiles();
  }
}
