package org.stillwave.noise;

import java.util.List;
import java.util.Optional;
import org.stillwave.options.OptionReader;
import org.stillwave.stats.Histogram;

/** The papers' estimates of white noise's sigma, from the magnitudes of the finest detail. */
public enum SigmaEstimator {
  /** Donoho and Johnstone's median absolute deviation, which edges hardly move. */
  MAD,
  /** The standard deviation about zero. */
  STD,
  /**
   * Fodor and Kamath's for spatial filters: the standard deviation of those residuals of a 3x3 mean
   * that lie within one of their own.
   */
  TRIMMED;

  /** The name under which a channel's finest detail is counted. */
  public static final String DETAIL = "finest-detail";

  /** What the option calls the learned estimator, which is the default. */
  public static final String PERCENTILE = "percentile";

  /** The median of the absolute value of a standard normal variable. */
  private static final double NORMAL_MAD = 0.6744897501960817;

  /**
   * What trimming gives for unit noise: a pixel less its 3x3 mean has a sigma of {@code sqrt(8 /
   * 9)}, and a normal variable cut at one sigma keeps 0.5396 of it. The paper does not divide by
   * it, but reports a figure that does.
   */
  private static final double TRIMMED_UNIT = 0.5087;

  /** The estimator that the options ask for, if any. Given a sigma, the option is left unread. */
  public static Optional<SigmaEstimator> read(OptionReader options, boolean inWavelets) {
    boolean fromSubbands = options.has("sigma-from");
    if (!options.has("sigma-estimator") || options.has("sigma")) {
      return fromSubbands ? Optional.of(MAD) : Optional.empty();
    }
    List<Object> choices =
        inWavelets ? List.of(PERCENTILE, MAD, STD) : List.of(PERCENTILE, TRIMMED);
    Object choice =
        fromSubbands
            ? options.choice("sigma-estimator", List.of(MAD, STD), " with --sigma-from")
            : options.choice("sigma-estimator", choices);
    return choice instanceof SigmaEstimator estimator ? Optional.of(estimator) : Optional.empty();
  }

  public double of(Histogram magnitudes) {
    return switch (this) {
      case MAD -> magnitudes.quantile(0.5) / NORMAL_MAD;
      case STD -> Math.sqrt(magnitudes.moment(2));
      case TRIMMED -> rms(magnitudes, rms(magnitudes, Double.POSITIVE_INFINITY)) / TRIMMED_UNIT;
    };
  }

  private static double rms(Histogram magnitudes, double limit) {
    double count = 0;
    double squares = 0;
    for (int bin = 0; bin < magnitudes.size() && magnitudes.mean(bin) <= limit; bin++) {
      count += (double) magnitudes.count(bin);
      squares += magnitudes.count(bin) * magnitudes.mean(bin) * magnitudes.mean(bin);
    }
    return Math.sqrt(squares / Math.max(1, count));
  }

  @Override
  public String toString() {
    return OptionReader.spell(this);
  }
}
