package org.stillwave.stats;

import java.util.ArrayDeque;
import java.util.Arrays;

/**
 * Counts floats into bins at one memory update each, for a {@link Histogram} or a {@link
 * ShareHistogram}. One tally takes one kind of sample. {@link Statistics.Builder} makes them.
 */
public final class Tally {
  /** A table entry holds a count above this bit and a sum below it. */
  private static final int COUNT_SHIFT = 40;

  private static final long ONE = 1L << COUNT_SHIFT;
  private static final int LOW_MASK = (1 << Bins.LOW_BITS) - 1;
  private static final int CAPACITY = 1 << (COUNT_SHIFT - Bins.LOW_BITS);

  /** Adding this to a share leaves it, in fixed point, in the low bits of the float. */
  private static final float FIXED_POINT = 1 << (23 - ShareHistogram.FRACTION_BITS);

  private static final long[] ZEROS = new long[1024];
  private static final ThreadLocal<ArrayDeque<long[]>> IDLE_TABLES =
      ThreadLocal.withInitial(ArrayDeque::new);

  private final long[] table;
  private int pending;
  private Bins flushed = Bins.EMPTY;

  Tally() {
    long[] idle = IDLE_TABLES.get().poll();
    table = idle == null ? new long[Bins.COUNT] : idle;
  }

  /** Counts {@code values[from, to)}. */
  public void add(float[] values, int from, int to) {
    reserve(to - from);
    long[] bins = table;
    for (int x = from; x < to; x++) {
      int bits = Float.floatToRawIntBits(values[x]);
      bins[bits >>> Bins.LOW_BITS] += ONE + (bits & LOW_MASK);
    }
  }

  /** Counts the absolute values of {@code values[from, to)}. */
  public void addMagnitudes(float[] values, int from, int to) {
    reserve(to - from);
    long[] bins = table;
    for (int x = from; x < to; x++) {
      int bits = Float.floatToRawIntBits(values[x]) & Integer.MAX_VALUE;
      bins[bits >>> Bins.LOW_BITS] += ONE + (bits & LOW_MASK);
    }
  }

  /** Counts that many zeros, where only the number of samples matters. */
  public void addZeros(int count) {
    reserve(count);
    table[0] += count * ONE;
  }

  /** Counts {@code values[from, to)} with their shares, which {@link #shares} has prepared. */
  public void addWithShares(float[] values, float[] shares, int from, int to) {
    reserve(to - from);
    long[] bins = table;
    for (int x = from; x < to; x++) {
      bins[Float.floatToRawIntBits(values[x]) >>> Bins.LOW_BITS] +=
          ONE + (Float.floatToRawIntBits(shares[x]) & LOW_MASK);
    }
  }

  /** Prepares the shares {@code parts / wholes}, where no part exceeds its whole. */
  public static void shares(float[] parts, float[] wholes, float[] shares, int n) {
    for (int x = 0; x < n; x++) {
      shares[x] = parts[x] / (wholes[x] + Float.MIN_NORMAL) + FIXED_POINT;
    }
  }

  private void reserve(int samples) {
    if (pending + samples >= CAPACITY) {
      flush();
    }
    pending += samples;
  }

  /** Ends the tally, which must not be used again. */
  Bins finish() {
    flush();
    IDLE_TABLES.get().push(table);
    return flushed;
  }

  private void flush() {
    Bins found = new Bins(Math.min(pending, ZEROS.length));
    for (int page = 0; pending > 0; page += ZEROS.length) {
      int end = page + ZEROS.length;
      int first = Arrays.mismatch(table, page, end, ZEROS, 0, ZEROS.length);
      for (int bin = first < 0 ? end : page + first; bin < end && pending > 0; bin++) {
        long entry = table[bin];
        if (entry != 0) {
          found.append(bin, entry >>> COUNT_SHIFT, entry & (ONE - 1));
          pending -= (int) (entry >>> COUNT_SHIFT);
          table[bin] = 0;
        }
      }
    }
    flushed = flushed.size() == 0 ? found : flushed.merge(found);
  }
}
