package org.stillwave.shrink;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.stillwave.raster.Rect;
import org.stillwave.raster.Scratch;
import org.stillwave.stats.Histogram;
import org.stillwave.stats.Statistics;
import org.stillwave.wavelet.Decomposition;
import org.stillwave.wavelet.Subband;
import org.stillwave.wavelet.Transform;

/**
 * A method that shrinks each real coefficient by itself, with a threshold chosen from histograms of
 * magnitudes. The two parts of a complex coefficient count as two coefficients.
 */
abstract class ThresholdShrinker implements Shrinker {
  private static final String MAGNITUDES = "magnitudes";
  private static final String UPPER = "upper-threshold";

  private final ShrinkageFunction function;

  ThresholdShrinker(ShrinkageFunction function) {
    this.function = function;
  }

  @Override
  public final void gather(Sample sample, Statistics.Builder into) {
    sample.tallyMagnitudes(into.tally(MAGNITUDES));
  }

  static Histogram histogram(Evidence evidence, Subband subband) {
    return evidence.of(subband).histogram(MAGNITUDES);
  }

  /** The magnitudes of several subbands, each in units of its own scale. */
  static Magnitudes pooled(
      Evidence evidence, List<Subband> subbands, ToDoubleFunction<Subband> scale) {
    Map<Double, Histogram> byScale = new TreeMap<>();
    for (Subband subband : subbands) {
      byScale.merge(scale.applyAsDouble(subband), histogram(evidence, subband), Histogram::plus);
    }
    return new Magnitudes(byScale);
  }

  @Override
  public final Object statisticsKey() {
    return MAGNITUDES;
  }

  /** The sigma that a subband's coefficients are standardised by. */
  double sigma(Subband subband, Evidence evidence) {
    return evidence.sigma(subband);
  }

  /** A subband's parameters, with the risk that SURE estimates for them. */
  final Values values(Evidence evidence, Subband subband, double lower, double upper) {
    Values values = Values.of(Values.THRESHOLD, lower);
    return (function == ShrinkageFunction.SEMISOFT ? values.and(UPPER, upper) : values)
        .and(Values.WINDOW, 1)
        .and(Values.RISK, risk(subband, evidence, lower, upper).applyAsDouble(lower));
  }

  @Override
  public final Optional<DoubleUnaryOperator> risk(
      Subband subband, Evidence evidence, Values chosen) {
    double lower = chosen.get(Values.THRESHOLD);
    return Optional.of(risk(subband, evidence, lower, chosen.numbers().getOrDefault(UPPER, lower)));
  }

  /** The risk for any threshold, with the upper one kept in that ratio to it. */
  private DoubleUnaryOperator risk(Subband subband, Evidence evidence, double lower, double upper) {
    double sigma = sigma(subband, evidence);
    double ratio = lower == 0 ? 1 : upper / lower;
    Magnitudes w = pooled(evidence, List.of(subband), any -> sigma);
    return t ->
        w.count() == 0
            ? 0
            : sigma * sigma * function.risk(w, t / sigma, ratio * t / sigma) / w.count();
  }

  @Override
  public final Transform.DetailRows removed(
      Decomposition tile, Subband subband, Rect area, Values values, Scratch scratch) {
    float lower = values.single(Values.THRESHOLD);
    float upper = function == ShrinkageFunction.SEMISOFT ? values.single(UPPER) : lower;
    float[] spare = scratch.row(area.width());
    return (y, parts) -> {
      tile.of(subband).copyRow(y, area, parts);
      for (float[] part : parts) {
        function.toRemoved(part, lower, upper, spare, area.width());
      }
    };
  }
}
