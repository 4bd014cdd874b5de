package org.stillwave.noise;

import java.util.Locale;
import org.apache.commons.math3.analysis.solvers.BisectionSolver;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.math3.util.FastMath;
import org.stillwave.raster.Rows;

/**
 * Noise that multiplies the intensity, which its logarithm makes additive. The logarithm's mean is
 * too low by an amount that depends on the noise's distribution; {@link LocalMean} restores it from
 * the data.
 *
 * @param origin the sample that stands for no echo; under 0 if a noise floor was subtracted
 * @param floor an intensity that is added before the logarithm, which keeps zeros finite
 * @param keepsTargets whether pixels too bright to be speckle stay as they are
 */
public record Speckle(
    Units units, double origin, double floor, double typical, boolean keepsTargets)
    implements Stabiliser {
  private static final double PER_DECIBEL = StrictMath.log(10) / 10;
  private static final float HIGHEST = 1e30f;

  /** What a radar image's samples hold. */
  public enum Units {
    INTENSITY,
    AMPLITUDE,
    DB;

    double intensity(double sample) {
      return switch (this) {
        case INTENSITY -> sample;
        case AMPLITUDE -> sample * sample;
        case DB -> FastMath.exp(PER_DECIBEL * sample);
      };
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** The model for a band that is too small or too broken to have its levels surveyed. */
  public static Speckle unsurveyed(Units units) {
    return new Speckle(units, 0, 1e-6, 1, true);
  }

  /** The standard deviation of the logarithm of the intensity, with that many looks. */
  public static double sigmaOf(double looks) {
    return Math.sqrt(Gamma.trigamma(looks));
  }

  /** The inverse of {@link #sigmaOf}, between 0.01 and a million looks. */
  public static double looksOf(double sigma) {
    double within = Math.max(sigmaOf(1e6), Math.min(sigmaOf(0.01), sigma));
    return new BisectionSolver(1e-6).solve(100, looks -> sigmaOf(looks) - within, 0.009, 1.1e6);
  }

  @Override
  public void toLinear(float[] row, int n) {
    for (int x = 0; x < n; x++) {
      row[x] = (float) Math.min(HIGHEST, units.intensity(row[x]) + floor);
    }
  }

  @Override
  public String kind() {
    return NoiseKind.SPECKLE.toString();
  }

  @Override
  public void fromLinear(float[] row, int n) {
    if (units == Units.DB) {
      for (int x = 0; x < n; x++) {
        row[x] = (float) (FastMath.log(Math.max(row[x] - floor, 1e-3 * floor)) / PER_DECIBEL);
      }
      return;
    }
    Rows.affine(row, 1, (float) -floor, row, n);
    Rows.clamp(row, 0, HIGHEST, row, n);
    if (units == Units.AMPLITUDE) {
      Rows.sqrt(row, row, n);
    }
  }

  @Override
  public void stabilise(float[] row, float[] spare, int n) {
    for (int x = 0; x < n; x++) {
      row[x] = (float) FastMath.log(Math.max(row[x], floor));
    }
  }

  @Override
  public void invert(float[] row, float[] spare, int n) {
    for (int x = 0; x < n; x++) {
      row[x] = (float) Math.min(HIGHEST, FastMath.exp(row[x]));
    }
  }

  /**
   * One pixel of speckle in a million passes this multiple of its geometric mean. The formula fits
   * the gamma distribution's quantile to 5% from one look up.
   */
  @Override
  public double targetRatio(double sigma) {
    return keepsTargets ? FastMath.exp(4.75 * sigma / (1 + 0.7 * sigma)) : Double.POSITIVE_INFINITY;
  }

  @Override
  public double slope(double level) {
    return switch (units) {
      case INTENSITY -> 1 / (Math.max(0, level - origin) + floor);
      case AMPLITUDE -> 2 / Math.sqrt((level - origin) * (level - origin) + floor);
      case DB -> PER_DECIBEL;
    };
  }
}
