package org.stillwave.raster;

/**
 * The orthonormal discrete cosine transform of a fixed even length, on many signals at once: row
 * {@code i} holds sample {@code i} of every signal. Even and odd frequencies are taken from sums
 * and differences of mirrored samples, which halves the multiplications. Not thread-safe.
 */
public final class Cosines {
  private final int length;
  private final int half;
  private final float[][] basis;

  /** The sums of mirrored samples, then their differences. */
  private final float[][] folded;

  private final WeightedSum sum = new WeightedSum();

  /** A transform of that length for up to {@code signals} signals. */
  public Cosines(int length, int signals, Scratch scratch) {
    this.length = length;
    half = length / 2;
    folded = scratch.rows(length, signals);
    basis = new float[length][half];
    for (int k = 0; k < length; k++) {
      for (int i = 0; i < half; i++) {
        double gain = Math.sqrt((k == 0 ? 1.0 : 2.0) / length);
        basis[k][i] = (float) (gain * StrictMath.cos(Math.PI * k * (i + 0.5) / length));
      }
    }
  }

  /** Transforms {@code n} signals. The output rows may be the input rows. */
  public void forward(float[][] samples, float[][] frequencies, int n) {
    for (int i = 0; i < half; i++) {
      butterfly(samples[i], samples[length - 1 - i], folded[i], folded[half + i], n);
    }
    for (int k = 0; k < length; k++) {
      for (int i = 0; i < half; i++) {
        sum.add(basis[k][i], folded[k % 2 * half + i]);
      }
      sum.into(frequencies[k], 0, n);
    }
  }

  /** Undoes {@link #forward}. The output rows may be the input rows. */
  public void inverse(float[][] frequencies, float[][] samples, int n) {
    for (int row = 0; row < length; row++) {
      for (int k = row / half; k < length; k += 2) {
        sum.add(basis[k][row % half], frequencies[k]);
      }
      sum.into(folded[row], 0, n);
    }
    for (int i = 0; i < half; i++) {
      butterfly(folded[i], folded[half + i], samples[i], samples[length - 1 - i], n);
    }
  }

  private static void butterfly(float[] a, float[] b, float[] sums, float[] differences, int n) {
    for (int x = 0; x < n; x++) {
      float first = a[x];
      float second = b[x];
      sums[x] = first + second;
      differences[x] = first - second;
    }
  }
}
