package org.stillwave.wavelet;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The power that a chain of filters passes at each frequency, worked out when first asked for. */
public final class Passband {
  /** Frequencies from 0 to pi are cut into this many equal steps. */
  public static final int STEPS = 128;

  private final Filter filter;
  private volatile double @Nullable [] power;

  Passband(Filter filter) {
    this.filter = filter;
  }

  /** The share of the power in one step. The shares add up to 1. */
  public double share(int step) {
    double[] known = power;
    if (known == null) {
      known = shares();
      power = known;
    }
    return known[step];
  }

  private double[] shares() {
    double[] shares = new double[STEPS];
    for (int step = 0; step < STEPS; step++) {
      // Goertzel's recurrence gives the squared magnitude at one frequency.
      double twiceCosine = 2 * StrictMath.cos(Math.PI * (step + 0.5) / STEPS);
      double last = 0;
      double before = 0;
      for (int p = filter.first(); p <= filter.last(); p++) {
        double next = filter.tap(p) + twiceCosine * last - before;
        before = last;
        last = next;
      }
      shares[step] = Math.max(0, last * last + before * before - twiceCosine * last * before);
    }
    double total = Arrays.stream(shares).sum();
    return Arrays.stream(shares).map(share -> share / total).toArray();
  }
}
