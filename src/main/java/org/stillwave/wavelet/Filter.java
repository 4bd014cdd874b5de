package org.stillwave.wavelet;

import java.util.Arrays;

/**
 * Taps at the positions {@code first()} to {@code last()}. Analysis correlates with them, {@code
 * y[n] = sum tap(p) x[step n + p]}, and synthesis scatters, {@code x[step n + p] += tap(p) y[n]}.
 */
final class Filter {
  static final Filter IDENTITY = new Filter(new double[] {1}, 0);

  private final double[] taps;
  private final int first;

  /** Zeros at either end are dropped. */
  Filter(double[] taps, int first) {
    int from = 0;
    int to = taps.length;
    while (taps[from] == 0) {
      from++;
    }
    while (taps[to - 1] == 0) {
      to--;
    }
    this.taps = Arrays.copyOfRange(taps, from, to);
    this.first = first + from;
  }

  int first() {
    return first;
  }

  int last() {
    return first + taps.length - 1;
  }

  double tap(int position) {
    return position < first || position > last() ? 0 : taps[position - first];
  }

  Filter shifted(int by) {
    return new Filter(taps, first + by);
  }

  Filter scaled(double factor) {
    return new Filter(Arrays.stream(taps).map(tap -> tap * factor).toArray(), first);
  }

  /** The one filter that does what this and then {@code next} do, on samples that far apart. */
  Filter then(Filter next, int spacing) {
    double[] both = new double[taps.length + spacing * (next.taps.length - 1)];
    for (int j = 0; j < next.taps.length; j++) {
      for (int i = 0; i < taps.length; i++) {
        both[i + spacing * j] += taps[i] * next.taps[j];
      }
    }
    return new Filter(both, first + spacing * next.first);
  }

  /** The covariance, under unit white noise, of this filter's output and another's further on. */
  double covariance(Filter other, int distance) {
    double sum = 0;
    for (int p = first; p <= last(); p++) {
      sum += tap(p) * other.tap(p - distance);
    }
    return sum;
  }

  /** Where the filter's energy is centred. */
  double centre() {
    double moment = 0;
    for (int p = first; p <= last(); p++) {
      moment += p * tap(p) * tap(p);
    }
    return moment / covariance(this, 0);
  }
}
