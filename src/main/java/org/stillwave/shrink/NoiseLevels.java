package org.stillwave.shrink;

import org.stillwave.wavelet.Subband;

/** The Gaussian noise in one plane, as a method must know it. */
public interface NoiseLevels {
  /** Its standard deviation in the pixels. */
  double sigma();

  /** Its standard deviation in each part of a subband's coefficients. */
  default double sigma(Subband subband) {
    return sigma();
  }

  /** Its {@link Subband#coupling} in that subband. */
  default double coupling(Subband subband, int window) {
    return subband.coupling(window);
  }

  static NoiseLevels white(double sigma) {
    return () -> sigma;
  }
}
