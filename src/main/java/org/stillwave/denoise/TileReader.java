package org.stillwave.denoise;

import java.io.IOException;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.stillwave.raster.BandWindow;
import org.stillwave.raster.Boundary;
import org.stillwave.raster.Coverage;
import org.stillwave.raster.Extension;
import org.stillwave.raster.GapFill;
import org.stillwave.raster.ImageTraits;
import org.stillwave.raster.Plane;
import org.stillwave.raster.RasterSource;
import org.stillwave.raster.Rect;
import org.stillwave.raster.Scratch;

/** Turns the samples around one tile into float planes that have no gaps and no edges. */
final class TileReader {
  private static final int LATTICE = 16;

  private final ImageTraits image;
  private final Extension extension;
  private final GapFill gapFill;
  private final WindowCache cache;

  /**
   * Reads nothing yet.
   *
   * @param halo how far beyond the tile planes will reach
   * @param gapFill must be the same in every pass
   */
  TileReader(RasterSource source, Rect tile, int halo, Boundary boundary, GapFill gapFill) {
    this.gapFill = gapFill;
    image = source.traits();
    extension = new Extension(boundary, image.width(), image.height());
    Rect usual = tile.grow(Math.max(halo, Coverage.REACH));
    if (!image.type().fitsFloat()) {
      usual = usual.union(Pieces.cells(tile));
    }
    cache = new WindowCache(source, usual, gapFill.input(usual));
  }

  /** A band as the file holds it, over that part of the tile. */
  BandWindow samples(int band, Rect piece) throws IOException {
    return cache.window(band, piece);
  }

  Coverage coverage(int band, Rect piece) throws IOException {
    Rect around = piece.grow(Coverage.REACH).intersect(image.bounds());
    return Coverage.of(cache.window(band, around), piece);
  }

  /**
   * A read-only plane that covers {@code needed}, for the work on one piece. For a type wider than
   * a float it holds the samples less an offset, which only the residual is free of.
   */
  Plane plane(int band, Rect piece, Rect needed, Scratch scratch) throws IOException {
    double offset = image.type().fitsFloat() ? 0 : offset(band, piece);
    try (Scratch filling = Scratch.open()) {
      return extension.load(
          needed, area -> open(band, area, offset, filling), (float) -offset, scratch);
    }
  }

  /** The median of a lattice of valid samples in the piece's cell; the same in every tiling. */
  private double offset(int band, Rect piece) throws IOException {
    Rect cell = Pieces.cells(piece).intersect(image.bounds());
    BandWindow window = cache.window(band, cell);
    double[] samples = validSamples(window, cell, LATTICE);
    if (samples.length == 0) {
      samples = validSamples(window, cell, 1);
    }
    Arrays.sort(samples);
    return samples.length == 0 ? 0 : samples[samples.length / 2];
  }

  private static double[] validSamples(BandWindow window, Rect area, int step) {
    DoubleStream.Builder samples = DoubleStream.builder();
    for (int y = area.y0(); y < area.y1(); y += step) {
      for (int x = area.x0(); x < area.x1(); x += step) {
        if (window.isValid(x, y)) {
          samples.add(window.get(x, y));
        }
      }
    }
    return samples.build().toArray();
  }

  private Extension.RowReader open(int band, Rect area, double offset, Scratch scratch)
      throws IOException {
    BandWindow window = cache.window(band, area);
    if (window.allValid(area)) {
      return (y, into, at) -> read(window, area, y, offset, into, at);
    }
    Rect around = gapFill.input(area).intersect(image.bounds());
    Plane filled = withGaps(cache.window(band, around), around, offset, scratch);
    gapFill.fill(filled);
    return (y, into, at) ->
        System.arraycopy(filled.row(y), area.x0() - around.x0(), into, at, area.width());
  }

  private static Plane withGaps(BandWindow window, Rect area, double offset, Scratch scratch) {
    Plane plane = scratch.plane(area);
    for (int y = area.y0(); y < area.y1(); y++) {
      float[] row = plane.row(y);
      read(window, area, y, offset, row, 0);
      if (!window.allValid(area.x0(), area.x1(), y)) {
        for (int x = area.x0(); x < area.x1(); x++) {
          if (!window.isValid(x, y)) {
            row[x - area.x0()] = Float.NaN;
          }
        }
      }
    }
    return plane;
  }

  private static void read(
      BandWindow window, Rect area, int y, double offset, float[] into, int at) {
    if (offset == 0) {
      window.read(area.x0(), y, area.width(), into, at);
      return;
    }
    for (int i = 0; i < area.width(); i++) {
      into[at + i] = (float) (window.get(area.x0() + i, y) - offset);
    }
  }
}
