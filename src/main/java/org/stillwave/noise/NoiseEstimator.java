package org.stillwave.noise;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.stillwave.stats.Statistics;

/**
 * Decides from merged statistics what noise an image has, in two steps: a survey chooses
 * stabilisers and rotations, and then the noise of each channel is measured.
 *
 * @param isGiven whether the options give the noise's level, so that it is not measured
 */
public record NoiseEstimator(NoiseOptions options, Decorrelation decorrelation, boolean isGiven) {
  /** Neighbouring bands are decorrelated in sets of at most this many, which bounds the memory. */
  public static final int MOST_BANDS = 24;

  /** The least coding gain that is worth a rotation. */
  private static final double WORTHWHILE = 1.03;

  /** A given sigma that leaves a component this far under it is not that of independent noise. */
  private static final double TOO_WEAK = 0.25;

  /** Noise further from 1 than this is scaled, or its squares would leave the range of floats. */
  private static final double EXTREME = 1e9;

  /** The rough sigma is that of the quietest patch in this many, which has no outlier in it. */
  private static final int QUIETEST = 20;

  /** The mean count under which Anscombe's transform leaves less than unit noise. */
  private static final double FEW_COUNTS = 4;

  /** Cuts bands into the sets that are surveyed together. A set spans few bands of the file. */
  static List<List<BandGroup>> sets(List<BandGroup> singles) {
    int span =
        singles.isEmpty()
            ? 1
            : singles.get(singles.size() - 1).firstBand() - singles.get(0).firstBand() + 1;
    int size = (span - 1) / ((span - 1) / MOST_BANDS + 1) + 1;
    List<List<BandGroup>> sets = new ArrayList<>();
    for (BandGroup single : singles) {
      if (sets.isEmpty()
          || single.firstBand() >= sets.get(sets.size() - 1).get(0).firstBand() + size) {
        sets.add(new ArrayList<>());
      }
      sets.get(sets.size() - 1).add(single);
    }
    return sets;
  }

  /** A band by itself, with noise of about that level. */
  public static BandGroup alone(BandGroup.Band band, double level, double knownSigma) {
    if (level == 0 || (level < EXTREME && level > 1 / EXTREME)) {
      return BandGroup.single(band, NoiseLevels.white(knownSigma));
    }
    return new BandGroup(
        List.of(band),
        Optional.of(Rotation.scaling(level)),
        List.of(NoiseLevels.white(knownSigma / level)));
  }

  /** Whether that many bands must be surveyed before their noise is measured. */
  public boolean surveys(int bands) {
    return options.mayStabilise()
        || options.mayVary()
        || (options.usesNetworks() && !isGiven)
        || (bands > 1 && decorrelation != Decorrelation.OFF);
  }

  /** Chooses stabilisers and rotations for some single bands, from their merged survey. */
  public List<BandGroup> surveyed(List<BandGroup> singles, Statistics merged) {
    return sets(singles).stream()
        .flatMap(set -> surveyed(set, survey(set, merged)).stream())
        .toList();
  }

  private static Survey survey(List<BandGroup> set, Statistics merged) {
    return Survey.of(merged.within(set.get(0).scope(0)), set.size());
  }

  List<BandGroup> surveyed(List<BandGroup> set, Survey survey) {
    boolean toldAll = isGiven && !options.mayStabilise();
    List<Optional<PatchNoise>> seen = toldAll ? List.of() : PatchNoise.of(survey);
    List<Double> known = new ArrayList<>();
    List<Double> levels = new ArrayList<>();
    List<BandGroup.Band> bands = new ArrayList<>();
    for (int i = 0; i < set.size(); i++) {
      int index = set.get(i).firstBand();
      BandFit fit =
          toldAll
              ? new BandFit(new BandGroup.Band(index), 0)
              : BandFit.of(index, survey.valid(i), seen.get(i), options);
      OptionalDouble looks = options.looks();
      boolean speckled = looks.isPresent() && fit.band().stabiliser().isPresent();
      known.add(speckled ? Speckle.sigmaOf(looks.getAsDouble()) : set.get(i).sigma(0));
      levels.add(isGiven ? known.get(i) : fit.sigma());
      bands.add(fit.band());
    }
    List<Optional<Stabiliser>> stabilisers =
        bands.stream().map(BandGroup.Band::stabiliser).toList();
    Optional<PrincipalComponents> components =
        decorrelation == Decorrelation.OFF
            ? Optional.empty()
            : PrincipalComponents.of(survey, stabilisers, levels).filter(this::isWanted);
    List<Integer> rotated = components.map(PrincipalComponents::bands).orElse(List.of());
    List<BandGroup> groups = new ArrayList<>();
    components.ifPresent(
        found ->
            groups.add(
                new BandGroup(
                    rotated.stream().map(bands::get).toList(),
                    Optional.of(found.rotation()),
                    Collections.nCopies(
                        rotated.size(),
                        NoiseLevels.white(
                            rotated.stream()
                                .mapToDouble(i -> known.get(i) / levels.get(i))
                                .min()
                                .orElseThrow())))));
    for (int i = 0; i < set.size(); i++) {
      if (!rotated.contains(i)) {
        groups.add(alone(bands.get(i), levels.get(i), known.get(i)));
      }
    }
    return groups;
  }

  /** By band, the rough sigma after its stabiliser that a survey shows; 0 for too few patches. */
  public static Map<Integer, Double> roughSigmas(
      List<BandGroup> singles, List<BandGroup> surveyed, Statistics merged) {
    Map<Integer, Optional<Stabiliser>> stabilisers = new HashMap<>();
    surveyed.forEach(
        group -> group.bands().forEach(band -> stabilisers.put(band.index(), band.stabiliser())));
    Map<Integer, Double> sigmas = new HashMap<>();
    for (List<BandGroup> set : sets(singles)) {
      Survey survey = survey(set, merged);
      for (int i = 0; i < set.size(); i++) {
        int band = set.get(i).firstBand();
        Optional<Stabiliser> stabiliser = stabilisers.getOrDefault(band, Optional.empty());
        double[] fine =
            survey.usable(i).stream()
                .mapToDouble(
                    patch ->
                        Math.sqrt(patch.ringPower(Patch.RINGS - 1))
                            * stabiliser.map(s -> s.slope(patch.level())).orElse(1.0))
                .sorted()
                .toArray();
        sigmas.put(band, fine.length < QUIETEST ? 0 : fine[fine.length / QUIETEST]);
      }
    }
    return sigmas;
  }

  private boolean isWanted(PrincipalComponents components) {
    return decorrelation == Decorrelation.ON
        || (components.gain() >= WORTHWHILE && (!isGiven || components.weakest() >= TOO_WEAK));
  }

  /** A group with the noise in each of its channels. */
  public BandGroup measured(BandGroup group, Statistics merged) {
    int size = group.channels().size();
    Survey survey = Survey.of(merged.within(group.scope(0)), size);
    List<Optional<ChannelNoise>> found =
        options.usesNetworks()
            ? ChannelNoise.of(group, survey, options.kind() == NoiseKind.CORRELATED)
            : Collections.nCopies(size, Optional.empty());
    double whiteOdds =
        found.stream().flatMap(Optional::stream).mapToDouble(ChannelNoise::whiteOdds).sum();
    List<NoiseLevels> channels = new ArrayList<>();
    for (int k = 0; k < size; k++) {
      double overall =
          options.estimator().of(merged.within(group.scope(k)).histogram(SigmaEstimator.DETAIL));
      ChannelNoise noise = found.get(k).orElse(null);
      if (noise == null) {
        channels.add(NoiseLevels.white(overall));
      } else if (isCorrelated(noise, whiteOdds)) {
        channels.add(new ChannelFit(noise, survey, k).spectrum());
      } else {
        channels.add(
            NoiseLevels.white(
                new ChannelFit(noise, survey, k)
                    .sigma(group.isStabilised() ? 0 : overall, options.kind() == NoiseKind.WHITE)));
      }
    }
    BandGroup measured = group.withChannels(channels).withCertainty(ChannelNoise.certainty(found));
    return options.usesNetworks() ? atLeastPoisson(evened(measured)) : measured;
  }

  /**
   * Whitened bands with independent noise give every channel the same sigma, and texture only adds
   * to its estimate. So white channels that are a little above the median take the median.
   */
  private static BandGroup evened(BandGroup group) {
    double[] sigmas = group.channels().stream().mapToDouble(NoiseLevels::sigma).sorted().toArray();
    double median = sigmas[sigmas.length / 2];
    return group.withChannels(
        group.channels().stream()
            .map(
                noise -> {
                  double excess = noise.sigma() - median;
                  boolean isNear = excess > 0 && excess < CurveFit.HARMLESS * median;
                  return noise.isWhite() && isNear ? NoiseLevels.white(median) : noise;
                })
            .toList());
  }

  /** Channels mix the same bands, so where their odds together are for white noise, all have it. */
  private boolean isCorrelated(ChannelNoise noise, double groupOdds) {
    return options.kind() == NoiseKind.CORRELATED
        || (options.kind().mayBeCorrelated() && noise.whiteOdds() < 0 && groupOdds < 0);
  }

  /** The groups at a better scale, if some noise has proved too large or too small for floats. */
  public static Optional<List<BandGroup>> rescaled(List<BandGroup> measured) {
    List<BandGroup> groups =
        measured.stream()
            .map(
                g ->
                    g.rotation().isPresent() ? g : alone(g.bands().get(0), g.stabilisedSigma(0), 0))
            .toList();
    return rotations(groups) > rotations(measured) ? Optional.of(groups) : Optional.empty();
  }

  private static long rotations(List<BandGroup> groups) {
    return groups.stream().filter(group -> group.rotation().isPresent()).count();
  }

  /**
   * Stabilised counts have unit noise, but less where there is under a photon a pixel. If dark
   * areas have pulled the measurement below 1, the bright ones would keep their noise.
   */
  private static BandGroup atLeastPoisson(BandGroup group) {
    double variance = 0;
    for (int i = 0; i < group.bands().size(); i++) {
      if (!(group.bands().get(i).stabiliser().orElse(null) instanceof PoissonGaussian law)
          || law.counts(law.typical()) > FEW_COUNTS) {
        return group;
      }
      variance += group.stabilisedSigma(i) * group.stabilisedSigma(i) / group.bands().size();
    }
    double factor = variance > 0 ? Math.max(1, 1 / Math.sqrt(variance)) : 1;
    return group.withChannels(
        group.channels().stream().map(noise -> noise.scaled(factor)).toList());
  }
}
