package org.stillwave.stats;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.stream.IntStream;
import org.stillwave.raster.ImageTraits;
import org.stillwave.raster.RasterSource;
import org.stillwave.raster.Rect;

/**
 * How close an image is to a reference. The sums are exact, so tiles merge to the same scores
 * whatever their size and order. A sample counts if it is valid in both images and not alpha.
 *
 * <p>SSIM is that of Wang, Bovik, Sheikh and Simoncelli (2004): an 11x11 Gaussian window of sigma
 * 1.5, K1 = 0.01 and K2 = 0.03, averaged over all bands and all windows that lie wholly on samples
 * that count. In scikit-image that is {@code gaussian_weights=True, sigma=1.5,
 * use_sample_covariance=False}. A score with nothing to go on is NaN.
 */
public record Similarity(
    long samples,
    BigDecimal squaredError,
    BigDecimal squaredSignal,
    long windows,
    BigDecimal ssimSum) {
  public static final Similarity EMPTY =
      new Similarity(0, BigDecimal.ZERO, BigDecimal.ZERO, 0, BigDecimal.ZERO);

  /** The lowest and highest valid samples of an image. */
  public record Range(double lowest, double highest) {
    public static final Range EMPTY = new Range(Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY);

    public static Range of(RasterSource image, Rect tile) throws IOException {
      SimilarityRows rows = new SimilarityRows(image, tile);
      double lowest = EMPTY.lowest;
      double highest = EMPTY.highest;
      for (int band : bands(image.traits())) {
        for (int y = tile.y0(); y < tile.y1(); y++) {
          for (double value : rows.read(band, y)) {
            lowest = value < lowest ? value : lowest;
            highest = value > highest ? value : highest;
          }
        }
      }
      return new Range(lowest, highest);
    }

    public Range merge(Range other) {
      return new Range(Math.min(lowest, other.lowest), Math.max(highest, other.highest));
    }

    /** The width of the range, or 1 if it has none. */
    public double peak() {
      return highest > lowest ? highest - lowest : 1;
    }
  }

  /** The bands that are compared. */
  public static int[] bands(ImageTraits traits) {
    return IntStream.range(0, traits.bands()).filter(band -> band != traits.alphaBand()).toArray();
  }

  /**
   * Scores one tile of two images of the same size, reading five pixels beyond it.
   *
   * @param peak the range of values, which sets SSIM's constants
   */
  public static Similarity of(RasterSource reference, RasterSource image, Rect tile, double peak)
      throws IOException {
    Rect window = tile.grow(SimilarityTally.RADIUS).intersect(reference.traits().bounds());
    SimilarityRows expected = new SimilarityRows(reference, window);
    SimilarityRows actual = new SimilarityRows(image, window);
    int[] expectedBands = bands(reference.traits());
    int[] actualBands = bands(image.traits());
    SimilarityTally tally =
        new SimilarityTally(window, tile, peak, expected.isShort() && actual.isShort());
    for (int i = 0; i < expectedBands.length; i++) {
      for (int y = window.y0(); y < window.y1(); y++) {
        tally.addRow(y, expected.read(expectedBands[i], y), actual.read(actualBands[i], y));
      }
    }
    return tally.result();
  }

  public Similarity merge(Similarity other) {
    return new Similarity(
        samples + other.samples,
        squaredError.add(other.squaredError),
        squaredSignal.add(other.squaredSignal),
        windows + other.windows,
        ssimSum.add(other.ssimSum));
  }

  public double mse() {
    return mean(squaredError, samples);
  }

  /** In decibels; infinite for equal images. */
  public double psnr(double peak) {
    return 10 * StrictMath.log10(peak * peak / mse());
  }

  /** The reference's mean square over the MSE, in decibels; infinite for equal images. */
  public double snr() {
    double mse = mse();
    return mse == 0
        ? Double.POSITIVE_INFINITY
        : 10 * StrictMath.log10(mean(squaredSignal, samples) / mse);
  }

  public double ssim() {
    return mean(ssimSum, windows);
  }

  private static double mean(BigDecimal sum, long count) {
    return count == 0
        ? Double.NaN
        : sum.divide(BigDecimal.valueOf(count), MathContext.DECIMAL128).doubleValue();
  }
}
