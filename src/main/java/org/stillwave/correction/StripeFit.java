package org.stillwave.correction;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.stillwave.correction.StepProfile.Reading;

/** Finds a band's stripes from the {@link Steps} of its blocks: gains first, then offsets. */
final class StripeFit {
  /** A step this many times the usual one is an edge or a ruled line. */
  private static final double EDGE = 4.5;

  private static final MathContext DIGITS = new MathContext(5);

  /** A value for each column, and the period of the part that repeats, or 0. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record ColumnPattern(double[] values, int period) {}

  /** One block's figures for one step. */
  private record Seen(double mean, double weight, double level, double spread, double slope) {}

  /** For each step, the blocks that saw it, from the top down. */
  private final List<List<Seen>> steps = new ArrayList<>();

  private final Lettering lettering = new Lettering();

  /** Adds the next steps across, of which that many were measured in each of some blocks. */
  void add(List<Steps> blocks, int count) {
    List<Steps> sorted = blocks.stream().sorted(Comparator.comparingInt(Steps::top)).toList();
    lettering.add(sorted, count);
    for (int j = 0; j < count; j++) {
      List<Seen> seen = new ArrayList<>(sorted.size());
      for (Steps block : sorted) {
        if (block.weight(j) > 0) {
          seen.add(
              new Seen(
                  block.mean(j), block.weight(j), block.level(j), block.spread(j), block.slope(j)));
        }
      }
      steps.add(seen);
    }
  }

  /** How clearly the offsets differ, if they do. */
  Optional<StepProfile.Shared> evidence() {
    return evidence(offsets(new double[steps.size() + 1], 0));
  }

  private Optional<StepProfile.Shared> evidence(StepProfile plain) {
    return plain.shared().filter(shared -> !lettering.explains(plain, shared));
  }

  /** The stripes, if there are any beyond doubt. */
  Optional<Stripes> solve(int band, Stripes.Along along) {
    StepProfile plain = offsets(new double[steps.size() + 1], 0);
    // Gains that differ make the offsets differ too, which is much easier to see.
    if (evidence(plain).isEmpty()) {
      return Optional.empty();
    }
    double level = mean(steps.stream().flatMap(List::stream).toList(), Seen::level);
    Optional<double[]> gains =
        pattern(new StepProfile(steps.stream().map(StripeFit::slopes).toList()))
            .map(ColumnPattern::values);
    ColumnPattern offsets =
        pattern(gains.map(all -> offsets(all, level)).orElse(plain))
            .orElse(new ColumnPattern(new double[steps.size() + 1], 0));
    return Optional.of(
        new Stripes(
            band,
            along,
            offsets.period,
            level,
            rounded(Arrays.stream(offsets.values)),
            rounded(
                gains.stream()
                    .flatMapToDouble(Arrays::stream)
                    .map(gain -> Math.max(0.5, Math.min(2, 1 + gain))))));
  }

  /** Five digits keep parameter files short. */
  private static List<Double> rounded(DoubleStream values) {
    return values.mapToObj(value -> new BigDecimal(value, DIGITS).doubleValue()).toList();
  }

  private static double mean(List<Seen> blocks, ToDoubleFunction<Seen> figure) {
    double sum = 0;
    double total = 0;
    for (Seen block : blocks) {
      sum += block.weight * figure.applyAsDouble(block);
      total += block.weight;
    }
    return total > 0 ? sum / total : 0;
  }

  /** Each block's say on how a step grows with the level. The two halves share no figure. */
  private static List<Reading> slopes(List<Seen> blocks) {
    List<Reading> readings = new ArrayList<>();
    for (int half = 0; half < 2; half++) {
      List<Seen> part = blocks.subList(half * blocks.size() / 2, (half + 1) * blocks.size() / 2);
      double level = mean(part, Seen::level);
      double mean = mean(part, Seen::mean);
      for (Seen block : part) {
        double within = block.spread * block.spread;
        double above = block.level - level;
        double squares = within + above * above;
        double products = within * block.slope + above * (block.mean - mean);
        readings.add(new Reading(squares > 0 ? products / squares : 0, block.weight * squares));
      }
    }
    return readings;
  }

  /** The steps at one level, if the gains less 1 are those. */
  private StepProfile offsets(double[] gains, double level) {
    List<List<Reading>> readings = new ArrayList<>();
    for (int j = 0; j < steps.size(); j++) {
      List<Reading> step = new ArrayList<>();
      for (Seen block : steps.get(j)) {
        step.add(
            new Reading(
                block.mean - (gains[j + 1] - gains[j]) * (block.level - level), block.weight));
      }
      readings.add(step);
    }
    return new StepProfile(readings);
  }

  /** The part that repeats, plus what is significant besides. */
  private static Optional<ColumnPattern> pattern(StepProfile profile) {
    if (profile.shared().isEmpty()) {
      return Optional.empty();
    }
    StepProfile.Measured measured = profile.measured();
    double[] values = new double[measured.steps().length + 1];
    double[] cycle = Period.cycle(measured.steps(), withoutEdges(measured, 1.5 * EDGE));
    if (cycle.length > 0) {
      Arrays.setAll(values, j -> cycle[j % cycle.length]);
    }
    StepProfile rest = cycle.length > 0 ? profile.less(values) : profile;
    Optional<StepProfile.Shared> shared = rest.shared();
    if (shared.isPresent()) {
      measured = rest.measured();
      double[] free =
          StripeFilter.stripes(
              measured.steps(), withoutEdges(measured, EDGE), shared.get().sigma());
      Arrays.setAll(values, j -> values[j] + free[j]);
    }
    return Optional.of(new ColumnPattern(values, cycle.length));
  }

  /** The variances, with none for the steps that are that many times the usual one. */
  private static double[] withoutEdges(StepProfile.Measured measured, double times) {
    double[] steps = measured.steps();
    double[] variances = measured.variances();
    double most =
        times
            * StepProfile.scale(
                IntStream.range(0, steps.length)
                    .filter(j -> Double.isFinite(variances[j]))
                    .mapToDouble(j -> steps[j])
                    .toArray());
    return IntStream.range(0, steps.length)
        .mapToDouble(j -> Math.abs(steps[j]) > most ? Double.POSITIVE_INFINITY : variances[j])
        .toArray();
  }
}
