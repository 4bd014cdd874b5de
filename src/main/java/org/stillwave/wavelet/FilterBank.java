package org.stillwave.wavelet;

import java.util.List;

/** Two-channel analysis filters, and the synthesis filters that undo them. */
record FilterBank(Filter low, Filter high, Filter lowSynthesis, Filter highSynthesis) {
  /** Completes a bank from its two low-pass filters, whose product must be half-band. */
  static FilterBank of(Filter low, Filter lowSynthesis) {
    return new FilterBank(low, mirror(lowSynthesis), lowSynthesis, mirror(low));
  }

  /** The quadrature mirror {@code g[p] = (-1)^p h[1 - p]}. */
  private static Filter mirror(Filter low) {
    int first = 1 - low.last();
    double[] taps = new double[low.last() - low.first() + 1];
    for (int i = 0; i < taps.length; i++) {
      int p = first + i;
      taps[i] = (p & 1) == 0 ? low.tap(1 - p) : -low.tap(1 - p);
    }
    return new Filter(taps, first);
  }

  /** The same bank with both channels moved by whole samples. */
  FilterBank shifted(int lowBy, int highBy) {
    return new FilterBank(
        low.shifted(lowBy),
        high.shifted(highBy),
        lowSynthesis.shifted(lowBy),
        highSynthesis.shifted(highBy));
  }

  /** The bank for a level that keeps every sample: synthesis averages the two phases. */
  FilterBank undecimated(int dilation) {
    return new FilterBank(
        Filter.IDENTITY.then(low, dilation),
        Filter.IDENTITY.then(high, dilation),
        Filter.IDENTITY.then(lowSynthesis, dilation).scaled(0.5),
        Filter.IDENTITY.then(highSynthesis, dilation).scaled(0.5));
  }

  /** Channel 0 is the low-pass and channel 1 the high-pass. */
  List<Filter> analysis() {
    return List.of(low, high);
  }

  List<Filter> synthesis() {
    return List.of(lowSynthesis, highSynthesis);
  }
}
