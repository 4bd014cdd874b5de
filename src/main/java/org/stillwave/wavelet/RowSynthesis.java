package org.stillwave.wavelet;

import java.util.List;
import org.stillwave.raster.Rect;
import org.stillwave.raster.Scratch;

/**
 * Scatters rows of coefficients through filters into one row of samples. The even and the odd
 * samples are each a {@link Cascade}, and are interleaved last.
 */
final class RowSynthesis {
  private final Level.Support support;
  private final Rect output;
  private final int cells;
  private final int length;

  /** For each input, its row and that row one tap further on. */
  private final float[][] lanes;

  private final float[][] phases;

  RowSynthesis(Level.Support support, int inputs, Rect output, Scratch scratch) {
    this.support = support;
    this.output = output;
    cells = output.coarser(support.decimation()).width();
    length = support.coefficients(output).width();
    lanes = scratch.rows(2 * inputs, length);
    phases = scratch.rows(1 + support.decimation(), length);
  }

  /** Where the caller puts an input: a row of the coefficients that reach the output. */
  float[] input(int index) {
    return lanes[2 * index];
  }

  /** Prepares a filter for each input, as one cascade for each phase of the output. */
  List<Cascade> through(List<Filter> filters) {
    return support.decimation() == 0
        ? List.of(cascade(filters, 0))
        : List.of(cascade(filters, 0), cascade(filters, 1));
  }

  private Cascade cascade(List<Filter> filters, int phase) {
    int decimation = support.decimation();
    int first = filters.stream().mapToInt(Filter::first).min().orElseThrow() >> decimation;
    int last = filters.stream().mapToInt(Filter::last).max().orElseThrow() >> decimation;
    int gap = support.dilation();
    return new Cascade(
        (support.last() >> decimation) - last,
        2 * gap,
        (last - first) / (2 * gap) + 1,
        lanes,
        (step, lane) -> {
          int lag = last - gap * (2 * step + lane % 2);
          return filters.get(lane / 2).tap((lag << decimation) + phase);
        });
  }

  /** Writes the sum of the filtered inputs. */
  void into(List<Cascade> filters, float[] out) {
    int gap = support.dilation();
    for (int lane = 0; lane < lanes.length; lane += 2) {
      System.arraycopy(lanes[lane], gap, lanes[lane + 1], 0, length - gap);
    }
    for (int phase = 0; phase < phases.length; phase++) {
      filters.get(phase).apply(phases[phase], 0, cells);
    }
    int width = output.width();
    if (phases.length == 1) {
      System.arraycopy(phases[0], 0, out, 0, width);
      return;
    }
    int skip = output.x0() & 1;
    out[0] = phases[skip][0];
    interleave(phases[0], phases[1], skip, (width + skip) / 2, out);
    out[width - 1] = phases[(width - 1 + skip) & 1][(width - 1 + skip) / 2];
  }

  private static void interleave(float[] even, float[] odd, int skip, int pairs, float[] out) {
    for (int x = skip; x < pairs; x++) {
      out[2 * x - skip] = even[x];
      out[2 * x + 1 - skip] = odd[x];
    }
  }
}
