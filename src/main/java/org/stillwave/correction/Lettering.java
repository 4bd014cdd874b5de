package org.stillwave.correction;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Tells lines of text, and other marks that are set in rows or columns, from stripes. Both give
 * steps that the two halves of an image share.
 *
 * <p>A stripe shifts a column and leaves its {@linkplain Steps#roughness roughness} alone, whereas
 * marks make rough the columns that they cross. An image with marks may have stripes too. It has
 * none if the calm columns between the marks show none, or if the steps are as broad as letters.
 *
 * <p>The measured figures below are from rendered pages of 9 to 26 pixel type, sharp and blurred,
 * clean and noisy, and from photographs with offsets or gains added to their lines.
 */
final class Lettering {
  /** Roughness is compared between steps this far apart, which share no column. */
  private static final int APART = 3;

  /** The least {@link #alignment} of marks. Photographs stay under 0.3; clear print is over 0.6. */
  private static final double ALIGNED = 0.5;

  /**
   * The least {@link #relief} of marks that are known by alignment alone. Gains that differ by a
   * tenth align too, with a relief of 0.05; clear print has 0.15 to 0.6.
   */
  private static final double BOLD = 0.15;

  /** The standard errors from which darker columns count as rougher. */
  private static final double CHANCE = 4;

  /**
   * The most that stripes show an octave below the highest frequency, over what they show at it.
   * Independent stripes give 1, and were measured at up to 1.4; blurred print gives 1.5 to 7.
   */
  private static final double BROAD = 1.5;

  /** One step in this many is calm: about the share of a printed page that lies between lines. */
  private static final int CALM = 4;

  /** The least share of their RMS that stripes show in calm columns: midway from none to all. */
  private static final double FADED = 0.5;

  /** More flat columns in a row than this are a margin or a clipped area, and show nothing. */
  private static final int WIDEST_GAP = 64;

  /** The roughness of one step in each half; NaN where no sample was valid. */
  private record InkRoughness(double upper, double lower) {
    double sum() {
      return upper + lower;
    }
  }

  private final List<InkRoughness> steps = new ArrayList<>();

  /** Adds the next steps across, from blocks that are sorted from the top down. */
  void add(List<Steps> blocks, int count) {
    List<Steps> marked =
        blocks.stream()
            .filter(block -> IntStream.range(0, count).anyMatch(j -> block.roughness(j) > 0))
            .toList();
    List<Steps> upper = marked.subList(0, marked.size() / 2);
    List<Steps> lower = marked.subList(marked.size() / 2, marked.size());
    for (int j = 0; j < count; j++) {
      steps.add(new InkRoughness(mean(upper, j), mean(lower, j)));
    }
  }

  private static double mean(List<Steps> blocks, int step) {
    double sum = 0;
    int count = 0;
    for (Steps block : blocks) {
      if (Double.isFinite(block.roughness(step))) {
        sum += block.roughness(step);
        count++;
      }
    }
    return sum / count;
  }

  /** Whether marks account for what the halves share in a profile of these steps. */
  boolean explains(StepProfile profile, StepProfile.Shared shared) {
    boolean marked =
        (relief() > BOLD && alignment() > ALIGNED) || isRoughWhereDark(profile.measured().steps());
    return marked
        && (profile.sigmaAt(calmest()) < FADED * shared.sigma()
            || shared.coarseSigma() > BROAD * shared.sigma());
  }

  /**
   * Whether roughness rises where the level falls, as under ink. That shows even faint print. Gains
   * and photon noise do the opposite.
   */
  private boolean isRoughWhereDark(double[] levelSteps) {
    int[] seen =
        IntStream.range(1, steps.size() - 1)
            .filter(j -> levelSteps[j] != 0 && Double.isFinite(rise(j)))
            .toArray();
    return correlation(seen, j -> levelSteps[j], this::rise) * Math.sqrt(seen.length) < -CHANCE;
  }

  /** The RMS of the relative change in roughness across a step. */
  private double relief() {
    return Math.sqrt(
        IntStream.range(1, steps.size() - 1)
            .mapToDouble(j -> rise(j) * rise(j))
            .filter(Double::isFinite)
            .average()
            .orElse(0));
  }

  private double rise(int step) {
    return change(steps.get(step - 1).sum(), steps.get(step + 1).sum());
  }

  /** The correlation between the halves of the relative changes in roughness across the columns. */
  private double alignment() {
    return correlation(
        IntStream.range(APART, steps.size())
            .filter(j -> steps.get(j - APART).sum() + steps.get(j).sum() > 0)
            .toArray(),
        j -> change(steps.get(j - APART).upper, steps.get(j).upper),
        j -> change(steps.get(j - APART).lower, steps.get(j).lower));
  }

  /** The correlation about zero of two figures of some steps; 0 if either is always zero. */
  private static double correlation(int[] at, IntToDoubleFunction one, IntToDoubleFunction other) {
    double products = 0;
    double oneSquares = 0;
    double otherSquares = 0;
    for (int j : at) {
      double a = one.applyAsDouble(j);
      double b = other.applyAsDouble(j);
      products += a * b;
      oneSquares += a * a;
      otherSquares += b * b;
    }
    return products == 0 ? 0 : products / Math.sqrt(oneSquares * otherSquares);
  }

  /** From -1 to 1: the difference of two roughnesses over their sum. */
  private static double change(double from, double to) {
    return from == to ? 0 : (to - from) / (to + from);
  }

  /** The calmest steps, but for those in margins. */
  private int[] calmest() {
    List<Integer> inside = new ArrayList<>();
    int gap = 0;
    for (int j = 0; j < steps.size(); j++) {
      if (steps.get(j).sum() > 0) {
        IntStream.rangeClosed(gap <= WIDEST_GAP ? j - gap : j, j).forEach(inside::add);
      }
      gap = steps.get(j).sum() == 0 ? gap + 1 : 0;
    }
    return inside.stream()
        .sorted(Comparator.comparingDouble(j -> steps.get(j).sum()))
        .limit(inside.size() / CALM)
        .mapToInt(j -> j)
        .toArray();
  }
}
