package org.stillwave.raster;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * A sum of rows, each times a weight: the inner loop of every linear filter.
 *
 * <p>Terms go four to a loop, the most that the JIT of Java 17 still vectorises. The order of the
 * additions depends on the order of the terms alone, never on the position in the row.
 */
public final class WeightedSum {
  /**
   * Called through handles in an array, the loops are never inlined. Copied into their callers,
   * they took the JIT seconds longer to compile and ran a fifth slower.
   */
  private static final MethodHandle[] KERNELS =
      Stream.of("setNone", "setOne", "setTwo", "setThree", "setFour", "addFour")
          .map(WeightedSum::kernel)
          .toArray(MethodHandle[]::new);

  private float[][] rows = new float[32][];
  private float[] weights = new float[32];
  private int terms;

  /** Adds a term; one of weight zero is dropped. */
  public void add(float weight, float[] row) {
    if (weight == 0) {
      return;
    }
    if (terms == rows.length) {
      rows = Arrays.copyOf(rows, 2 * terms);
      weights = Arrays.copyOf(weights, 2 * terms);
    }
    rows[terms] = row;
    weights[terms++] = weight;
  }

  /** Writes the sum over {@code [from, to)} to a row that is not a term, and forgets the terms. */
  public void into(float[] out, int from, int to) {
    int head = terms == 0 ? 0 : (terms - 1) % 4 + 1;
    run(head, 0, out, from, to);
    addFrom(head, out, from, to);
  }

  /** Like {@link #into}, but adds the sum to what the row holds. The terms must be finite. */
  public void onto(float[] out, int from, int to) {
    for (; terms % 4 != 0; terms++) {
      rows[terms] = rows[0];
      weights[terms] = 0;
    }
    addFrom(0, out, from, to);
  }

  private void addFrom(int first, float[] out, int from, int to) {
    for (int k = first; k < terms; k += 4) {
      run(KERNELS.length - 1, k, out, from, to);
    }
    terms = 0;
  }

  private void run(int kernel, int k, float[] out, int from, int to) {
    try {
      KERNELS[kernel].invokeExact(this, k, out, from, to);
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable e) {
      throw new AssertionError("the kernels throw nothing checked", e);
    }
  }

  private static MethodHandle kernel(String name) {
    MethodType type =
        MethodType.methodType(void.class, int.class, float[].class, int.class, int.class);
    try {
      return MethodHandles.lookup().findVirtual(WeightedSum.class, name, type);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(name, e);
    }
  }

  void setNone(int k, float[] out, int from, int to) {
    Arrays.fill(out, from, to, 0f);
  }

  void setOne(int k, float[] out, int from, int to) {
    float[] a = rows[k];
    float p = weights[k];
    for (int x = from; x < to; x++) {
      out[x] = p * a[x];
    }
  }

  void setTwo(int k, float[] out, int from, int to) {
    float[] a = rows[k], b = rows[k + 1];
    float p = weights[k], q = weights[k + 1];
    for (int x = from; x < to; x++) {
      out[x] = p * a[x] + q * b[x];
    }
  }

  void setThree(int k, float[] out, int from, int to) {
    float[] a = rows[k], b = rows[k + 1], c = rows[k + 2];
    float p = weights[k], q = weights[k + 1], r = weights[k + 2];
    for (int x = from; x < to; x++) {
      out[x] = p * a[x] + q * b[x] + r * c[x];
    }
  }

  void setFour(int k, float[] out, int from, int to) {
    float[] a = rows[k], b = rows[k + 1], c = rows[k + 2], d = rows[k + 3];
    float p = weights[k], q = weights[k + 1], r = weights[k + 2], s = weights[k + 3];
    for (int x = from; x < to; x++) {
      out[x] = (p * a[x] + q * b[x]) + (r * c[x] + s * d[x]);
    }
  }

  void addFour(int k, float[] out, int from, int to) {
    float[] a = rows[k], b = rows[k + 1], c = rows[k + 2], d = rows[k + 3];
    float p = weights[k], q = weights[k + 1], r = weights[k + 2], s = weights[k + 3];
    for (int x = from; x < to; x++) {
      out[x] += (p * a[x] + q * b[x]) + (r * c[x] + s * d[x]);
    }
  }
}
