package org.stillwave.wavelet;

import java.util.ArrayList;
import java.util.List;
import org.stillwave.raster.Rect;
import org.stillwave.raster.Scratch;
import org.stillwave.raster.WeightedSum;

/**
 * Scatters rows of coefficients through filters into one row of samples. The even and the odd
 * samples are each a sum of shifted copies, which the JIT vectorises, and are interleaved last.
 */
final class RowSynthesis {
  private final int decimation;
  private final Rect output;
  private final Rect cells;
  private final int origin;
  private final Scratch scratch;
  private final WeightedSum[] sums = {new WeightedSum(), new WeightedSum()};
  private final float[][] phases;
  private final List<float[]> copies = new ArrayList<>();
  private int used;

  RowSynthesis(Level.Support support, Rect output, Scratch scratch) {
    this.output = output;
    this.scratch = scratch;
    decimation = support.decimation();
    cells = output.coarser(decimation);
    origin = cells.x0() - support.coefficients(output).x0();
    phases = scratch.rows(2, cells.width());
  }

  /** Adds a row of the coefficients that reach the output. The row is free again on return. */
  void add(Filter filter, float[] coefficients) {
    for (int lag = filter.first() >> decimation; lag <= filter.last() >> decimation; lag++) {
      float even = (float) filter.tap(lag << decimation);
      float odd = decimation == 0 ? 0 : (float) filter.tap(2 * lag + 1);
      if (even != 0 || odd != 0) {
        if (used == copies.size()) {
          copies.add(scratch.row(cells.width()));
        }
        float[] copy = copies.get(used++);
        System.arraycopy(coefficients, origin - lag, copy, 0, cells.width());
        sums[0].add(even, copy);
        sums[1].add(odd, copy);
      }
    }
  }

  /** Writes the sum of what was added, and starts anew. */
  void into(float[] out) {
    used = 0;
    if (decimation == 0) {
      sums[0].into(out, 0, output.width());
      return;
    }
    sums[0].into(phases[0], 0, cells.width());
    sums[1].into(phases[1], 0, cells.width());
    int skip = output.x0() & 1;
    int width = output.width();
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
