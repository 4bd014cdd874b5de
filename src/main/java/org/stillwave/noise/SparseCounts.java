package org.stillwave.noise;

import java.util.List;
import java.util.Optional;

/**
 * Knows counts of under a few events a pixel by what is true of them alone: most patches reach the
 * same least value, the next value is one step up, and the variance is that step times the mean's
 * height, as Poisson's law has it. Such a band is mostly flat, so the networks see little of it.
 */
final class SparseCounts {
  /** How far the variance may be from Poisson's, as a factor. A drawing has far less. */
  private static final double DISPERSION = 1.25;

  /** Heights closer than this share of a step are equal but for rounding. */
  private static final double ROUNDING = 0.01;

  /** With fewer events, the sample's own scatter would pass {@link #DISPERSION}. */
  private static final int LEAST_EVENTS = 64;

  private SparseCounts() {}

  /** The law of those valid patches, if they are sparse counts. */
  static Optional<PoissonGaussian> find(List<Patch> patches) {
    List<Patch> struck = patches.stream().filter(patch -> patch.range() > 0).toList();
    if (struck.isEmpty()) {
      return Optional.empty();
    }
    double zero = patches.stream().mapToDouble(Patch::least).min().orElseThrow();
    double step = struck.stream().mapToDouble(Patch::step).min().orElseThrow();
    List<Patch> sparse =
        struck.stream()
            .filter(p -> p.least() - zero < ROUNDING * step && p.step() < (1 + ROUNDING) * step)
            .toList();
    double heights = sparse.stream().mapToDouble(Patch::height).sum();
    double dispersion =
        sparse.stream().mapToDouble(p -> p.ringPower(Patch.RINGS - 1)).sum() / (step * heights);
    // Lone pixels of one height may as well be hot pixels, or dots in a drawing.
    boolean areCounted =
        Math.abs(step - 1) < ROUNDING
            || sparse.stream().anyMatch(p -> Math.rint(p.range() / step) == 2);
    boolean found =
        areCounted
            && 2 * sparse.size() > struck.size()
            && heights * Patches.PIXELS >= LEAST_EVENTS * step
            && dispersion > 1 / DISPERSION
            && dispersion < DISPERSION;
    double origin = Math.abs(zero) < ROUNDING * step ? 0 : zero;
    double typical = patches.stream().mapToDouble(Patch::level).sum() / patches.size();
    return found
        ? Optional.of(new PoissonGaussian(step, -step * origin, typical))
        : Optional.empty();
  }
}
