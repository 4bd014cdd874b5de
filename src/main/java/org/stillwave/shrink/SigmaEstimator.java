package org.stillwave.shrink;

import org.stillwave.stats.Histogram;

/** Estimates of the noise's sigma from the magnitudes of coefficients that are mostly noise. */
enum SigmaEstimator {
  /** Donoho and Johnstone's median absolute deviation, which edges hardly move. */
  MAD,
  /** The standard deviation about zero. */
  STD;

  /** The median of the absolute value of a standard normal variable. */
  private static final double NORMAL_MAD = 0.6744897501960817;

  double of(Histogram magnitudes) {
    return this == MAD ? magnitudes.quantile(0.5) / NORMAL_MAD : Math.sqrt(magnitudes.moment(2));
  }

  @Override
  public String toString() {
    return Settings.spell(this);
  }
}
