package org.stillwave.denoise;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.stillwave.raster.BandWindow;
import org.stillwave.raster.ImageTraits;
import org.stillwave.raster.Raster;
import org.stillwave.raster.RasterSource;
import org.stillwave.raster.Rect;

/**
 * A tile and its halo as the file holds them, read once for all the pieces of the tile and for as
 * many neighbouring bands as fit a memory budget.
 */
final class WindowCache {
  static final long BUDGET = 160L << 20;

  private final RasterSource source;
  private final ImageTraits image;
  private final Rect usual;
  private final Rect wide;
  private final int bandsAtOnce;
  private final List<Raster> rasters = new ArrayList<>();
  private int firstBand;
  private int endBand;

  /**
   * Reads nothing yet.
   *
   * @param usual what the tile needs as a rule
   * @param wide what it needs at most, when it has gaps to fill
   */
  WindowCache(RasterSource source, Rect usual, Rect wide) {
    this.source = source;
    image = source.traits();
    this.usual = usual.intersect(image.bounds());
    this.wide = wide.intersect(image.bounds());
    bandsAtOnce = (int) Math.max(1, BUDGET / (this.usual.area() * image.type().bytes()));
  }

  /** Makes sure that the bands {@code first} to {@code last} are held together from now on. */
  void hold(int first, int last) {
    if (first < firstBand || last >= endBand) {
      rasters.clear();
      firstBand = first;
      endBand = Math.min(image.bands(), Math.max(last + 1, first + bandsAtOnce));
    }
  }

  /** A window on a band that covers that area of the image. */
  BandWindow window(int band, Rect area) throws IOException {
    hold(band, band);
    Raster raster = covering(area);
    int alpha = image.alphaBand();
    if (alpha != ImageTraits.NO_ALPHA) {
      alpha = alpha >= firstBand && alpha < endBand ? alpha - firstBand : endBand - firstBand;
    }
    return new BandWindow(image, raster, band - firstBand, alpha);
  }

  private Raster covering(Rect area) throws IOException {
    for (Raster raster : rasters) {
      if (raster.bounds().contains(area)) {
        return raster;
      }
    }
    // What lies in neither is the far edge of a periodic image.
    Rect bounds = usual.contains(area) ? usual : wide.contains(area) ? wide : area;
    rasters.removeIf(raster -> bounds.contains(raster.bounds()));
    IntStream alpha = IntStream.of(image.alphaBand()).filter(band -> band != ImageTraits.NO_ALPHA);
    int[] bands = IntStream.concat(IntStream.range(firstBand, endBand), alpha).distinct().toArray();
    Raster raster = source.read(bounds, bands);
    rasters.add(raster);
    return raster;
  }
}
