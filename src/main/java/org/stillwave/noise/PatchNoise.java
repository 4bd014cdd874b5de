package org.stillwave.noise;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;

/**
 * The first network's view of a band: how much noise each patch has, and what kind the band has.
 *
 * @param isUneven whether the noise more likely than not depends on the level
 * @param isSpeckle likewise, whether it multiplies the signal
 * @param varies likewise, whether it depends on the place
 */
record PatchNoise(List<PatchSigma> readings, boolean isUneven, boolean isSpeckle, boolean varies) {
  /**
   * The noise in one patch.
   *
   * @param weight the inverse square of the error that is expected in {@code logSigma}
   */
  record PatchSigma(Patch patch, double logSigma, double weight) {
    PatchSigma less(double logFactor) {
      return new PatchSigma(patch, logSigma - logFactor, weight);
    }
  }

  private static final class BandNetwork {
    static final PatchNetwork NETWORK = new PatchNetwork("bands.weights");
  }

  /** For each surveyed band; empty where it has no usable patch. */
  static List<Optional<PatchNoise>> of(Survey survey) {
    List<Optional<PlaneEvidence>> evidence = PlaneEvidence.of(survey);
    List<PatchNetwork.View> views = BandNetwork.NETWORK.view(inputs(evidence));
    List<Optional<PatchNoise>> bands = new ArrayList<>();
    int next = 0;
    for (Optional<PlaneEvidence> band : evidence) {
      bands.add(
          band.isPresent() ? Optional.of(of(band.get(), views.get(next++))) : Optional.empty());
    }
    return bands;
  }

  /** Of those bands that have evidence. */
  static List<PatchNetwork.PlaneInput> inputs(List<Optional<PlaneEvidence>> bands) {
    return bands.stream()
        .flatMap(Optional::stream)
        .map(band -> new PatchNetwork.PlaneInput(band.inputs(), band.facts()))
        .toList();
  }

  private static PatchNoise of(PlaneEvidence band, PatchNetwork.View view) {
    float[][] out = view.outputs();
    List<PatchSigma> readings =
        IntStream.range(0, band.patches().size())
            .mapToObj(
                i ->
                    new PatchSigma(
                        band.patches().get(i),
                        band.reference() / 2 + out[0][i] + out[1][i] * band.power(i) / 2,
                        FastMath.exp(-2 * Math.max(-3, Math.min(2, out[2][i])))))
            .toList();
    float[] odds = BandNetwork.NETWORK.head(view.context());
    return new PatchNoise(readings, odds[0] > 0, odds[1] > 0, odds[2] > 0);
  }

  /** The weighted mean of the readings' logarithms. */
  static double mean(List<PatchSigma> readings) {
    double sum = 0;
    double total = 0;
    for (PatchSigma reading : readings) {
      sum += reading.weight * reading.logSigma;
      total += reading.weight;
    }
    return sum / total;
  }
}
