package org.stillwave.wavelet;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.stillwave.raster.Plane;
import org.stillwave.raster.Rect;
import org.stillwave.raster.Scratch;
import org.stillwave.raster.WeightedSum;

/**
 * Filters a plane along its rows, on demand and downwards, and keeps the latest rows in rings.
 *
 * <p>The JIT does not vectorise {@code in[2 * x + p]}. So a row is split into its even and odd
 * samples once, and each tap gets a shifted copy of one of them that lines up with the output.
 */
final class RowAnalysis {
  private final Plane input;
  private final Level.Support support;
  private final Rect span;
  private final Rect detailArea;
  private final Rect detailSamples;
  private final Scratch scratch;
  private final List<Output> outputs = new ArrayList<>();
  private final WeightedSum sum = new WeightedSum();

  /** By tap position; the first one or two are longer, and the rest are copied from them. */
  private final float[][] aligned;

  private final boolean[] ready;
  private int next;

  /** The low channel covers the coefficients of {@code span}, the high one only the details'. */
  RowAnalysis(Level level, Plane input, Rect span, Rect detailArea, Scratch scratch) {
    this.input = input;
    this.span = span;
    this.detailArea = detailArea;
    this.scratch = scratch;
    support = level.analysisSupport();
    detailSamples = support.samples(detailArea);
    aligned = new float[support.length()][];
    ready = new boolean[support.length()];
    next = support.samples(span).y0();
    if (!input.bounds().contains(support.samples(span))) {
      throw new IllegalArgumentException(input.bounds() + " does not cover " + span);
    }
  }

  /** The rows filtered by that bank. Every bank must be named before any row is read. */
  Output through(FilterBank bank) {
    for (Output output : outputs) {
      if (output.bank.equals(bank)) {
        return output;
      }
    }
    Output output = new Output(bank);
    outputs.add(output);
    return output;
  }

  private void filterRow(int y) {
    split(
        input.row(y), (span.x0() << support.decimation()) + support.first() - input.bounds().x0());
    int slot = Math.floorMod(y, support.length());
    for (Output output : outputs) {
      addTaps(output.bank.low());
      sum.into(output.rings[0][slot], 0, span.width());
      if (y >= detailSamples.y0() && y < detailSamples.y1()) {
        addTaps(output.bank.high());
        sum.into(output.rings[1][slot], detailArea.x0() - span.x0(), detailArea.x1() - span.x0());
      }
    }
  }

  private void split(float[] row, int start) {
    Arrays.fill(ready, false);
    int length = support.samples(span).width();
    if (support.decimation() == 0) {
      System.arraycopy(row, start, buffer(0), 0, length);
    } else {
      float[] even = buffer(0);
      deinterleave(row, start, even, buffer(1), length / 2);
      even[(length - 1) / 2] = row[start + (length - 1) / 2 * 2];
      ready[1] = true;
    }
    ready[0] = true;
  }

  private static void deinterleave(float[] row, int start, float[] even, float[] odd, int pairs) {
    for (int x = 0; x < pairs; x++) {
      even[x] = row[start + 2 * x];
      odd[x] = row[start + 2 * x + 1];
    }
  }

  private void addTaps(Filter filter) {
    for (int p = filter.first(); p <= filter.last(); p++) {
      if (filter.tap(p) != 0) {
        sum.add((float) filter.tap(p), alignedWith(p - support.first()));
      }
    }
  }

  private float[] alignedWith(int index) {
    if (!ready[index]) {
      int decimation = support.decimation();
      float[] phase = aligned[index & decimation];
      System.arraycopy(phase, index >> decimation, buffer(index), 0, span.width());
      ready[index] = true;
    }
    return aligned[index];
  }

  private float[] buffer(int index) {
    if (aligned[index] == null) {
      aligned[index] = scratch.row(span.width() + support.length());
    }
    return aligned[index];
  }

  /** Both channels of one bank, indexed from the left of the span. */
  final class Output {
    private final FilterBank bank;
    private final float[][][] rings;

    private Output(FilterBank bank) {
      this.bank = bank;
      rings =
          new float[][][] {
            scratch.rows(support.length(), span.width()),
            scratch.rows(support.length(), span.width())
          };
    }

    /** A row no further than the filters' length above the lowest one asked for so far. */
    float[] row(int channel, int y) {
      while (next <= y) {
        filterRow(next++);
      }
      return rings[channel][Math.floorMod(y, support.length())];
    }
  }
}
