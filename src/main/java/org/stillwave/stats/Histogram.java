package org.stillwave.stats;

/**
 * The distribution of some floats. Each bin keeps the exact sum of its samples, so {@link #sum} is
 * the same for any order of the samples, and a quantile is within one bin (1.6%) of the true one.
 *
 * <p>Bins are numbered from 0 in rising order of value if no sample is negative. Only {@link
 * #total} and {@link #sum} are meant for samples of both signs.
 */
public final class Histogram {
  private final Bins bins;

  Histogram(Bins bins) {
    this.bins = bins;
  }

  /** The samples of both. */
  public Histogram plus(Histogram other) {
    return new Histogram(bins.merge(other.bins));
  }

  public static Histogram empty() {
    return new Histogram(Bins.EMPTY);
  }

  /** The number of occupied bins. */
  public int size() {
    return bins.size();
  }

  public long count(int bin) {
    return bins.count(bin);
  }

  public double lower(int bin) {
    return bins.inner(bin);
  }

  public double upper(int bin) {
    return bins.outer(bin);
  }

  /** The mean of a bin's samples. */
  public double mean(int bin) {
    double fraction = Math.scalb((double) bins.sum(bin) / bins.count(bin), -Bins.LOW_BITS);
    return lower(bin) + fraction * (upper(bin) - lower(bin));
  }

  /** The number of samples. */
  public long total() {
    return bins.total();
  }

  public double sum() {
    double sum = 0;
    for (int bin = 0; bin < size(); bin++) {
      sum += count(bin) * mean(bin);
    }
    return sum;
  }

  /** The mean of the samples to a power, from the bins' means; 0 if there are none. */
  public double moment(int power) {
    double sum = 0;
    for (int bin = 0; bin < size(); bin++) {
      sum += count(bin) * StrictMath.pow(mean(bin), power);
    }
    return size() == 0 ? 0 : sum / total();
  }

  /**
   * The value below which that fraction of the samples lies; 0 if there are none. Within a bin the
   * samples are taken as evenly spread around their mean, which is exact for ties at its edge.
   */
  public double quantile(double fraction) {
    double rank = fraction * total();
    for (int bin = 0; bin < size(); bin++) {
      if (rank <= count(bin) || bin == size() - 1) {
        double mean = mean(bin);
        double spread = Math.min(mean - lower(bin), upper(bin) - mean);
        return mean + spread * (2 * Math.min(1, rank / count(bin)) - 1);
      }
      rank -= count(bin);
    }
    return 0;
  }
}
