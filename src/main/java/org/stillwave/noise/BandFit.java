package org.stillwave.noise;

import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.util.FastMath;
import org.stillwave.noise.PatchNoise.PatchSigma;

/**
 * What a survey shows of one band: its curve and its map, as far as the options allow them.
 *
 * @param sigma of the noise that these leave; 0 if the band shows none
 */
record BandFit(BandGroup.Band band, double sigma) {
  /** The map and the curve are fitted in turn, each to what the other leaves. */
  private static final int ROUNDS = 3;

  /** Fewer patches than this show no curve and no map, unless the user asks for one. */
  private static final int LEAST_PATCHES = 16;

  /**
   * The network knows no speckle whose looks differ by swath, so there the map itself must show it.
   * This is the spread of log sigma between two halves of which one has three times the looks.
   */
  private static final double SWATHS = 0.27;

  /** Fits the band of that index to its valid patches, and to its readings if it has any. */
  static BandFit of(
      int index, List<Patch> valid, Optional<PatchNoise> found, NoiseOptions options) {
    NoiseKind kind = options.kind();
    Optional<Double> least = options.usesNetworks() ? least(valid) : Optional.empty();
    Optional<PoissonGaussian> counts =
        kind == NoiseKind.AUTO || kind == NoiseKind.POISSON_GAUSSIAN
            ? SparseCounts.find(valid)
            : Optional.empty();
    if (counts.isPresent() || found.isEmpty()) {
      // With no patch to show the units, a guess of intensity would wipe out negative decibels.
      Optional<Stabiliser> known =
          counts.<Stabiliser>map(law -> law).or(() -> options.units().map(Speckle::unsurveyed));
      return new BandFit(
          new BandGroup.Band(index, known, Optional.empty(), least), counts.isPresent() ? 1 : 0);
    }
    PatchNoise noise = found.get();
    List<PatchSigma> readings = noise.readings();
    boolean isAsked = kind == NoiseKind.VARYING;
    Optional<Stabiliser> stabiliser = stabiliser(readings, noise, options);
    boolean isSpeckle = stabiliser.filter(Speckle.class::isInstance).isPresent();
    boolean mayVary =
        options.mayVary() && (noise.varies() || isSpeckle) && readings.size() >= LEAST_PATCHES;
    Optional<MapFit> map = Optional.empty();
    for (int round = 0; round < ROUNDS && (isAsked || mayVary); round++) {
      if (map.isPresent()) {
        stabiliser = stabiliser(map.get().levelled(readings), noise, options);
      }
      map = Optional.of(new MapFit(stabilised(readings, stabiliser)));
    }
    map =
        map.filter(fit -> isAsked || fit.spread() > (noise.varies() ? CurveFit.HARMLESS : SWATHS));
    List<PatchSigma> even = stabilised(readings, stabiliser);
    double typical =
        readings.stream()
            .mapToDouble(r -> r.patch().level())
            .sorted()
            .toArray()[readings.size() / 2];
    double origin = stabiliser.map(s -> s.stabilised(typical)).orElse(typical);
    return new BandFit(
        new BandGroup.Band(index, stabiliser, map.map(fit -> fit.map(origin)), least),
        FastMath.exp(PatchNoise.mean(even)) * map.map(MapFit::scale).orElse(1.0));
  }

  /** The least sample, if none is negative. */
  private static Optional<Double> least(List<Patch> patches) {
    boolean signed = patches.stream().anyMatch(patch -> patch.least() < -patch.rounding());
    return signed
        ? Optional.empty()
        : patches.stream().map(p -> p.least() > p.rounding() ? p.least() : 0).min(Double::compare);
  }

  private static Optional<Stabiliser> stabiliser(
      List<PatchSigma> readings, PatchNoise noise, NoiseOptions options) {
    boolean isEnough = readings.size() >= LEAST_PATCHES;
    return switch (options.kind()) {
      case SPECKLE -> Optional.of(new CurveFit(readings).speckle(options.units()));
      case POISSON_GAUSSIAN -> new CurveFit(readings).poissonGaussian().map(law -> law);
      case AUTO -> {
        if (isEnough && noise.isSpeckle()) {
          yield Optional.of(new CurveFit(readings).speckle(Optional.of(Speckle.Units.INTENSITY)));
        }
        yield isEnough && noise.isUneven() ? new CurveFit(readings).simplest() : Optional.empty();
      }
      case WHITE, CORRELATED, VARYING -> Optional.empty();
    };
  }

  private static List<PatchSigma> stabilised(
      List<PatchSigma> readings, Optional<Stabiliser> stabiliser) {
    return stabiliser
        .map(
            s ->
                readings.stream()
                    .map(r -> r.less(-FastMath.log(s.slope(r.patch().level()))))
                    .toList())
        .orElse(readings);
  }
}
