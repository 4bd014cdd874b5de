package org.stillwave.noise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.util.FastMath;
import org.stillwave.noise.PatchNoise.PatchSigma;

/**
 * Pools a band's readings by level into its curve of noise, and gives that curve the simplest form
 * that it has: none, that of photons, that of speckle, or a table.
 */
final class CurveFit {
  /**
   * Log sigmas that differ by less than this are the same for denoising: a sigma that is 8% off
   * costs about 0.05 dB.
   */
  static final double HARMLESS = 0.08;

  private static final int BINS = 48;
  private static final int KNOTS = 16;

  /** The readings at about one level. {@code place} runs from 0 for the darkest to 1. */
  private record Bin(double place, double level, double logSigma, double weight) {}

  /** A law {@code sigma = scale * (level - origin)^power}, and its RMS miss in log sigma. */
  private record Law(double origin, double scale, double miss) {}

  private final List<PatchSigma> readings;
  private final List<Bin> bins = new ArrayList<>();
  private final double least;
  private final double dark;
  private final double bright;
  private final double typical;

  /** Of at least one reading. */
  CurveFit(List<PatchSigma> readings) {
    this.readings = readings;
    double[] levels = readings.stream().mapToDouble(r -> r.patch().level()).sorted().toArray();
    int count = levels.length;
    least = readings.stream().mapToDouble(r -> r.patch().least()).min().orElseThrow();
    dark = levels[count / 50];
    bright = levels[count - 1 - count / 100];
    typical = Arrays.stream(levels).sum() / count;
    double[][] sums = new double[BINS][3];
    for (PatchSigma reading : readings) {
      // Half by rank and half by value: common levels get many bins, and rare ones their own.
      double level = reading.patch().level();
      double byValue =
          bright > dark ? Math.max(0, Math.min(1, (level - dark) / (bright - dark))) : 0;
      double byRank = (double) Arrays.binarySearch(levels, level) / count;
      double[] sum = sums[(int) (BINS * (byValue + byRank) / 2)];
      sum[0] += reading.weight() * (level - dark);
      sum[1] += reading.weight() * reading.logSigma();
      sum[2] += reading.weight();
    }
    for (int b = 0; b < BINS; b++) {
      double[] sum = sums[b];
      if (sum[2] > 0) {
        bins.add(new Bin((b + 0.5) / BINS, dark + sum[0] / sum[2], sum[1] / sum[2], sum[2]));
      }
    }
  }

  /** The simplest stabiliser that follows the readings; none if they are level. */
  Optional<Stabiliser> simplest() {
    NoiseCurve table = table();
    DoubleUnaryOperator ofTable = level -> -FastMath.log(table.slope(level));
    if (table.levels().size() < 2 || spread(bin -> ofTable.applyAsDouble(bin.level)) < HARMLESS) {
      return Optional.empty();
    }
    double tableMiss = spread(bin -> bin.logSigma - ofTable.applyAsDouble(bin.level));
    boolean isCounted = bestLaw(0.5, bins.get(0).level).miss <= Math.hypot(tableMiss, HARMLESS);
    return Optional.of(isCounted ? poissonGaussian().orElseThrow() : table);
  }

  /** A curve of any shape, smoothed over about a knot to each side. */
  NoiseCurve table() {
    List<Double> levels = new ArrayList<>();
    List<Double> sigmas = new ArrayList<>();
    for (int knot = 0; knot < KNOTS; knot++) {
      double level = 0;
      double logSigma = 0;
      double total = 0;
      for (Bin bin : bins) {
        double weight = bin.weight * Math.max(0, 1.5 - Math.abs(KNOTS * bin.place - knot - 0.5));
        level += weight * (bin.level - dark);
        logSigma += weight * bin.logSigma;
        total += weight;
      }
      if (total > 0 && (levels.isEmpty() || dark + level / total > levels.get(levels.size() - 1))) {
        levels.add(dark + level / total);
        sigmas.add(FastMath.exp(logSigma / total));
      }
    }
    return new NoiseCurve(least - sigmas.get(0), levels, sigmas, typical);
  }

  /** The best variance that rises in a straight line with the level; none if there is one level. */
  Optional<PoissonGaussian> poissonGaussian() {
    if (bright <= dark) {
      return Optional.empty();
    }
    Law law = bestLaw(0.5, bins.get(0).level);
    double gain = law.scale * law.scale;
    return Optional.of(new PoissonGaussian(gain, -gain * law.origin, typical));
  }

  /**
   * Speckle in those units, or in those that the band shows. An intensity has its origin at 0,
   * unless a noise floor was taken from it or the readings clearly show an offset.
   */
  Speckle speckle(Optional<Speckle.Units> given) {
    Speckle.Units units = given.orElseGet(this::units);
    double origin = 0;
    if (units == Speckle.Units.INTENSITY && bright > dark) {
      Law best = bestLaw(1, least);
      boolean isSigned = least < -1e-4 * dark || dark <= 0;
      boolean isRaised = best.origin > 0 && law(1, 0).miss > best.miss + HARMLESS;
      origin = isSigned || isRaised ? best.origin : 0;
    }
    double floor =
        0.02 * Math.max(units.intensity(dark - origin), 1e-4 * units.intensity(bright - origin));
    return new Speckle(units, origin, Math.max(floor, 1e-30), typical, true);
  }

  /**
   * Decibels are negative in the dark. So may be an intensity less its noise floor, but only
   * slightly, and its long tail is the upper one.
   */
  private Speckle.Units units() {
    double[] ranges = readings.stream().mapToDouble(r -> r.patch().range()).sorted().toArray();
    long lowTailed =
        readings.stream().filter(r -> 2 * r.patch().height() > r.patch().range()).count();
    return dark < 0 && (2 * lowTailed > ranges.length || 2 * dark < -ranges[ranges.length / 2])
        ? Speckle.Units.DB
        : Speckle.Units.INTENSITY;
  }

  /** Of the laws with that power and an origin under a level; of equals, the one nearest to it. */
  private Law bestLaw(double power, double under) {
    double span = bright - dark;
    double nearest = Math.min(span, dark > under ? dark - under : span) / 1024;
    Law best = law(power, under - nearest);
    for (double gap = nearest; gap < 64 * span; gap *= 1.2) {
      Law law = law(power, under - gap);
      best = law.miss < best.miss ? law : best;
    }
    return best;
  }

  private Law law(double power, double origin) {
    double[] moments = moments(bin -> bin.logSigma - power * FastMath.log(bin.level - origin));
    return new Law(origin, FastMath.exp(moments[0]), moments[1]);
  }

  private double spread(ToDoubleFunction<Bin> figure) {
    return moments(figure)[1];
  }

  /** The weighted mean and standard deviation over the bins. */
  private double[] moments(ToDoubleFunction<Bin> figure) {
    double sum = 0;
    double squares = 0;
    double total = 0;
    for (Bin bin : bins) {
      double value = figure.applyAsDouble(bin);
      sum += bin.weight * value;
      squares += bin.weight * value * value;
      total += bin.weight;
    }
    double mean = sum / total;
    return new double[] {mean, Math.sqrt(Math.max(0, squares / total - mean * mean))};
  }
}
