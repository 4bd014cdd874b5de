package org.stillwave.raster;

import java.util.Arrays;

/**
 * A sum of rows, each times a weight: the inner loop of every linear filter.
 *
 * <p>Terms go four to a loop, the most that the JIT of Java 17 still vectorises. The order of the
 * additions depends on the order of the terms alone, never on the position in the row.
 */
public final class WeightedSum {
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
    switch (head) {
      case 0 -> Arrays.fill(out, from, to, 0f);
      case 1 -> setOne(out, from, to);
      case 2 -> setTwo(out, from, to);
      case 3 -> setThree(out, from, to);
      default -> setFour(out, from, to);
    }
    for (int k = head; k < terms; k += 4) {
      addFour(k, out, from, to);
    }
    terms = 0;
  }

  private void setOne(float[] out, int from, int to) {
    float[] a = rows[0];
    float p = weights[0];
    for (int x = from; x < to; x++) {
      out[x] = p * a[x];
    }
  }

  private void setTwo(float[] out, int from, int to) {
    float[] a = rows[0], b = rows[1];
    float p = weights[0], q = weights[1];
    for (int x = from; x < to; x++) {
      out[x] = p * a[x] + q * b[x];
    }
  }

  private void setThree(float[] out, int from, int to) {
    float[] a = rows[0], b = rows[1], c = rows[2];
    float p = weights[0], q = weights[1], r = weights[2];
    for (int x = from; x < to; x++) {
      out[x] = p * a[x] + q * b[x] + r * c[x];
    }
  }

  private void setFour(float[] out, int from, int to) {
    float[] a = rows[0], b = rows[1], c = rows[2], d = rows[3];
    float p = weights[0], q = weights[1], r = weights[2], s = weights[3];
    for (int x = from; x < to; x++) {
      out[x] = (p * a[x] + q * b[x]) + (r * c[x] + s * d[x]);
    }
  }

  private void addFour(int k, float[] out, int from, int to) {
    float[] a = rows[k], b = rows[k + 1], c = rows[k + 2], d = rows[k + 3];
    float p = weights[k], q = weights[k + 1], r = weights[k + 2], s = weights[k + 3];
    for (int x = from; x < to; x++) {
      out[x] += (p * a[x] + q * b[x]) + (r * c[x] + s * d[x]);
    }
  }
}
