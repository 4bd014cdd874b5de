package org.stillwave.noise;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.stillwave.raster.Rect;
import org.stillwave.raster.TileGrid;

/**
 * Where noise is sampled: about 2,000 patches of 16x16 pixels, placed by the image's size alone. In
 * a large image they lie in 48 scattered regions, so that few of the file's blocks are read.
 */
public final class PatchLattice {
  public static final int SIDE = 16;

  private static final int PATCHES = 2000;
  private static final long ENOUGH = 500;
  private static final int TINY = 48 * 48;
  private static final int LEAST_STEP = 8;
  private static final int REGION = 256;
  private static final int REGIONS = 48;
  private static final int SPOTS = 4;

  private PatchLattice() {}

  /** The patches whose first pixel lies in the tile: one list, never empty, for each region. */
  public static List<List<Rect>> within(Rect tile, Rect image) {
    return within(tile, image, false);
  }

  /**
   * Likewise, for the noise. Patches that overlap say much the same of it, so where there are
   * enough of them only those on the black squares of a chessboard are taken. A tiny image gets
   * more, or its bands could not be decorrelated.
   */
  static List<List<Rect>> forNoise(Rect tile, Rect image) {
    return within(tile, image, true);
  }

  private static List<List<Rect>> within(Rect tile, Rect image, boolean isForNoise) {
    Set<Rect> regions = regions(image);
    long area = regions.stream().mapToLong(Rect::area).sum();
    int step =
        Math.max(
            isForNoise && area < TINY ? LEAST_STEP / 2 : LEAST_STEP,
            (int) Math.ceil(Math.sqrt((double) area / PATCHES)));
    boolean thins = isForNoise && step < SIDE && area > ENOUGH * step * step;
    List<List<Rect>> lists = new ArrayList<>();
    for (Rect region : regions) {
      List<Rect> patches = new ArrayList<>();
      for (int y = region.y0(); y + SIDE <= region.y1() && y < tile.y1(); y += step) {
        for (int x = region.x0(); y >= tile.y0() && x + SIDE <= region.x1(); x += step) {
          if (x >= tile.x0() && x < tile.x1() && !(thins && (x + y) / step % 2 == 1)) {
            patches.add(new Rect(x, y, x + SIDE, y + SIDE));
          }
        }
      }
      if (!patches.isEmpty()) {
        lists.add(patches);
      }
    }
    return lists;
  }

  /** Of one to four regions for a closer look, those whose first pixel lies in the tile. */
  public static List<Rect> spots(Rect tile, Rect image) {
    List<Rect> all =
        scattered(image).stream()
            .sorted(Comparator.comparingLong(region -> -region.area()))
            .toList();
    List<Rect> whole = all.stream().filter(region -> region.area() == all.get(0).area()).toList();
    int count =
        (int)
            Math.max(
                1, Math.min(Math.min(SPOTS, whole.size()), image.area() / (4 * REGION * REGION)));
    return IntStream.range(0, count)
        .mapToObj(i -> whole.get((2 * i + 1) * whole.size() / (2 * count)))
        .filter(spot -> tile.contains(new Rect(spot.x0(), spot.y0(), spot.x0() + 1, spot.y0() + 1)))
        .toList();
  }

  private static Set<Rect> regions(Rect image) {
    return image.area() <= (long) REGIONS * REGION * REGION ? Set.of(image) : scattered(image);
  }

  private static Set<Rect> scattered(Rect image) {
    TileGrid grid = TileGrid.of(image, REGION);
    Set<Rect> regions = new LinkedHashSet<>();
    for (int i = 0; i < REGIONS; i++) {
      // Even steps down and golden-ratio steps across cover any shape evenly.
      int column = (int) ((i + 0.5) * 0.6180339887498949 % 1 * grid.columns());
      int row = (int) ((i + 0.5) / REGIONS * grid.rows());
      regions.add(grid.tile(row * grid.columns() + column));
    }
    return regions;
  }
}
