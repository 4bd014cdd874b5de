package org.stillwave.pipeline;

import static java.util.stream.Collectors.joining;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.stillwave.correction.Destriping;
import org.stillwave.correction.Outliers;
import org.stillwave.method.Method;
import org.stillwave.method.Pass;
import org.stillwave.method.refine.Refinement;
import org.stillwave.method.shrink.Shrinkers;
import org.stillwave.method.spatial.SpatialMethod;
import org.stillwave.noise.Decorrelation;
import org.stillwave.noise.LocalMean;
import org.stillwave.noise.NoiseEstimator;
import org.stillwave.noise.NoiseLevels;
import org.stillwave.noise.NoiseOptions;
import org.stillwave.noise.PatchLattice;
import org.stillwave.options.OptionException;
import org.stillwave.options.OptionHelp;
import org.stillwave.options.OptionReader;
import org.stillwave.raster.Boundary;
import org.stillwave.raster.Coverage;
import org.stillwave.raster.ImageTraits;
import org.stillwave.raster.Rect;
import org.stillwave.wavelet.Transform;

/** A recipe's options, read into the steps that they choose. Immutable and always valid. */
public final class ParsedRecipe {
  /** The method that copies the pixels. */
  private static final String NONE = "none";

  /** A wider halo would not leave a task's memory bounded in any useful sense. */
  private static final int MAX_HALO = 2560;

  private static final Rect ENDLESS = new Rect(-(1 << 20), -(1 << 20), 1 << 20, 1 << 20);

  private final Map<String, String> given;
  private final Map<String, String> options;
  private final boolean copies;
  private final Method method;
  private final Boundary boundary;
  private final BandChoice bands;
  private final NoiseEstimator noise;
  private final Refinement refinement;
  private final double strength;
  private final Destriping destriping;
  private final Outliers outliers;
  private final Sample.Extent extent;

  private ParsedRecipe(Map<String, String> given) {
    this.given = Map.copyOf(given);
    OptionReader all = new OptionReader(given);
    String name = all.choice("method", methodNames());
    copies = name.equals(NONE);
    // A copy has steps too, which no band takes and no option can change.
    OptionReader reader = copies ? new OptionReader(Map.of()) : all;
    method = Shrinkers.byName().getOrDefault(name, SpatialMethod::new).apply(reader);
    boundary = reader.choice("boundary", List.of(Boundary.values()));
    NoiseOptions model = NoiseOptions.read(reader, method.transform().isPresent());
    bands = new BandChoice(reader);
    noise =
        new NoiseEstimator(
            model,
            reader.choice("decorrelate", List.of(Decorrelation.values())),
            bands.hasSigma() || model.looks().isPresent());
    refinement = Refinement.read(reader);
    strength = reader.number("strength", 1, 0, 4);
    destriping = reader.choiceIfGiven("destripe", List.of(Destriping.values()));
    outliers = reader.choiceIfGiven("outliers", List.of(Outliers.values()));
    extent = reader.choiceIfGiven("measure", List.of(Sample.Extent.values()));
    options = all.taken();
    validate(all.unused());
  }

  public static ParsedRecipe defaults() {
    return of(Map.of());
  }

  /** Throws an {@link OptionException} if an option is unknown, wrong, or has no effect. */
  public static ParsedRecipe of(Map<String, String> options) {
    return new ParsedRecipe(options);
  }

  /** Every option that a recipe can have. */
  public static List<OptionHelp> catalogue() {
    return Catalogue.OPTIONS;
  }

  /** The default first. */
  static List<String> methodNames() {
    return Stream.concat(Shrinkers.byName().keySet().stream(), Stream.of("spatial", NONE)).toList();
  }

  private void validate(List<String> unused) {
    if (strength > 1 && !method.followsNoise() && refinement == Refinement.NONE) {
      throw new OptionException(
          "--strength above 1 raises the noise level, which these options do not use; give 0 to 1");
    }
    if (halo(Pass.APPLY) > MAX_HALO) {
      throw new OptionException(
          "these options need a halo of %d pixels and the limit is %d; use fewer --levels or a shorter --wavelet"
              .formatted(halo(Pass.APPLY), MAX_HALO));
    }
    if (!unused.isEmpty()) {
      throw new OptionException(complaint(unused.get(0)));
    }
  }

  private String complaint(String option) {
    if (catalogue().stream().noneMatch(known -> known.name().equals(option))) {
      return "there is no option --" + option;
    }
    String others =
        options.keySet().stream().skip(1).map(name -> "--" + name).collect(joining(", "));
    return "--%s has no effect with --method %s and the other options given%s"
        .formatted(option, options.get("method"), others.isEmpty() ? "" : "; they use " + others);
  }

  /** The options that this was made from, with one more set or changed. */
  public ParsedRecipe with(String option, String value) {
    Map<String, String> changed = new HashMap<>(given);
    changed.put(option, value);
    return of(changed);
  }

  /** The options in force, defaults included, in one spelling and order; {@link #of} takes them. */
  public Map<String, String> options() {
    return options;
  }

  /** Whether Stillwave's own estimate finds the noise: it is not given, nor found as in a paper. */
  public boolean isBlind() {
    return !copies && !noise.isGiven() && noise.options().usesNetworks();
  }

  /** Whether it denoises no band. */
  boolean copies() {
    return copies;
  }

  Method method() {
    return method;
  }

  Boundary boundary() {
    return boundary;
  }

  BandChoice bands() {
    return bands;
  }

  NoiseEstimator noise() {
    return noise;
  }

  Refinement refinement() {
    return refinement;
  }

  Destriping destriping() {
    return destriping;
  }

  Outliers outliers() {
    return outliers;
  }

  /** The same recipe, measuring every pixel. */
  public ParsedRecipe unsampled() {
    return copies ? this : with("measure", Sample.Extent.ALL.toString());
  }

  /** Whether a large image may be measured by a part of it. */
  boolean samples() {
    return extent == Sample.Extent.SAMPLE;
  }

  /** The sample that the next pass over an image takes, unless it takes every pixel. */
  Optional<Sample> sample(ImageTraits image, ImageParameters known) {
    boolean wanted =
        samples()
            && !known.complete()
            && known.phase() != Phase.STRIPES
            && method.transform().map(Transform::depth).orElse(0) <= Sample.MOST_LEVELS;
    return wanted
        ? Sample.of(known.content().view(image).bounds(), method.widestCounted(), known.doublings())
        : Optional.empty();
  }

  /** Whether it may change samples before the transform. */
  public boolean corrects() {
    return destriping != Destriping.OFF || outliers != Outliers.OFF;
  }

  /** Whether that many bands must be surveyed before their noise is measured. */
  boolean surveys(int count) {
    return noise.surveys(count) || (outliers != Outliers.OFF && !noise.isGiven());
  }

  /** The share of the method's residual that is removed. */
  float share() {
    return (float) Math.min(1, strength);
  }

  /** The noise that the method is told of, which a strength above 1 overstates. */
  NoiseLevels told(NoiseLevels found) {
    return strength > 1 ? found.scaled(strength) : found;
  }

  /** Whether a channel is left alone. A fixed filter does not care that no noise was measured. */
  boolean skips(NoiseLevels found) {
    return strength == 0 || (found.sigma() == 0 && (noise.isGiven() || method.followsNoise()));
  }

  /**
   * How far a gap must be filled for its far end to stay out of the statistics. It follows the
   * transform alone, so that methods can share one; the margin is for their windows.
   */
  int gapReach() {
    return method.transform().map(t -> 3 * t.reach() / 2).orElse(halo(Pass.MEASURE));
  }

  /** The furthest that any tile reads beyond itself, unless it has gaps to fill. */
  int halo(Pass pass) {
    int halo = PatchLattice.SIDE + Coverage.REACH;
    // The pixels on either side of a lattice point of every level are the extreme cases.
    for (int at = -1; at <= 1; at++) {
      Rect area = new Rect(at, at, at + 1, at + 1);
      if (pass == Pass.APPLY) {
        area =
            refinement.input(
                noise.options().mayStabilise() ? LocalMean.input(area) : area, ENDLESS);
      }
      Rect input = method.input(area, pass).union(area.grow(Coverage.REACH));
      halo = Math.max(halo, Math.max(at - input.x0(), input.x1() - at - 1));
    }
    return halo;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ParsedRecipe recipe && options.equals(recipe.options);
  }

  @Override
  public int hashCode() {
    return options.hashCode();
  }

  /** The options as a command line has them. */
  @Override
  public String toString() {
    return options.entrySet().stream()
        .map(option -> "--" + option.getKey() + " " + option.getValue())
        .collect(joining(" "));
  }
}
