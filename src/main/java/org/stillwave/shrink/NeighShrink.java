package org.stillwave.shrink;

import org.stillwave.raster.Rect;
import org.stillwave.raster.Rows;
import org.stillwave.raster.Scratch;
import org.stillwave.raster.WindowSums;
import org.stillwave.wavelet.Coefficients;
import org.stillwave.wavelet.Transform;

/**
 * NeighShrink (Chen, Bui and Krzyzak 2005; equation 1 of Zhou and Cheng 2008): a coefficient is
 * multiplied by {@code max(0, 1 - threshold^2 / S^2)}, where {@code S^2} is the sum of the squared
 * magnitudes in a window around it.
 */
final class NeighShrink {
  private NeighShrink() {}

  /** What the formula takes away: {@code w * min(1, threshold^2 / S^2)}. */
  static Transform.DetailRows removed(
      Coefficients coefficients, Rect area, Values values, Scratch scratch) {
    float limit = values.squared(Values.THRESHOLD);
    WindowSums energy = coefficients.windowEnergy(area, scratch, (int) values.get(Values.WINDOW));
    return (y, parts) -> {
      energy.moveTo(y);
      float[] fraction = energy.sums(0);
      Rows.cappedRatio(limit, fraction, fraction, area.width());
      coefficients.copyRow(y, area, parts);
      for (float[] part : parts) {
        Rows.multiply(part, fraction, part, area.width());
      }
    };
  }
}
