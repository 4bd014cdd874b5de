package org.stillwave.noise;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.util.FastMath;

/**
 * Finds how a band's noise variance depends on its level, from the finest frequencies of the
 * surveyed patches.
 *
 * <p>Texture only ever adds to these, so patches are weighted by how little their coarser
 * frequencies stand out, which does not depend on their level. Each bin of levels then gives its
 * weighted median, and curves are fitted to the bins with a loss that forgives a bin above the
 * curve more than one below it.
 */
public final class LevelFit {
  private static final int BINS = 16;

  /**
   * Of the absolute log ratio between a bin's variance and the curve, for a bin below and above.
   */
  private static final double BELOW = 0.65;

  private static final double ABOVE = 1 - BELOW;

  /**
   * Noise puts patches of one level within about this of each other in log variance; texture not.
   */
  private static final double MOST_SCATTER = 0.45;

  /** Stabilising gains nothing unless the variance grows by this factor from dark to bright. */
  private static final double LEAST_RISE = 1.4;

  /** One patch or one bin. */
  private record Spot(double level, double logVariance, double weight) {}

  /** The variance {@code scale * shape(level)}, and its mean loss. */
  private record Curve(double scale, double loss) {}

  private final List<Spot> bins = new ArrayList<>();
  private final double lowest;
  private final double highest;
  private final double typical;
  private final double dark;
  private final double scatter;

  /** Prepares the fit for a band of which the survey {@link Survey#hasAny} patches. */
  public LevelFit(Survey survey, int band) {
    List<Spot> spots = weighted(survey.points(band));
    typical = spots.stream().mapToDouble(Spot::level).sum() / spots.size();
    lowest = spots.get(0).level;
    dark = spots.get(spots.size() / 50).level;
    highest = spots.get(spots.size() - 1 - spots.size() / 100).level;
    double spread = 0;
    double total = 0;
    for (List<Spot> members : split(spots)) {
      Spot bin = summarise(members);
      bins.add(bin);
      for (Spot spot : members) {
        spread += spot.weight * Math.abs(spot.logVariance - bin.logVariance);
        total += spot.weight;
      }
    }
    scatter = spread / total;
  }

  /** In rising order of level. */
  private static List<Spot> weighted(List<Survey.Point> points) {
    double[] ratios = points.stream().mapToDouble(p -> p.texture() / p.fine()).sorted().toArray();
    double plain = Math.max(1, ratios[ratios.length / 4]);
    List<Spot> spots = new ArrayList<>();
    for (Survey.Point point : points) {
      double excess = Math.max(1, point.texture() / point.fine() / plain);
      double weight = (point.clipped() ? 0.02 : 1) / FastMath.pow(excess, 4);
      spots.add(new Spot(point.mean(), 2 * FastMath.log(point.fine()), weight));
    }
    spots.sort(Comparator.comparingDouble(Spot::level));
    return spots;
  }

  /**
   * Ends a bin when it has its share of the patches or of the range, so rare levels get bins too.
   */
  private List<List<Spot>> split(List<Spot> spots) {
    List<List<Spot>> parts = new ArrayList<>();
    int from = 0;
    for (int to = 1; to <= spots.size(); to++) {
      boolean wide = spots.get(to - 1).level - spots.get(from).level > (highest - lowest) / BINS;
      if (to == spots.size() || to - from > spots.size() / BINS || (wide && to - from >= 5)) {
        parts.add(spots.subList(from, to));
        from = to;
      }
    }
    return parts;
  }

  private static Spot summarise(List<Spot> members) {
    double total = members.stream().mapToDouble(Spot::weight).sum();
    double level = members.stream().mapToDouble(s -> s.weight * s.level).sum() / total;
    return new Spot(level, quantile(members, 0.5), Math.sqrt(total));
  }

  private static double quantile(List<Spot> spots, double fraction) {
    List<Spot> sorted =
        spots.stream().sorted(Comparator.comparingDouble(Spot::logVariance)).toList();
    double rank = fraction * sorted.stream().mapToDouble(Spot::weight).sum();
    for (Spot spot : sorted) {
      rank -= spot.weight;
      if (rank <= 0) {
        return spot.logVariance;
      }
    }
    return sorted.get(sorted.size() - 1).logVariance;
  }

  private Curve fit(DoubleUnaryOperator shape) {
    List<Spot> ratios = new ArrayList<>();
    for (Spot bin : bins) {
      double expected = FastMath.log(shape.applyAsDouble(bin.level));
      ratios.add(new Spot(bin.level, bin.logVariance - expected, bin.weight));
    }
    double logScale = quantile(ratios, ABOVE);
    double loss = 0;
    double total = 0;
    for (Spot ratio : ratios) {
      double miss = ratio.logVariance - logScale;
      loss += ratio.weight * (miss > 0 ? ABOVE * miss : -BELOW * miss);
      total += ratio.weight;
    }
    return new Curve(FastMath.exp(logScale), loss / total);
  }

  /** The best straight line that rises with the level; none if the levels hardly differ. */
  public Optional<PoissonGaussian> poissonGaussian() {
    double range = highest - lowest;
    if (range <= 1e-5 * Math.abs(highest)) {
      return Optional.empty();
    }
    double bestOrigin = 0;
    Curve best = new Curve(0, Double.POSITIVE_INFINITY);
    for (double gap = range / 1024; gap < 64 * range; gap *= 1.15) {
      double origin = bins.get(0).level - gap;
      Curve curve = fit(level -> level - origin);
      if (curve.loss < best.loss) {
        best = curve;
        bestOrigin = origin;
      }
    }
    return Optional.of(new PoissonGaussian(best.scale, -best.scale * bestOrigin, typical));
  }

  /** Speckle in those units. Left open, they are decibels if many levels are negative. */
  public Speckle speckle(Optional<Speckle.Units> given) {
    Speckle.Units units = given.orElse(dark < 0 ? Speckle.Units.DB : Speckle.Units.INTENSITY);
    double floor = 0.02 * Math.max(units.intensity(dark), 1e-4 * units.intensity(highest));
    return new Speckle(units, Math.max(floor, 1e-30), typical);
  }

  /** The model that the patches clearly support, if one does. */
  public Optional<Stabiliser> best() {
    Optional<PoissonGaussian> line = poissonGaussian();
    if (line.isEmpty()) {
      return Optional.empty();
    }
    double origin = line.get().origin();
    double constant = fit(level -> 1).loss;
    double linear = fit(level -> level - origin).loss;
    double square = lowest > 0 ? fit(level -> level * level).loss : Double.POSITIVE_INFINITY;
    double rise = (highest - origin) / (Math.max(dark, bins.get(0).level) - origin);
    boolean noiseLike = scatter <= MOST_SCATTER;
    boolean farBetter = Math.min(linear, square) <= 0.4 * constant - 0.01;
    if (!noiseLike || !farBetter || rise < LEAST_RISE) {
      return Optional.empty();
    }
    // The line has one more parameter, which it must earn.
    boolean speckled = square < linear + 0.03;
    return Optional.of(speckled ? speckle(Optional.of(Speckle.Units.INTENSITY)) : line.get());
  }
}
