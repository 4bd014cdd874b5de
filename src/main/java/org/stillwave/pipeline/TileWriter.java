package org.stillwave.pipeline;

import org.stillwave.noise.BandGroup;
import org.stillwave.options.OptionException;
import org.stillwave.raster.BandWindow;
import org.stillwave.raster.Coverage;
import org.stillwave.raster.ImageTraits;
import org.stillwave.raster.Raster;
import org.stillwave.raster.RasterRows;
import org.stillwave.raster.Rect;
import org.stillwave.raster.RowSource;
import org.stillwave.raster.Rows;
import org.stillwave.raster.SampleType;
import org.stillwave.raster.Scratch;

/**
 * Builds one tile of the output. Values are rounded and clamped, never rescaled; invalid samples
 * stay as they were; and a valid one never takes the nodata value.
 */
final class TileWriter {
  private final ImageTraits output;
  private final Raster raster;
  private final RemovalTally tally;
  private final double nodata;
  private final double low;
  private final double high;

  /** The nearest that a valid sample may be to the nodata value. GDAL compares floats loosely. */
  private final double clearance;

  /** For samples that are only copied or set, so that nothing is removed. */
  TileWriter(ImageTraits output, Raster raster) {
    this(output, raster, new RemovalTally(output.bounds(), raster.bounds(), false));
  }

  TileWriter(ImageTraits output, Raster raster, RemovalTally tally) {
    this.tally = tally;
    this.output = output;
    this.raster = raster;
    nodata = output.nodataSample();
    low = output.min();
    high = output.max();
    clearance = output.type().isFloat() ? Math.max(1e-6 * Math.abs(nodata), Float.MIN_NORMAL) : 1;
  }

  Raster raster() {
    return raster;
  }

  /** An account of what has been subtracted. */
  Removal removal() {
    return tally.removal();
  }

  /** Passes a part of a band through. */
  void copy(BandWindow input, int band, Rect area) {
    copyMask(input, band, area);
    for (int y = area.y0(); y < area.y1(); y++) {
      copyRun(input, band, area.x0(), area.x1(), y);
    }
  }

  /**
   * Over the coverage's tile, writes the i-th band of a solved group less a share of a residual,
   * where it is not spared.
   *
   * @param input it must reach {@link RemovalTally#REACH} beyond that tile
   */
  void subtract(
      BandGroup group,
      int i,
      BandWindow input,
      RowSource residual,
      float share,
      Coverage coverage) {
    // Where there is no nodata value to keep clear of, a valid sample must not become fill.
    boolean guarded = output.nodata() == null && input.fill() >= low && input.fill() <= high;
    TileWriter writer = guarded ? new TileWriter(output.withNodata(input.fill()), raster) : this;
    try (RemovalTally.BandRows rows = tally.new BandRows(group, i, input, coverage)) {
      writer.subtract(input, group.bands().get(i), residual, share, coverage, rows);
    }
  }

  private void subtract(
      BandWindow input,
      BandGroup.Band described,
      RowSource residual,
      float share,
      Coverage coverage,
      RemovalTally.BandRows rows) {
    int band = described.index();
    float floor = floor(described);
    Rect area = coverage.owned(0);
    copyMask(input, band, area);
    boolean narrow = input.traits().type().fitsFloat() && output.type().fitsFloat();
    try (Scratch scratch = Scratch.open()) {
      float[] row = scratch.row(area.width());
      float[] spare = scratch.row(area.width());
      for (int y = area.y0(); y < area.y1(); y++) {
        float[] removed = residual.alignedRow(y, area, spare);
        if (narrow) {
          input.read(area.x0(), y, area.width(), row, 0);
          Rows.mix(1, row, -share, removed, row, area.width());
          for (int x = 0; x < area.width() && floor >= 0; x++) {
            if (row[x] < floor) {
              row[x] = (float) held(row[x], input.get(area.x0() + x, y), floor);
            }
          }
          writeRow(row, band, area, y);
        } else {
          for (int x = area.x0(); x < area.x1(); x++) {
            double sample = input.get(x, y);
            set(band, x, y, held(sample - share * removed[x - area.x0()], sample, floor));
          }
        }
        rows.add(y, removed, share, raster);
        int at = y;
        coverage.sparedRuns(
            y, (from, to) -> copyRun(input, band, area.x0() + from, area.x0() + to, at));
      }
    }
  }

  /**
   * The least result of a band that has no negative samples, or -infinity. It lies far enough under
   * the least sample to bias nothing, and keeps a positive band positive after rounding too.
   */
  private float floor(BandGroup.Band band) {
    if (band.least().isEmpty()) {
      return Float.NEGATIVE_INFINITY;
    }
    double least = band.least().get();
    return (float) Math.max(least / 16, least > 0.5 && !output.type().isFloat() ? 1 : 0);
  }

  /** A negative sample shows that the patches missed a signed part of the band, which is let be. */
  private static double held(double result, double sample, float floor) {
    return sample < 0 ? result : Math.max(result, Math.min(sample, floor));
  }

  /** Stores a valid sample. */
  void set(int band, int x, int y, double value) {
    raster.set(band, x, y, fitted(value));
  }

  private void writeRow(float[] row, int band, Rect area, int y) {
    int width = area.width();
    if (!output.type().isFloat()) {
      Rows.clamp(row, (float) low, (float) high, row, width);
    }
    if (!Double.isNaN(nodata)) {
      float from = (float) (nodata - clearance);
      float to = (float) (nodata + clearance);
      for (int x = 0; x < width; x++) {
        if (row[x] >= from && row[x] <= to) {
          row[x] = (float) fitted(row[x]);
        }
      }
    }
    RasterRows.write(row, width, raster, band, area.x0(), y);
  }

  private double fitted(double value) {
    double fitted = inRange(value);
    if (!(Math.abs(fitted - nodata) < clearance)) {
      return fitted;
    }
    boolean upwards = nodata - clearance < low || (value >= nodata && nodata + clearance <= high);
    return upwards ? nodata + clearance : nodata - clearance;
  }

  private double inRange(double value) {
    return Math.max(low, Math.min(high, output.type().isFloat() ? value : Math.rint(value)));
  }

  private void copyRun(BandWindow input, int band, int x0, int x1, int y) {
    SampleType type = input.raster().type();
    if (type == output.type()) {
      RasterRows.copy(input.raster(), input.band(), raster, band, x0, y, x1 - x0);
      return;
    }
    double inputNodata = input.traits().nodataSample();
    for (int x = x0; x < x1; x++) {
      double value = input.get(x, y);
      if (!Double.isFinite(value) && output.type().isFloat()) {
        raster.set(band, x, y, value);
      } else if (value == inputNodata
          || (value == input.fill() && value == nodata)
          || !Double.isFinite(value)) {
        raster.set(band, x, y, marker(value, x, y));
      } else {
        raster.set(band, x, y, band == output.alphaBand() ? inRange(value) : fitted(value));
      }
    }
  }

  private double marker(double value, int x, int y) {
    if (Double.isNaN(nodata) && !output.type().isFloat()) {
      throw new OptionException(
          "%s cannot hold the %s at column %d, row %d; give a --nodata value that it can hold"
              .formatted(output.type(), value, x, y));
    }
    return nodata;
  }

  private void copyMask(BandWindow input, int band, Rect area) {
    if (band == 0 && output.masked()) {
      raster.pasteMask(input.raster().copy(area, new int[0]));
    }
  }
}
