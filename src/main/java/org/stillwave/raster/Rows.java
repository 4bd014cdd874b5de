package org.stillwave.raster;

/**
 * Element-wise arithmetic on the first {@code n} floats of rows. The output may be an input.
 *
 * <p>Each loop is small and has one index, so that the JIT vectorises it. Java's float arithmetic
 * gives the same bits in vector and scalar form.
 */
public final class Rows {
  private Rows() {}

  public static void add(float[] a, float[] b, float[] out, int n) {
    for (int x = 0; x < n; x++) {
      out[x] = a[x] + b[x];
    }
  }

  public static void add(float[] a, float[] b, float[] c, float[] out, int n) {
    for (int x = 0; x < n; x++) {
      out[x] = a[x] + b[x] + c[x];
    }
  }

  public static void add(
      float[] a, float[] b, float[] c, float[] d, float[] e, float[] out, int n) {
    for (int x = 0; x < n; x++) {
      out[x] = (a[x] + b[x]) + (c[x] + d[x]) + e[x];
    }
  }

  public static void subtract(float[] a, float[] b, float[] out, int n) {
    for (int x = 0; x < n; x++) {
      out[x] = a[x] - b[x];
    }
  }

  public static void multiply(float[] a, float[] b, float[] out, int n) {
    for (int x = 0; x < n; x++) {
      out[x] = a[x] * b[x];
    }
  }

  /** {@code a / b} for a {@code b} that is not negative; {@code 0 / 0} gives 0. */
  public static void divide(float[] a, float[] b, float[] out, int n) {
    for (int x = 0; x < n; x++) {
      out[x] = a[x] / (b[x] + Float.MIN_NORMAL);
    }
  }

  /** {@code gain * a + offset}. */
  public static void affine(float[] a, float gain, float offset, float[] out, int n) {
    for (int x = 0; x < n; x++) {
      out[x] = gain * a[x] + offset;
    }
  }

  /** {@code p * a + q * b}. */
  public static void mix(float p, float[] a, float q, float[] b, float[] out, int n) {
    for (int x = 0; x < n; x++) {
      out[x] = p * a[x] + q * b[x];
    }
  }

  /** {@code a^2 + b^2}. */
  public static void sumOfSquares(float[] a, float[] b, float[] out, int n) {
    for (int x = 0; x < n; x++) {
      out[x] = a[x] * a[x] + b[x] * b[x];
    }
  }

  public static void abs(float[] a, float[] out, int n) {
    for (int x = 0; x < n; x++) {
      out[x] = Math.abs(a[x]);
    }
  }

  public static void sqrt(float[] a, float[] out, int n) {
    for (int x = 0; x < n; x++) {
      out[x] = (float) Math.sqrt(a[x]);
    }
  }

  public static void min(float[] a, float[] b, float[] out, int n) {
    for (int x = 0; x < n; x++) {
      out[x] = Math.min(a[x], b[x]);
    }
  }

  public static void max(float[] a, float[] b, float[] out, int n) {
    for (int x = 0; x < n; x++) {
      out[x] = Math.max(a[x], b[x]);
    }
  }

  public static void clamp(float[] a, float low, float high, float[] out, int n) {
    for (int x = 0; x < n; x++) {
      out[x] = Math.min(Math.max(a[x], low), high);
    }
  }

  /** {@code e^a} for {@code |a| <= 20}, within 0.02% for {@code |a| <= 5}, alike on any machine. */
  public static void exp(float[] a, float[] out, int n) {
    for (int x = 0; x < n; x++) {
      float u = a[x] * (1f / 64);
      float root = 1 + u * (1 + u * (0.5f + u * (1f / 6)));
      root *= root;
      root *= root;
      root *= root;
      root *= root;
      root *= root;
      out[x] = root * root;
    }
  }

  /** {@code out + a * b}. */
  public static void addProduct(float[] a, float[] b, float[] out, int n) {
    for (int x = 0; x < n; x++) {
      out[x] += a[x] * b[x];
    }
  }

  /** {@code min(1, limit / a)} for a limit and an {@code a} that are not negative. */
  public static void cappedRatio(float limit, float[] a, float[] out, int n) {
    for (int x = 0; x < n; x++) {
      out[x] = Math.min(1f, limit / (a[x] + Float.MIN_NORMAL));
    }
  }
}
