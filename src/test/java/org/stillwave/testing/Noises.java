package org.stillwave.testing;

import java.util.Random;
import java.util.stream.IntStream;

/** Seeded noise that is not white and Gaussian. Every result is float32. */
public final class Noises {
  private Noises() {}

  /** Photons worth {@code gain} each, plus Gaussian read noise. */
  public static Frame poissonGaussian(Frame clean, double gain, double readSigma, long seed) {
    Random random = new Random(seed);
    return clean.map(
        (band, x, y) ->
            gain * poisson(clean.get(band, x, y) / gain, random)
                + readSigma * random.nextGaussian());
  }

  private static int poisson(double mean, Random random) {
    double chance = Math.exp(-mean);
    int count = 0;
    for (double left = random.nextDouble() - chance; left > 0 && chance > 0; left -= chance) {
      chance *= mean / ++count;
    }
    return count;
  }

  /** Intensities times the mean of that many exponential variables. */
  public static Frame speckle(Frame clean, int looks, long seed) {
    Random random = new Random(seed);
    return clean.map(
        (band, x, y) -> {
          double sum = 0;
          for (int look = 0; look < looks; look++) {
            sum -= Math.log(1 - random.nextDouble());
          }
          return clean.get(band, x, y) * sum / looks;
        });
  }

  /** White noise through a Gaussian blur of that width in pixels, scaled to that sigma. */
  public static Frame blurred(Frame clean, double blur, double sigma, long seed) {
    int taps = 2 * (int) Math.ceil(3 * blur) + 1;
    double[] kernel =
        IntStream.range(0, taps)
            .mapToDouble(i -> Math.exp(-Math.pow((i - (taps - 1) / 2.0) / blur, 2) / 2))
            .toArray();
    double energy = IntStream.range(0, taps).mapToDouble(i -> kernel[i] * kernel[i]).sum();
    Random random = new Random(seed);
    int width = clean.traits().width();
    int height = clean.traits().height() + taps;
    int bands = clean.traits().bands();
    Frame white = Frame.of(width + taps, height, bands, (band, x, y) -> random.nextGaussian());
    Frame across = Frame.of(width, height, bands, (b, x, y) -> sum(kernel, white, b, x, y, 1));
    return clean.map(
        (b, x, y) -> clean.get(b, x, y) + sigma * sum(kernel, across, b, x, y, 0) / energy);
  }

  private static double sum(double[] kernel, Frame frame, int band, int x, int y, int across) {
    double sum = 0;
    for (int i = 0; i < kernel.length; i++) {
      sum += kernel[i] * frame.get(band, x + i * across, y + i * (1 - across));
    }
    return sum;
  }
}
