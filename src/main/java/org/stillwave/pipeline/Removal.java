package org.stillwave.pipeline;

import static org.stillwave.stats.Decimals.brief;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.stillwave.content.Content;

/**
 * What denoising took from an image, as exact sums over a lattice of the samples that it worked on.
 * Any grouping of tiles merges to the same sums.
 *
 * @param sums for each band from 0 that has such samples, that of each term
 */
public record Removal(Map<Integer, Map<Term, BigDecimal>> sums) {
  public static final Removal NONE = new Removal(Map.of());

  /** Fewer samples than this support no warning. */
  private static final int LEAST_SAMPLES = 400;

  /** The RMS removed, over that of the noise, beyond which more than noise has gone. */
  private static final double EXCESS = 1.25;

  /** How much more like its neighbours than the noise is, what was removed may be. */
  private static final double STRUCTURE = 0.25;

  /** Less than this RMS, in steps of the output, is no gain that rounding could undo. */
  private static final double SLIGHT = 0.2;

  /** The share of the gain that rounding may undo. */
  private static final double UNDONE = 1.0 / 3;

  /** The share of the mean level by which rounding may move it. */
  private static final double MOVED = 0.01;

  /**
   * What is summed, for an input {@code y} that becomes {@code z}, and {@code w} once written, with
   * {@code r = y - z}. {@code near} and {@code far} are the means of four inputs around it.
   */
  public enum Term {
    /** 1. */
    COUNT,
    /** {@code (y - w)^2}. */
    REMOVED,
    /** {@code r^2}, which is also what an ideal filter takes off the squared error. */
    GAIN,
    /** The variance of the noise that was found, at the level {@code z}. */
    NOISE,
    /** {@code r (y - far)}. For an ideal filter its mean is the variance of the noise. */
    OWN,
    /**
     * {@code r (near - far)}, less {@link #OWN} times the noise's correlation between neighbours.
     * For an ideal filter its mean is 0, and detail that is removed adds to it.
     */
    SHARED,
    /** {@code w - z}. */
    SHIFT,
    /** {@code (w - z)^2}. */
    ROUNDING,
    /** {@code |z|}. */
    LEVEL,
    /** 1 for each outlier that was replaced, whether on the lattice or not. */
    OUTLIERS
  }

  /** Equal sums are spelt alike, so that removals can be compared. */
  public Removal {
    Map<Integer, Map<Term, BigDecimal>> plain = new TreeMap<>();
    sums.forEach((band, terms) -> plain.put(band, add(Map.of(), terms)));
    sums = Collections.unmodifiableMap(plain);
  }

  static Removal ofOutliers(int band, int count) {
    return new Removal(Map.of(band, Map.of(Term.OUTLIERS, BigDecimal.valueOf(count))));
  }

  public Removal merge(Removal other) {
    Map<Integer, Map<Term, BigDecimal>> merged = new TreeMap<>(sums);
    other.sums.forEach((band, terms) -> merged.merge(band, terms, Removal::add));
    return new Removal(merged);
  }

  private static Map<Term, BigDecimal> add(
      Map<Term, BigDecimal> first, Map<Term, BigDecimal> second) {
    Map<Term, BigDecimal> both = new EnumMap<>(Term.class);
    second.forEach(
        (term, sum) ->
            both.put(
                term, sum.add(first.getOrDefault(term, BigDecimal.ZERO)).stripTrailingZeros()));
    return both;
  }

  /**
   * The RMS of the corrected input less the output in a band from 0; 0 if nothing in it was
   * denoised.
   */
  public double rms(int band) {
    return sum(band, Term.COUNT) > 0 ? Math.sqrt(mean(band, Term.REMOVED)) : 0;
  }

  /** How many outliers were replaced in a band from 0. */
  public long outliers(int band) {
    return (long) sum(band, Term.OUTLIERS);
  }

  /** A clause on the outliers, if any were replaced. */
  public List<String> notes() {
    long count = sums.keySet().stream().mapToLong(this::outliers).sum();
    return count == 0
        ? List.of()
        : List.of(count + (count == 1 ? " outlier" : " outliers") + " replaced");
  }

  /** A sentence for each kind of doubt about the result, with the figures of its first band. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    warn(this::excess, warnings);
    warn(this::structure, warnings);
    warn(this::undone, warnings);
    warn(this::moved, warnings);
    return warnings;
  }

  private void warn(Function<Integer, Optional<String>> check, List<String> warnings) {
    List<Integer> bands =
        sums.keySet().stream()
            .filter(band -> sum(band, Term.COUNT) >= LEAST_SAMPLES && check.apply(band).isPresent())
            .toList();
    if (!bands.isEmpty()) {
      warnings.add(Content.name(bands) + ": " + check.apply(bands.get(0)).orElseThrow());
    }
  }

  private Optional<String> excess(int band) {
    double noise = Math.sqrt(mean(band, Term.NOISE));
    return Math.min(rms(band), Math.sqrt(mean(band, Term.GAIN))) > EXCESS * noise
        ? Optional.of(
            "an RMS of %s was removed, but the noise found is only %s; look at the --residual"
                .formatted(brief(rms(band)), brief(noise)))
        : Optional.empty();
  }

  private Optional<String> structure(int band) {
    // A filter that takes next to nothing is not judged by the shape of what it takes.
    double scale = Math.max(mean(band, Term.OWN), mean(band, Term.NOISE) / 8);
    return rms(band) > 0 && mean(band, Term.SHARED) > STRUCTURE * scale
        ? Optional.of(
            "what was removed has structure that the noise found does not; look at the --residual")
        : Optional.empty();
  }

  private Optional<String> undone(int band) {
    double gain = mean(band, Term.GAIN);
    return gain > SLIGHT * SLIGHT && mean(band, Term.ROUNDING) > UNDONE * gain
        ? rounding("undoes much of the gain")
        : Optional.empty();
  }

  private Optional<String> moved(int band) {
    double shift = mean(band, Term.SHIFT);
    double standardError = Math.sqrt(mean(band, Term.ROUNDING) / sum(band, Term.COUNT));
    return Math.abs(shift) > Math.max(MOVED * mean(band, Term.LEVEL), 4 * standardError)
        ? rounding("moves the mean by " + brief(shift))
        : Optional.empty();
  }

  private static Optional<String> rounding(String harm) {
    return Optional.of("rounding to the output type " + harm + "; give --output-type float32");
  }

  private double mean(int band, Term term) {
    return sum(band, term) / sum(band, Term.COUNT);
  }

  private double sum(int band, Term term) {
    return sums.getOrDefault(band, Map.of()).getOrDefault(term, BigDecimal.ZERO).doubleValue();
  }
}
