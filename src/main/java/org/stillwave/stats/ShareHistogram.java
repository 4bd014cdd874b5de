package org.stillwave.stats;

/**
 * The distribution of some floats that are not negative, each with a share between 0 and 1. A bin
 * keeps its count and the sum of its shares, each rounded to 2^-16. Bins are in rising order.
 */
public final class ShareHistogram {
  static final int FRACTION_BITS = 16;

  private final Bins bins;

  ShareHistogram(Bins bins) {
    this.bins = bins;
  }

  /** The number of occupied bins. */
  public int size() {
    return bins.size();
  }

  public long count(int bin) {
    return bins.count(bin);
  }

  /** The sum of a bin's shares. */
  public double shares(int bin) {
    return (double) bins.sum(bin) / (1 << FRACTION_BITS);
  }

  public double lower(int bin) {
    return bins.inner(bin);
  }

  public double upper(int bin) {
    return bins.outer(bin);
  }

  /** The number of samples. */
  public long total() {
    return bins.total();
  }
}
