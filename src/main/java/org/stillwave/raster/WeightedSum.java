package org.stillwave.raster;

import java.util.Arrays;

/**
 * A sum of rows, each times a weight: the inner loop of every linear filter.
 *
 * <p>Terms go four to a loop, the most that the JIT of Java 17 still vectorises. The order of the
 * additions depends on the order of the terms alone, never on the position in the row.
 */
public final class WeightedSum {
  private static final int ADD_FOUR = 5;

  private float[][] rows = new float[32][];
  private float[] weights = new float[32];
  private int terms;
  private boolean fixed;

  /** Makes the sum keep its terms when it is written, for rows that are refilled in place. */
  public WeightedSum fix() {
    fixed = true;
    return this;
  }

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
    step(head, 0, out, from, to);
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
      step(ADD_FOUR, k, out, from, to);
    }
    terms = fixed ? terms : 0;
  }

  /**
   * Sets a row to that many terms from the k-th on, or adds four to it. The loops share a method
   * that is too long for the JIT to inline: copied into their callers, they take it seconds longer
   * to compile and run up to twice as slowly.
   */
  private void step(int count, int k, float[] out, int from, int to) {
    float[] a = rows[k], b = rows[k + 1], c = rows[k + 2], d = rows[k + 3];
    float p = weights[k], q = weights[k + 1], r = weights[k + 2], s = weights[k + 3];
    switch (count) {
      case 0 -> Arrays.fill(out, from, to, 0f);
      case 1 -> {
        for (int x = from; x < to; x++) {
          out[x] = p * a[x];
        }
      }
      case 2 -> {
        for (int x = from; x < to; x++) {
          out[x] = p * a[x] + q * b[x];
        }
      }
      case 3 -> {
        for (int x = from; x < to; x++) {
          out[x] = p * a[x] + q * b[x] + r * c[x];
        }
      }
      case 4 -> {
        for (int x = from; x < to; x++) {
          out[x] = (p * a[x] + q * b[x]) + (r * c[x] + s * d[x]);
        }
      }
      default -> {
        for (int x = from; x < to; x++) {
          out[x] += (p * a[x] + q * b[x]) + (r * c[x] + s * d[x]);
        }
      }
    }
  }
}
