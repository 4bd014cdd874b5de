package org.stillwave.noise;

/**
 * A map of a band's samples under which noise that depends on the signal has one variance.
 *
 * <p>Samples, less the {@link #origin}, are first made <em>linear</em>: a positive quantity whose
 * local mean denoising must preserve. All maps work in place on the first {@code n} floats of a
 * row, and may overwrite the spare row.
 */
public sealed interface Stabiliser permits PoissonGaussian, Speckle, NoiseCurve {
  /** The word for noise of this kind. */
  String kind();

  /** What is subtracted from a sample before it becomes a float. */
  double origin();

  void toLinear(float[] row, int n);

  void fromLinear(float[] row, int n);

  /** From linear to stabilised values. */
  void stabilise(float[] row, float[] spare, int n);

  /** From denoised stabilised values to linear ones. */
  void invert(float[] row, float[] spare, int n);

  /** What one sample becomes. */
  default double stabilised(double sample) {
    float[] row = {(float) (sample - origin())};
    toLinear(row, 1);
    stabilise(row, new float[1], 1);
    return row[0];
  }

  /** The change of the stabilised value for a small change of a sample near that level. */
  double slope(double level);

  /** The mean sample of the image, at which its noise is reported. */
  double typical();

  /**
   * How many times its estimate a linear value must be for noise of that stabilised sigma not to
   * explain it. Such a pixel is a <em>target</em>, and stays as it is.
   */
  default double targetRatio(double sigma) {
    return Double.POSITIVE_INFINITY;
  }

  /** Whether a flat area at that level is free of noise, rather than short of photons. */
  default boolean isNoiseless(double level) {
    return true;
  }
}
