package org.stillwave.noise;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;

/**
 * The most noise that the flattest patches allow, after the percentile method of Ponomarenko and
 * others (2007). To bound one ring of frequencies, the patches are ranked by the other rings, so
 * that the choice does not bias the measurement. Texture only adds, so any number of the flattest
 * gives a bound.
 */
final class NoiseFloor {
  private static final int FEWEST = 2;

  /** How many standard errors a bound lies above what was measured. */
  private static final double MARGIN = 2;

  private record Ranked(double busy, double power) {}

  /** By patch and ring. */
  private final List<double[]> powers;

  NoiseFloor(List<Patch> patches) {
    powers =
        patches.stream()
            .map(patch -> IntStream.range(0, Patch.RINGS).mapToDouble(patch::ringPower).toArray())
            .toList();
  }

  /** The greatest sigma of white noise; infinite for too few patches. */
  double sigma() {
    return Math.sqrt(bound(Patch.RINGS - 1, new Spectrum(Collections.nCopies(Spectrum.SIZE, 1.0))));
  }

  /** A spectrum with each ring that is over its bound lowered by that share of the way, in logs. */
  Spectrum hold(Spectrum spectrum, double share) {
    double[] factors =
        IntStream.range(0, Patch.RINGS)
            .mapToDouble(ring -> FastMath.pow(Math.min(1, bound(ring, spectrum)), share / 2))
            .toArray();
    return new Spectrum(
        IntStream.range(0, Spectrum.SIZE)
            .mapToObj(cell -> factors[Spectrum.ring(cell)] * spectrum.sigmas().get(cell))
            .toList());
  }

  /** The greatest factor on the power that a spectrum has in a ring. */
  private double bound(int ring, Spectrum spectrum) {
    double[] expected = new double[Patch.RINGS];
    int[] frequencies = new int[Patch.RINGS];
    double variance = 0;
    for (int cell = 1; cell < Spectrum.SIZE; cell++) {
      int own = Spectrum.ring(cell);
      double sigma = spectrum.sigmas().get(cell);
      double part = Spectrum.RING_SHARES[own][cell] * sigma * sigma;
      expected[own] += part;
      frequencies[own] += Spectrum.frequencies(cell);
      variance += own == ring ? 2 * part * part / Spectrum.frequencies(cell) : 0;
    }
    double error = Math.sqrt(variance) / expected[ring];
    int one = (ring + 1) % Patch.RINGS;
    int other = (ring + 2) % Patch.RINGS;
    List<Ranked> ranked =
        powers.stream()
            .map(
                p ->
                    new Ranked(
                        frequencies[one] * p[one] / expected[one]
                            + frequencies[other] * p[other] / expected[other],
                        p[ring] / expected[ring]))
            .sorted(Comparator.comparingDouble(Ranked::busy))
            .toList();
    double least = Double.POSITIVE_INFINITY;
    double sum = 0;
    for (int count = 1; count <= ranked.size(); count++) {
      sum += ranked.get(count - 1).power;
      if (count >= FEWEST) {
        least = Math.min(least, sum / count * (1 + MARGIN * error / Math.sqrt(count)));
      }
    }
    return least;
  }
}
