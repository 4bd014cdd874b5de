package org.stillwave.noise;

import java.util.List;
import org.stillwave.raster.Rows;

/**
 * Noise whose sigma follows the level in any way: it may rise, fall, or dip where samples are
 * clipped. Each sigma holds for the levels nearest to its own, so the stabiliser is a chain of
 * straight lines whose slopes are the sigmas' inverses.
 *
 * @param origin a level under the darkest sample
 * @param levels in rising order
 * @param sigmas one for each level
 */
public record NoiseCurve(double origin, List<Double> levels, List<Double> sigmas, double typical)
    implements Stabiliser {
  public NoiseCurve {
    levels = List.copyOf(levels);
    sigmas = List.copyOf(sigmas);
  }

  /** Linear values are in units of the first sigma, which floats can hold at any scale. */
  @Override
  public void toLinear(float[] row, int n) {
    Rows.affine(row, (float) (1 / sigmas.get(0)), 0, row, n);
  }

  @Override
  public String kind() {
    return "level-dependent";
  }

  @Override
  public void fromLinear(float[] row, int n) {
    Rows.affine(row, sigmas.get(0).floatValue(), 0, row, n);
  }

  @Override
  public void stabilise(float[] row, float[] spare, int n) {
    System.arraycopy(row, 0, spare, 0, n);
    for (int j = 1; j < levels.size(); j++) {
      bend(spare, knee(j), 1 / ratio(j) - 1 / ratio(j - 1), row, n);
    }
  }

  @Override
  public void invert(float[] row, float[] spare, int n) {
    System.arraycopy(row, 0, spare, 0, n);
    double stabilisedKnee = 0;
    for (int j = 1; j < levels.size(); j++) {
      stabilisedKnee += (knee(j) - (j > 1 ? knee(j - 1) : 0)) / ratio(j - 1);
      bend(spare, stabilisedKnee, ratio(j) - ratio(j - 1), row, n);
    }
  }

  /** Changes the slope of {@code out} by that much where {@code in} passes the knee. */
  private static void bend(float[] in, double knee, double change, float[] out, int n) {
    float at = (float) knee;
    float by = (float) change;
    for (int x = 0; x < n; x++) {
      out[x] += by * Math.max(in[x] - at, 0f);
    }
  }

  /** The linear value at which the j-th sigma takes over. */
  private double knee(int j) {
    return ((levels.get(j - 1) + levels.get(j)) / 2 - origin) / sigmas.get(0);
  }

  private double ratio(int j) {
    return sigmas.get(j) / sigmas.get(0);
  }

  @Override
  public double slope(double level) {
    int j = 0;
    while (j + 1 < levels.size() && 2 * level > levels.get(j) + levels.get(j + 1)) {
      j++;
    }
    return 1 / sigmas.get(j);
  }
}
