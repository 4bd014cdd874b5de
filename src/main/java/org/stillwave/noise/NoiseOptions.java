package org.stillwave.noise;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.stillwave.options.OptionReader;

/**
 * The options {@code noise}, {@code sigma-estimator}, {@code looks} and {@code speckle-units}.
 *
 * @param estimator gives sigma from every pixel
 * @param usesNetworks whether the networks estimate the noise, as they do unless a paper's
 *     estimator is asked for
 */
public record NoiseOptions(
    NoiseKind kind,
    SigmaEstimator estimator,
    boolean usesNetworks,
    OptionalDouble looks,
    Optional<Speckle.Units> units) {
  private static final List<String> IMPLY_WHITE = List.of("sigma", "sigma-estimator", "sigma-from");
  private static final List<String> IMPLY_SPECKLE = List.of("looks", "speckle-units");

  public static NoiseOptions read(OptionReader options, boolean inWavelets) {
    Optional<SigmaEstimator> asked = SigmaEstimator.read(options, inWavelets);
    SigmaEstimator estimator =
        asked.orElse(inWavelets ? SigmaEstimator.MAD : SigmaEstimator.TRIMMED);
    NoiseKind kind =
        implied(options, IMPLY_WHITE, NoiseKind.WHITE)
            .or(() -> implied(options, IMPLY_SPECKLE, NoiseKind.SPECKLE))
            .orElseGet(() -> options.choice("noise", List.of(NoiseKind.values())));
    if (kind != NoiseKind.SPECKLE) {
      return new NoiseOptions(
          kind, estimator, asked.isEmpty(), OptionalDouble.empty(), Optional.empty());
    }
    OptionalDouble looks =
        options.has("looks")
            ? OptionalDouble.of(options.number("looks", 1, 0.1, 100_000))
            : OptionalDouble.empty();
    Object units =
        options.choice(
            "speckle-units",
            List.<Object>of(
                "auto", Speckle.Units.INTENSITY, Speckle.Units.AMPLITUDE, Speckle.Units.DB));
    return new NoiseOptions(
        kind,
        estimator,
        asked.isEmpty(),
        looks,
        units instanceof Speckle.Units given ? Optional.of(given) : Optional.empty());
  }

  private static Optional<NoiseKind> implied(
      OptionReader options, List<String> by, NoiseKind kind) {
    return by.stream()
        .filter(options::has)
        .findFirst()
        .map(option -> options.choice("noise", List.of(kind), " with --" + option));
  }

  /** Whether the noise may depend on the level, which a survey must then find out. */
  public boolean mayStabilise() {
    return kind == NoiseKind.AUTO
        || kind == NoiseKind.POISSON_GAUSSIAN
        || kind == NoiseKind.SPECKLE;
  }

  /** Whether the noise may vary across the image, which a survey must find out too. */
  public boolean mayVary() {
    return kind == NoiseKind.AUTO
        || kind == NoiseKind.VARYING
        || (kind == NoiseKind.SPECKLE && looks.isEmpty());
  }
}
