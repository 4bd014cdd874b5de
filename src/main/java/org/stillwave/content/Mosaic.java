package org.stillwave.content;

import java.io.IOException;
import org.stillwave.raster.ImageTraits;
import org.stillwave.raster.Raster;
import org.stillwave.raster.RasterLender;
import org.stillwave.raster.RasterSource;
import org.stillwave.raster.Rect;

/**
 * One band that was taken through a repeating square of colour filters, seen as a band for each
 * place in the square, row after row. Such a band is a <em>lattice</em>, and a pixel of the view is
 * one square.
 *
 * @param period the side of the square, in pixels
 */
record Mosaic(RasterSource raw, int period) implements RasterSource {
  /** The squares that hold a tile's pixels. */
  static Rect covering(Rect tile, int period) {
    Rect owned = owned(tile, period);
    return new Rect(
        Math.floorDiv(tile.x0(), period), Math.floorDiv(tile.y0(), period), owned.x1(), owned.y1());
  }

  /** The squares whose first pixel lies in a tile. */
  static Rect owned(Rect tile, int period) {
    return new Rect(
        -Math.floorDiv(-tile.x0(), period),
        -Math.floorDiv(-tile.y0(), period),
        -Math.floorDiv(-tile.x1(), period),
        -Math.floorDiv(-tile.y1(), period));
  }

  static ImageTraits lattices(ImageTraits raw, int period) {
    Rect squares = covering(raw.bounds(), period);
    return new ImageTraits(
        squares.width(),
        squares.height(),
        period * period,
        raw.type(),
        raw.bits(),
        raw.nodata(),
        ImageTraits.NO_ALPHA,
        false,
        true);
  }

  @Override
  public ImageTraits traits() {
    return lattices(raw.traits(), period);
  }

  @Override
  public double fill(int band) {
    return raw.fill(0);
  }

  /** Where the size leaves a lattice a column or a row short, its last one is repeated. */
  @Override
  public Raster read(Rect area, int[] bands) throws IOException {
    Rect image = raw.traits().bounds();
    Raster lattices = new Raster(area, raw.traits().type(), bands.length, false);
    try (RasterLender lender = new RasterLender()) {
      Rect squares =
          new Rect(period * area.x0(), period * area.y0(), period * area.x1(), period * area.y1());
      Raster pixels = raw.view(squares.grow(period - 1).intersect(image), new int[] {0}, lender);
      for (int i = 0; i < bands.length; i++) {
        for (int y = area.y0(); y < area.y1(); y++) {
          int row = within(period * y + bands[i] / period, image.y1());
          for (int x = area.x0(); x < area.x1(); x++) {
            lattices.set(
                i, x, y, pixels.get(0, within(period * x + bands[i] % period, image.x1()), row));
          }
        }
      }
    }
    return lattices;
  }

  private int within(int index, int length) {
    return index < length ? index : Math.max(0, index - period);
  }

  /** Fills a raster of one band from the lattices that cover it. */
  static Raster interleave(Raster lattices, int period, Raster into) {
    Rect area = into.bounds();
    for (int y = area.y0(); y < area.y1(); y++) {
      for (int x = area.x0(); x < area.x1(); x++) {
        into.set(0, x, y, lattices.get(period * (y % period) + x % period, x / period, y / period));
      }
    }
    return into;
  }
}
