package org.stillwave.wavelet;

import java.util.List;
import org.stillwave.raster.Plane;
import org.stillwave.raster.Rect;
import org.stillwave.raster.Rows;
import org.stillwave.raster.Scratch;
import org.stillwave.raster.WindowSums;

/** A rectangle of one subband: one plane, or a real and an imaginary one. Read-only. */
public record Coefficients(Subband subband, List<Plane> parts) {
  /** Copies the part of row {@code y} that lies across {@code area}, one array for each part. */
  public void copyRow(int y, Rect area, float[][] into) {
    for (int part = 0; part < parts.size(); part++) {
      parts.get(part).copyRow(y, area, into[part]);
    }
  }

  /** Copies row {@code y} as {@link #copyRow} does, each coefficient times its own factor. */
  public void scaledRow(int y, Rect area, float[] factors, float[][] into) {
    copyRow(y, area, into);
    for (float[] part : into) {
      Rows.multiply(part, factors, part, area.width());
    }
  }

  /** Rows of squared magnitudes, for areas up to that width. */
  public WindowSums.Source energy(int width, Scratch scratch) {
    float[] imaginary = scratch.row(width);
    return (y, area, into) -> {
      parts.get(0).copyRow(y, area, into);
      if (parts.size() == 1) {
        Rows.multiply(into, into, into, area.width());
      } else {
        parts.get(1).copyRow(y, area, imaginary);
        Rows.sumOfSquares(into, imaginary, into, area.width());
      }
    };
  }

  /** Sums of squared magnitudes over those windows, around each point of the area. */
  public WindowSums windowEnergy(Rect area, Scratch scratch, int... windows) {
    int width = area.width() + windows[windows.length - 1];
    return new WindowSums(energy(width, scratch), area, scratch, windows);
  }
}
