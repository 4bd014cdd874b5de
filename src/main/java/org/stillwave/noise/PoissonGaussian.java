package org.stillwave.noise;

import org.stillwave.raster.Rows;

/**
 * Noise of variance {@code gain * x + offset} at level {@code x}. In units of the gain and from the
 * level of zero variance, samples are counts {@code z}, which Anscombe's {@code 2 sqrt(z + 3/8)}
 * stabilises. The inverse is Makitalo and Foi's closed form (2011) of the exact unbiased one. Below
 * zero counts both continue as straight lines.
 */
public record PoissonGaussian(double gain, double offset, double typical) implements Stabiliser {
  /** Added to the counts, so that the linear quantity is positive in the dark too. */
  private static final float SHIFT = 0.375f;

  private static final float AT_ZERO = (float) Math.sqrt(1.5);
  private static final float SLOPE_AT_ZERO = 2 / AT_ZERO;

  @Override
  public double origin() {
    return -offset / gain;
  }

  @Override
  public void toLinear(float[] row, int n) {
    Rows.affine(row, (float) (1 / gain), SHIFT, row, n);
  }

  @Override
  public String kind() {
    return NoiseKind.POISSON_GAUSSIAN.toString();
  }

  @Override
  public void fromLinear(float[] row, int n) {
    Rows.affine(row, (float) gain, (float) (-gain * SHIFT), row, n);
  }

  @Override
  public void stabilise(float[] row, float[] spare, int n) {
    Rows.clamp(row, SHIFT, Float.MAX_VALUE, spare, n);
    Rows.subtract(row, spare, row, n);
    Rows.sqrt(spare, spare, n);
    Rows.mix(2, spare, SLOPE_AT_ZERO, row, row, n);
  }

  @Override
  public void invert(float[] row, float[] spare, int n) {
    Rows.clamp(row, AT_ZERO, 0x1p60f, spare, n);
    Rows.mix(1 / SLOPE_AT_ZERO, row, -1 / SLOPE_AT_ZERO, spare, row, n);
    for (int x = 0; x < n; x++) {
      float d = spare[x];
      float r = 1 / d;
      float tail = r * (0.25f * AT_ZERO + r * (-1.375f + r * (0.625f * AT_ZERO)));
      row[x] += 0.25f * d * d + tail + (SHIFT - 0.125f);
    }
  }

  @Override
  public double slope(double level) {
    return 1 / (gain * Math.sqrt(Math.max(0, counts(level)) + SHIFT));
  }

  @Override
  public boolean isNoiseless(double level) {
    return Math.abs(counts(level)) >= 1;
  }

  double counts(double level) {
    return (level - origin()) / gain;
  }
}
