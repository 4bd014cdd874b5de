package org.stillwave.correction;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The step from each column to the next over the whole height, and over its upper and lower halves.
 * Stripes are the same in both halves, whereas what the scene adds is not. So the halves'
 * difference shows the error, and their sum shows whether there is more than that.
 */
final class StepProfile {
  /** One block's value of one step. */
  record Reading(double value, double weight) {}

  /** Of a normal variable, the RMS of the smallest 60% of the magnitudes. */
  private static final double TRIMMED_RMS = 0.4634;

  /** Errors are summed over this many steps, as those that add up are what matters. */
  private static final int RUN = 4;

  /** Fewer steps than this support no estimate. */
  private static final int FEWEST = 24;

  private final List<List<Reading>> readings;
  private final int count;
  private final RobustMeans upper;
  private final RobustMeans lower;

  /** From each step's readings, the upper first. */
  StepProfile(List<List<Reading>> readings) {
    this.readings = readings;
    count = readings.size();
    upper = new RobustMeans(readings.stream().map(all -> all.subList(0, all.size() / 2)).toList());
    lower =
        new RobustMeans(
            readings.stream().map(all -> all.subList(all.size() / 2, all.size())).toList());
  }

  /** For each of many lists of readings a mean, in which those far from the others count little. */
  static final class RobustMeans {
    final double[] means;

    /** The inverse of each mean's variance, up to a factor; 0 for no readings. */
    final double[] weights;

    /** About that factor's root: the scatter of a reading whose weight is 1. */
    final double scatter;

    RobustMeans(List<List<Reading>> lists) {
      means = new double[lists.size()];
      weights = new double[lists.size()];
      Arrays.setAll(means, j -> median(lists.get(j)));
      DoubleStream.Builder misses = DoubleStream.builder();
      for (int j = 0; j < means.length; j += 1 + means.length / 64) {
        for (Reading reading : lists.get(j)) {
          misses.add((reading.value - means[j]) * Math.sqrt(reading.weight));
        }
      }
      scatter = scale(misses.build().filter(miss -> miss != 0).toArray());
      for (int j = 0; j < means.length; j++) {
        for (int round = 0; round < 3; round++) {
          reweigh(j, lists.get(j));
        }
      }
    }

    private static double median(List<Reading> readings) {
      double[] values = new double[readings.size()];
      Arrays.setAll(values, i -> readings.get(i).value);
      Arrays.sort(values);
      return values.length == 0
          ? 0
          : (values[values.length / 2] + values[(values.length - 1) / 2]) / 2;
    }

    private void reweigh(int j, List<Reading> readings) {
      double sum = 0;
      double total = 0;
      for (Reading reading : readings) {
        double miss = scatter > 0 ? (reading.value - means[j]) / (2 * scatter) : 0;
        double weight = reading.weight / (1 + miss * miss * reading.weight);
        sum += weight * reading.value;
        total += weight;
      }
      means[j] = total > 0 ? sum / total : 0;
      weights[j] = total;
    }
  }

  /** A standard deviation about zero that passes over the largest 40% of the values. */
  static double scale(double[] values) {
    double[] sorted = new double[values.length];
    Arrays.setAll(sorted, i -> Math.abs(values[i]));
    Arrays.sort(sorted);
    int kept = (3 * sorted.length + 4) / 5;
    double sum = 0;
    for (int i = 0; i < kept; i++) {
      sum += sorted[i] * sorted[i];
    }
    return kept == 0 ? 0 : Math.sqrt(sum / kept) / TRIMMED_RMS;
  }

  private boolean isSeen(int j) {
    return upper.weights[j] > 0 && lower.weights[j] > 0;
  }

  /** The variance of the halves' sum or difference, up to a factor. */
  private double spread(int j) {
    return 1 / upper.weights[j] + 1 / lower.weights[j];
  }

  /** Each step over the whole height, and its error's variance: infinite where it was not seen. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record Measured(double[] steps, double[] variances) {}

  Measured measured() {
    double[] misses =
        IntStream.range(0, count)
            .filter(this::isSeen)
            .mapToDouble(j -> (upper.means[j] - lower.means[j]) / Math.sqrt(spread(j)))
            .toArray();
    double[] runs = new double[Math.max(0, misses.length - RUN + 1)];
    Arrays.setAll(runs, j -> Arrays.stream(misses, j, j + RUN).sum());
    double scale = scale(runs);
    RobustMeans whole = new RobustMeans(readings);
    return new Measured(
        whole.means,
        IntStream.range(0, count)
            .mapToDouble(
                j -> isSeen(j) ? scale * scale / RUN / whole.weights[j] : Double.POSITIVE_INFINITY)
            .toArray());
  }

  /** The profile without a pattern, which has one more value than there are steps. */
  StepProfile less(double[] pattern) {
    return new StepProfile(
        IntStream.range(0, count)
            .mapToObj(
                j ->
                    readings.get(j).stream()
                        .map(
                            one ->
                                new Reading(one.value - (pattern[j + 1] - pattern[j]), one.weight))
                        .toList())
            .toList());
  }

  /**
   * What the halves share at the highest frequencies, where a scene has least.
   *
   * @param contrast its size with the error's, over that of the error alone
   * @param sigma the RMS of stripes that would give it
   * @param coarseSigma the RMS that they would need for what is shared an octave lower
   * @param columns how many it rests on
   */
  record Shared(double contrast, double sigma, double coarseSigma, int columns) {}

  /** What they share, if that is beyond chance by about five standard errors. */
  Optional<Shared> shared() {
    int[] seen = IntStream.range(1, count).filter(j -> isSeen(j - 1) && isSeen(j)).toArray();
    // Stripes are in every column. What is in a few columns only is a line of the scene.
    double most = 5 * scale(seen, j -> pair(j, -1, 1));
    int[] plain = Arrays.stream(seen).filter(j -> Math.abs(pair(j, -1, 1)) <= most).toArray();
    IntToDoubleFunction error = j -> Math.sqrt(spread(j - 1) + spread(j));
    double contrast =
        scale(plain, j -> pair(j, -1, 1) / error.applyAsDouble(j))
            / Math.max(
                Double.MIN_NORMAL, scale(plain, j -> pair(j, -1, -1) / error.applyAsDouble(j)));
    boolean beyondChance =
        plain.length >= FEWEST && contrast > Math.max(1.25, 1 + 8 / Math.sqrt(plain.length));
    double sigma = beyondChance ? Math.sqrt(common(plain, -1) / 6) : 0;
    return sigma > 0
        ? Optional.of(new Shared(contrast, sigma, Math.sqrt(common(plain, 1) / 2), plain.length))
        : Optional.empty();
  }

  /** The RMS of stripes that would give what the halves share of some steps. Unseen ones are 0. */
  double sigmaAt(int[] steps) {
    double sum = scale(steps, j -> isSeen(j) ? upper.means[j] + lower.means[j] : 0);
    double difference = scale(steps, j -> isSeen(j) ? upper.means[j] - lower.means[j] : 0);
    // A quarter of this is the halves' covariance, and a step is the difference of two stripes.
    return Math.sqrt(Math.max(0, sum * sum - difference * difference) / 8);
  }

  /** The covariance between the halves of a step plus or minus the one before. */
  private double common(int[] columns, int before) {
    double sum = scale(columns, j -> pair(j, before, 1));
    double difference = scale(columns, j -> pair(j, before, -1));
    return Math.max(0, sum * sum - difference * difference) / 4;
  }

  /** A step plus or minus the one before, in the upper half plus or minus the lower. */
  private double pair(int j, int before, int below) {
    return upper.means[j]
        + before * upper.means[j - 1]
        + below * (lower.means[j] + before * lower.means[j - 1]);
  }

  private static double scale(int[] columns, IntToDoubleFunction value) {
    return scale(Arrays.stream(columns).mapToDouble(value).toArray());
  }
}
