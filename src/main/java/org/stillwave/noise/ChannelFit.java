package org.stillwave.noise;

import java.util.List;
import org.apache.commons.math3.stat.descriptive.moment.StandardDeviation;
import org.apache.commons.math3.util.FastMath;

/**
 * Settles a channel's noise from the network's view of it and from its {@link NoiseFloor}. Noise
 * that is plain to see is believed though some region lacks it. Noise that lies under texture is
 * held to the floor: little is lost by that, and the network may have missed a small flat spot.
 */
final class ChannelFit {
  /** The shares of the noise that can go, from where it is plain to see to where it is hidden. */
  private static final Ramp HIDDEN = new Ramp(0.5, 0.25);

  /**
   * The least likely sigma over the estimate. Under a half, the estimate may be four times the true
   * variance, which is where shrinkage starts to remove more signal than noise.
   */
  private static final Ramp UNSURE = new Ramp(0.6, 0.4);

  /** Noise under this share of the spread of the levels holds under 1% of a picture's variance. */
  private static final double FAINT = 0.1;

  /** Where this share of it can go, most of the picture is flat, and even faint noise is plain. */
  private static final double MOSTLY_FLAT = 0.75;

  /** About the network's own scatter on plain white noise. */
  private static final double AGREEMENT = 0.025;

  /** A floor under this share of sigma is no chance: its own scatter is a third of the gap. */
  private static final double QUIETER = 0.85;

  /** Runs from 0 at one value to 1 at another, so that no decision has a cliff. */
  private record Ramp(double none, double full) {
    double at(double value) {
      return Math.max(0, Math.min(1, (value - none) / (full - none)));
    }
  }

  private final ChannelNoise noise;
  private final List<Patch> patches;
  private final boolean isPool;
  private final double hidden;

  ChannelFit(ChannelNoise noise, Survey survey, int channel) {
    this.noise = noise;
    patches = survey.usable(channel);
    isPool = survey.isPool();
    hidden = HIDDEN.at(noise.certainty().removable());
  }

  /** A spectrum can follow texture, so one that may be far too high leans to its lower end. */
  Spectrum spectrum() {
    double least = noise.certainty().least();
    Spectrum spectrum = noise.spectrum().scaled(FastMath.pow(least, UNSURE.at(least)));
    return hidden == 0 ? spectrum : new NoiseFloor(patches).hold(spectrum, hidden);
  }

  /**
   * The sigma of white noise. Faint noise is held to the floor too, and so is that of a pool, whose
   * quiet scenes would suffer.
   *
   * @param overall the sigma from every pixel, which is the more exact if it agrees; or 0 if the
   *     noise is not Gaussian, as that measure and a close floor both take for granted
   * @param isTold whether the user says that the noise is white. The papers' figures then rest on
   *     that sigma, so it stands wherever the noise is plain and the difference harmless
   */
  double sigma(double overall, boolean isTold) {
    if (isTold && hidden == 0 && Math.abs(overall / noise.whiteSigma() - 1) < CurveFit.HARMLESS) {
      return overall;
    }
    boolean agrees = Math.abs(overall - noise.whiteSigma()) < AGREEMENT * noise.whiteSigma();
    double sigma = agrees ? overall : noise.whiteSigma();
    double floor = new NoiseFloor(patches).sigma();
    if (floor >= sigma) {
      return sigma;
    }
    double contrast =
        new StandardDeviation().evaluate(patches.stream().mapToDouble(Patch::level).toArray());
    boolean isHeld =
        (sigma < FAINT * contrast && noise.certainty().removable() < MOSTLY_FLAT)
            || (overall > 0 && floor > (1 - AGREEMENT) * sigma)
            || (isPool && floor < QUIETER * sigma);
    return sigma * FastMath.pow(floor / sigma, isHeld ? 1 : hidden);
  }
}
