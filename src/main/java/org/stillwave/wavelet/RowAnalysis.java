package org.stillwave.wavelet;

import java.util.ArrayList;
import java.util.List;
import org.stillwave.raster.Rect;
import org.stillwave.raster.RowSource;
import org.stillwave.raster.Scratch;

/**
 * Filters a plane along its rows, on demand and downwards, and keeps the latest rows in rings.
 *
 * <p>The JIT does not vectorise {@code in[2 * x + p]}. So a row is split into its even and odd
 * samples once, and each filter is a {@link Cascade} over four neighbouring taps.
 */
final class RowAnalysis {
  private static final int LANES = 4;

  private final RowSource input;
  private final Level.Support support;
  private final Rect span;
  private final Rect detailArea;
  private final Rect detailSamples;
  private final Scratch scratch;
  private final List<Output> outputs = new ArrayList<>();

  /** Lane {@code j} lines the samples of the j-th tap up with the outputs. */
  private final float[][] lanes;

  private final int length;
  private int next;

  /** Where the rings hold the row before {@link #next}. */
  private int slot;

  /** The low channel covers the coefficients of {@code span}, the high one only the details'. */
  RowAnalysis(Level level, RowSource input, Rect span, Rect detailArea, Scratch scratch) {
    this.input = input;
    this.span = span;
    this.detailArea = detailArea;
    this.scratch = scratch;
    support = level.analysisSupport();
    detailSamples = support.samples(detailArea);
    length = support.samples(span).width();
    lanes = scratch.rows(LANES, laneLength());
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
    slot = (slot + 1) % support.length();
    for (Output output : outputs) {
      output.low.apply(output.rings[0][slot], 0, span.width());
      if (y >= detailSamples.y0() && y < detailSamples.y1()) {
        int from = detailArea.x0() - span.x0();
        output.high.apply(output.rings[1][slot], from, from + detailArea.width());
      }
    }
  }

  private int laneLength() {
    return (length >> support.decimation()) + 1;
  }

  private void split(float[] row, int start) {
    if (support.decimation() == 0) {
      for (int lane = 0; lane < LANES && lane * support.dilation() < length; lane++) {
        int shift = lane * support.dilation();
        System.arraycopy(row, start + shift, lanes[lane], 0, length - shift);
      }
      return;
    }
    everySecond(row, start, lanes[0], (length + 1) / 2);
    everySecond(row, start + 1, lanes[1], length / 2);
    System.arraycopy(lanes[0], 1, lanes[2], 0, length / 2);
    System.arraycopy(lanes[1], 1, lanes[3], 0, length / 2);
  }

  private static void everySecond(float[] row, int start, float[] into, int count) {
    for (int x = 0; x < count; x++) {
      into[x] = row[start + 2 * x];
    }
  }

  private Cascade cascade(Filter filter) {
    int decimation = support.decimation();
    int gap = support.dilation();
    int start = (filter.first() - support.first()) >> decimation;
    int first = support.first() + (start << decimation);
    return new Cascade(
        start,
        (LANES * gap) >> decimation,
        (filter.last() - first) / (LANES * gap) + 1,
        lanes,
        (step, lane) -> filter.tap(first + gap * (LANES * step + lane)));
  }

  /** Both channels of one bank, indexed from the left of the span. */
  final class Output {
    private final FilterBank bank;
    private final Cascade low;
    private final Cascade high;
    private final float[][][] rings;

    private Output(FilterBank bank) {
      this.bank = bank;
      low = cascade(bank.low());
      high = cascade(bank.high());
      rings =
          new float[][][] {
            scratch.rows(support.length(), laneLength()),
            scratch.rows(support.length(), laneLength())
          };
    }

    /** A row no further than the filters' length above the lowest one asked for so far. */
    float[] row(int channel, int y) {
      while (next <= y) {
        filterRow(next++);
      }
      int at = slot - (next - 1 - y);
      return rings[channel][at < 0 ? at + rings[channel].length : at];
    }
  }
}
