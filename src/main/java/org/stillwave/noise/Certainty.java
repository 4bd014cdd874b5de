package org.stillwave.noise;

import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/**
 * How sure a blind estimate of noise is, as the network learned it on generated images. There the
 * true sigma lies between {@code least} and {@code most} times the estimate four times in five.
 *
 * @param removable the share of the noise's variance that denoising is expected to remove
 * @param harm the chance that so much texture was taken for noise that the image gets worse
 * @param miss the chance that over half of the noise that could go was not seen
 */
public record Certainty(double least, double most, double removable, double harm, double miss) {
  /** The chances from which a user is warned. Harm is the worse failure. */
  private static final double HARM = 0.1;

  private static final double MISS = 0.25;

  /** Removing less than this share of the variance leaves over 95% of the error. */
  private static final double WORTHWHILE = 0.1;

  /** Of several channels, each of which counts by its weight; none if they weigh nothing. */
  static Optional<Certainty> mean(List<Certainty> channels, List<Double> weights) {
    double total = weights.stream().mapToDouble(weight -> weight).sum();
    ToDoubleFunction<ToDoubleFunction<Certainty>> mean =
        figure -> {
          double sum = 0;
          for (int k = 0; k < channels.size(); k++) {
            sum += weights.get(k) / total * figure.applyAsDouble(channels.get(k));
          }
          return sum;
        };
    return total > 0
        ? Optional.of(
            new Certainty(
                mean.applyAsDouble(Certainty::least),
                mean.applyAsDouble(Certainty::most),
                mean.applyAsDouble(Certainty::removable),
                mean.applyAsDouble(Certainty::harm),
                mean.applyAsDouble(Certainty::miss)))
        : Optional.empty();
  }

  public boolean mayHarm() {
    return harm >= HARM;
  }

  public boolean mayMiss() {
    return miss >= MISS;
  }

  /** Whether the noise is too faint beside the detail for denoising to matter, and surely so. */
  public boolean isNegligible() {
    return removable < WORTHWHILE && !mayMiss();
  }
}
