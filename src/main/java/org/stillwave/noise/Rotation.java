package org.stillwave.noise;

import java.util.List;
import java.util.stream.IntStream;

/**
 * Turns bands into components and back. Each band is divided by its scale, which whitens the noise,
 * and the results are projected on orthonormal axes.
 *
 * @param axes by component and band
 */
public record Rotation(List<Double> scales, List<List<Double>> axes) {
  public Rotation {
    scales = List.copyOf(scales);
    axes = axes.stream().map(List::copyOf).toList();
  }

  /** One band, only brought to a scale at which floats can hold the squares of its noise. */
  public static Rotation scaling(double scale) {
    return new Rotation(List.of(scale), List.of(List.of(1.0)));
  }

  /** The weight of each band in a component. */
  public List<Double> toComponent(int component) {
    return IntStream.range(0, scales.size())
        .mapToObj(band -> axes.get(component).get(band) / scales.get(band))
        .toList();
  }

  /** The weight of each component in a band. */
  public List<Double> toBand(int band) {
    return axes.stream().map(axis -> axis.get(band) * scales.get(band)).toList();
  }
}
