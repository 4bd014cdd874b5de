package org.stillwave.stats;

import java.io.IOException;
import org.stillwave.raster.BandWindow;
import org.stillwave.raster.ImageTraits;
import org.stillwave.raster.Raster;
import org.stillwave.raster.RasterSource;
import org.stillwave.raster.Rect;

/** The rows of a window as doubles, with NaN for every invalid sample. */
final class SimilarityRows {
  private final ImageTraits traits;
  private final Raster raster;
  private final double[] row;

  SimilarityRows(RasterSource source, Rect window) throws IOException {
    traits = source.traits();
    raster = source.read(window);
    row = new double[window.width()];
  }

  /** One row, in an array that the next call reuses. */
  double[] read(int band, int y) {
    BandWindow samples = new BandWindow(traits, raster, band, traits.alphaBand());
    int left = raster.bounds().x0();
    boolean allValid = samples.allValid(left, left + row.length, y);
    for (int i = 0; i < row.length; i++) {
      row[i] = allValid || samples.isValid(left + i, y) ? samples.get(left + i, y) : Double.NaN;
    }
    return row;
  }
}
