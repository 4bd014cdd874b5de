package org.stillwave.noise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;

/**
 * The second network's view of a channel, whose bands are stabilised, levelled and rotated.
 *
 * @param spectrum its noise, whatever the kind
 * @param whiteSigma its noise, if that is white
 * @param whiteOdds the log odds that it is
 */
record ChannelNoise(Spectrum spectrum, double whiteSigma, double whiteOdds, Certainty certainty) {
  /** How many of a patch's features are pooled beside its powers. */
  private static final int POOLED = 16;

  private static final class ChannelNetwork {
    static final PatchNetwork NETWORK = new PatchNetwork("channels.weights");
  }

  /**
   * For each channel of a group; empty where it has no usable patch.
   *
   * @param isCorrelated whether the user says that there is correlated noise
   */
  static List<Optional<ChannelNoise>> of(BandGroup group, Survey survey, boolean isCorrelated) {
    List<Optional<PlaneEvidence>> evidence = PlaneEvidence.of(survey);
    List<PatchNetwork.View> views =
        ChannelNetwork.NETWORK.view(inputs(group, evidence, isCorrelated));
    List<Optional<ChannelNoise>> channels = new ArrayList<>();
    int next = 0;
    for (Optional<PlaneEvidence> one : evidence) {
      channels.add(
          one.isPresent() ? Optional.of(of(one.get(), views.get(next++))) : Optional.empty());
    }
    return channels;
  }

  /** Of those channels that have evidence. Channels have one scale, so their powers compare. */
  static List<PatchNetwork.PlaneInput> inputs(
      BandGroup group, List<Optional<PlaneEvidence>> evidence, boolean isCorrelated) {
    List<PlaneEvidence> channels = evidence.stream().flatMap(Optional::stream).toList();
    double mean = channels.stream().mapToDouble(PlaneEvidence::reference).sum() / channels.size();
    boolean isSpeckle = group.has(Speckle.class);
    return channels.stream()
        .map(
            channel -> {
              float[] facts = {
                PlaneEvidence.bounded(channel.reference() - mean) / 2,
                channel == channels.get(0) ? 1 : 0,
                group.isStabilised() ? 1 : 0,
                isSpeckle ? 1 : 0,
                group.isMapped() ? 1 : 0,
                isCorrelated ? 1 : 0
              };
              return new PatchNetwork.PlaneInput(
                  channel.inputs(), PatchNetwork.joined(channel.facts(), facts));
            })
        .toList();
  }

  /**
   * Each ring of frequencies pools the power of the patches that the network trusts there. The head
   * then says how far each cell follows that power, or else the finest frequencies' power.
   */
  private static ChannelNoise of(PlaneEvidence channel, PatchNetwork.View view) {
    float[][] attention = PatchNetwork.attention(view.outputs());
    float[][] cells = channel.cells();
    float[] pooled = new float[Spectrum.SIZE];
    for (int cell = 1; cell < Spectrum.SIZE; cell++) {
      float power = PatchNetwork.dot(attention[Spectrum.ring(cell)], cells[cell]);
      pooled[cell] = (float) FastMath.log(power);
    }
    double base = PatchNetwork.dot(Spectrum.RING_SHARES[Patch.RINGS - 1], pooled);
    pooled[0] = (pooled[1] + pooled[Spectrum.CELLS]) / 2;
    float[] shape = new float[Spectrum.SIZE + 1];
    for (int cell = 0; cell < Spectrum.SIZE; cell++) {
      shape[cell] = (float) (pooled[cell] - base) / 2;
    }
    shape[Spectrum.SIZE] = (float) base / 2;
    float[] features = PatchNetwork.pooled(attention, Arrays.copyOf(view.features(), POOLED));
    float[] out =
        ChannelNetwork.NETWORK.head(
            PatchNetwork.joined(PatchNetwork.joined(shape, features), view.context()));
    double unit = channel.reference() + base;
    Spectrum spectrum =
        new Spectrum(
            IntStream.range(0, Spectrum.SIZE)
                .mapToObj(c -> sigma(unit + out[c] + out[Spectrum.SIZE + c] * (pooled[c] - base)))
                .toList());
    int at = 2 * Spectrum.SIZE;
    Certainty certainty =
        new Certainty(
            FastMath.exp(-Math.abs(out[at + 2])),
            FastMath.exp(Math.abs(out[at + 3])),
            logistic(out[at + 4]),
            logistic(out[at + 5]),
            logistic(out[at + 6]));
    return new ChannelNoise(spectrum, sigma(unit + out[at]), out[at + 1], certainty);
  }

  /**
   * Of a group, in which each channel counts by the most noise it may have; none if no channel was
   * seen.
   */
  static Optional<Certainty> certainty(List<Optional<ChannelNoise>> channels) {
    List<ChannelNoise> seen = channels.stream().flatMap(Optional::stream).toList();
    return Certainty.mean(
        seen.stream().map(ChannelNoise::certainty).toList(),
        seen.stream().map(one -> one.certainty.most() * one.spectrum.sigma()).toList());
  }

  private static double logistic(double odds) {
    return 1 / (1 + FastMath.exp(-odds));
  }

  private static double sigma(double logPower) {
    return FastMath.exp(logPower / 2);
  }
}
