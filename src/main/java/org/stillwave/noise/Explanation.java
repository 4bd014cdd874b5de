package org.stillwave.noise;

import static org.stillwave.stats.Decimals.brief;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The noise of one band as a user would read it, in the band's own units.
 *
 * @param band counted from 0
 * @param sigma at the band's mean level
 * @param curve sigma by level; empty if it is the same at every level
 * @param spectrum sigma by frequency in cycles a pixel, over the mean of the directions
 */
public record Explanation(
    int band,
    String model,
    double sigma,
    List<Point> curve,
    List<Point> spectrum,
    Optional<SigmaMap> map,
    Optional<Certainty> certainty) {
  /** The sigma at one level or frequency. */
  public record Point(double at, double sigma) {}

  /** One for each band of a group. */
  public static List<Explanation> of(BandGroup group) {
    return IntStream.range(0, group.bands().size())
        .mapToObj(
            i ->
                new Explanation(
                    group.bands().get(i).index(),
                    group.model(i),
                    group.sigma(i),
                    curve(group, i),
                    spectrum(group, i),
                    group.bands().get(i).map(),
                    group.certainty()))
        .toList();
  }

  private static List<Point> curve(BandGroup group, int i) {
    Stabiliser stabiliser = group.bands().get(i).stabiliser().orElse(null);
    if (stabiliser == null) {
      return List.of();
    }
    double origin = stabiliser.origin();
    DoubleStream levels =
        stabiliser instanceof NoiseCurve table
            ? table.levels().stream().mapToDouble(level -> level)
            : DoubleStream.of(0.25, 0.5, 1, 1.5, 2, 3)
                .map(times -> origin + times * (stabiliser.typical() - origin))
                .sorted();
    return levels
        .mapToObj(level -> new Point(level, group.stabilisedSigma(i) / stabiliser.slope(level)))
        .toList();
  }

  private static List<Point> spectrum(BandGroup group, int i) {
    List<Double> weights = group.rotation().map(r -> r.toBand(i)).orElse(List.of(1.0));
    double[] powers = new double[8];
    int[] counts = new int[powers.length];
    for (int cell = 1; cell < powers.length * powers.length; cell++) {
      int u = cell % powers.length;
      int v = cell / powers.length;
      int radius = (int) Math.round(Math.sqrt(u * u + v * v));
      if (radius < powers.length) {
        counts[radius]++;
        for (int k = 0; k < weights.size(); k++) {
          powers[radius] +=
              weights.get(k) * weights.get(k) * group.channels().get(k).variance(u, v);
        }
      }
    }
    double unit = group.stabilisedSigma(i) > 0 ? group.sigma(i) / group.stabilisedSigma(i) : 0;
    return IntStream.range(1, powers.length)
        .mapToObj(r -> new Point(r / 16.0, unit * Math.sqrt(powers[r] / counts[r])))
        .toList();
  }

  /** A heading, and a line for each part of the model. */
  public List<String> lines() {
    List<String> lines = new ArrayList<>();
    lines.add("band %d: %s noise, sigma %s".formatted(band + 1, model, brief(sigma)));
    lines.add("  by level:     " + (curve.isEmpty() ? "the same at all" : listed(curve)));
    lines.add("  by frequency: " + listed(spectrum));
    lines.add(
        "  by place:     "
            + map.map(SigmaMap::factors)
                .map(
                    f ->
                        brief(sigma * Collections.min(f))
                            + " to "
                            + brief(sigma * Collections.max(f)))
                .orElse("the same everywhere"));
    lines.add("  certainty:    " + sureness());
    return lines;
  }

  /** How sure the estimate is, in a clause. */
  public String sureness() {
    return certainty
        .map(
            c ->
                "sigma is likely %s to %s; %.0f%% of its variance can go; chance of harm %.0f%%, of missed noise %.0f%%"
                    .formatted(
                        brief(c.least() * sigma),
                        brief(c.most() * sigma),
                        100 * c.removable(),
                        100 * c.harm(),
                        100 * c.miss()))
        .orElse("not known, as the noise was given, counted or measured from all pixels");
  }

  private static String listed(List<Point> points) {
    return points.stream()
        .map(point -> brief(point.sigma) + " at " + brief(point.at))
        .collect(Collectors.joining(", "));
  }
}
