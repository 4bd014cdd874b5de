package org.stillwave.noise;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.stillwave.stats.Decimals;

/**
 * Bands that are denoised together, as that many channels. Without a rotation there is one band,
 * and its channel is the band itself.
 *
 * @param channels the noise in each
 * @param certainty how sure that is, if a network estimated it
 */
public record BandGroup(
    List<Band> bands,
    Optional<Rotation> rotation,
    List<NoiseLevels> channels,
    Optional<Certainty> certainty) {
  /**
   * A band of the image, numbered from 0.
   *
   * @param least its least sampled value, if none is negative; such a band is kept from turning so
   */
  public record Band(
      int index, Optional<Stabiliser> stabiliser, Optional<SigmaMap> map, Optional<Double> least) {
    /** One whose noise is the same at every level and in every place. */
    public Band(int index) {
      this(index, Optional.empty(), Optional.empty(), Optional.empty());
    }
  }

  public BandGroup {
    bands = List.copyOf(bands);
    channels = List.copyOf(channels);
  }

  /** With noise that is given, or still to be estimated. */
  public BandGroup(List<Band> bands, Optional<Rotation> rotation, List<NoiseLevels> channels) {
    this(bands, rotation, channels, Optional.empty());
  }

  public static BandGroup single(Band band, NoiseLevels channel) {
    return new BandGroup(List.of(band), Optional.empty(), List.of(channel));
  }

  public BandGroup withChannels(List<NoiseLevels> solved) {
    return new BandGroup(bands, rotation, solved, certainty);
  }

  public BandGroup withCertainty(Optional<Certainty> found) {
    return new BandGroup(bands, rotation, channels, found);
  }

  /** Whether some band has a stabiliser of that kind. */
  public boolean has(Class<? extends Stabiliser> kind) {
    return bands.stream().anyMatch(band -> band.stabiliser().filter(kind::isInstance).isPresent());
  }

  public int firstBand() {
    return bands.get(0).index();
  }

  public int lastBand() {
    return bands.get(bands.size() - 1).index();
  }

  /** The name under which a channel's statistics are kept. */
  public String scope(int channel) {
    return Integer.toString(bands.get(channel).index());
  }

  public boolean isStabilised() {
    return has(Stabiliser.class);
  }

  public boolean isMapped() {
    return bands.stream().anyMatch(band -> band.map().isPresent());
  }

  /**
   * The sigma of the group's i-th band after stabilising, if its channels' noise is independent.
   */
  public double stabilisedSigma(int i) {
    if (rotation.isEmpty()) {
      return channels.get(0).sigma();
    }
    List<Double> weights = rotation.get().toBand(i);
    double variance = 0;
    for (int k = 0; k < channels.size(); k++) {
      double sigma = weights.get(k) * channels.get(k).sigma();
      variance += sigma * sigma;
    }
    return Math.sqrt(variance);
  }

  /** The i-th band's model, such as {@code white} or {@code correlated speckle}. */
  public String model(int i) {
    List<String> words = new ArrayList<>();
    bands.get(i).map().ifPresent(any -> words.add(NoiseKind.VARYING.toString()));
    if (!channels.stream().allMatch(NoiseLevels::isWhite)) {
      words.add(NoiseKind.CORRELATED.toString());
    }
    bands.get(i).stabiliser().ifPresent(stabiliser -> words.add(stabiliser.kind()));
    return words.isEmpty() ? NoiseKind.WHITE.toString() : String.join(" ", words);
  }

  /** One line on the noise in some groups, such as {@code white noise, sigma 12.3}. */
  public static String describe(List<BandGroup> groups) {
    Set<String> models = new LinkedHashSet<>();
    List<Double> sigmas = new ArrayList<>();
    List<Double> looks = new ArrayList<>();
    for (BandGroup group : groups) {
      for (int i = 0; i < group.bands.size(); i++) {
        models.add(group.model(i));
        sigmas.add(group.sigma(i));
        if (group.bands.get(i).stabiliser().filter(Speckle.class::isInstance).isPresent()) {
          looks.add(Speckle.looksOf(group.stabilisedSigma(i)));
        }
      }
    }
    return String.join(" and ", models)
        + " noise, sigma "
        + range(sigmas)
        + (looks.isEmpty() ? "" : ", " + range(looks) + " looks")
        + (groups.stream().anyMatch(group -> group.bands.size() > 1) ? ", decorrelated" : "");
  }

  private static String range(List<Double> values) {
    String low = Decimals.brief(Collections.min(values));
    String high = Decimals.brief(Collections.max(values));
    return low.equals(high) ? low : low + " to " + high;
  }

  /** The sigma of the group's i-th band in its own units, at its typical level. */
  public double sigma(int i) {
    return stabilisedSigma(i)
        / bands.get(i).stabiliser().map(s -> s.slope(s.typical())).orElse(1.0);
  }
}
