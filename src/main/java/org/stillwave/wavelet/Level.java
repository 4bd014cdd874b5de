package org.stillwave.wavelet;

import java.util.List;
import java.util.function.Function;
import org.stillwave.raster.Rect;

/**
 * One level of a transform. With {@code n} banks it runs {@code n * n} separable trees: one for
 * each choice of a bank along the rows and a bank along the columns.
 *
 * @param decimation 1 if the level keeps every second sample, 0 if it keeps all
 * @param dilation how far apart the taps are
 */
record Level(int decimation, int dilation, List<FilterBank> banks, List<Subband> subbands) {
  int trees() {
    return banks.size() * banks.size();
  }

  FilterBank across(int tree) {
    return banks.get(tree % banks.size());
  }

  FilterBank down(int tree) {
    return banks.get(tree / banks.size());
  }

  /** The positions that any analysis filter touches. */
  Support analysisSupport() {
    return support(FilterBank::analysis);
  }

  /** The positions that any synthesis filter touches. */
  Support synthesisSupport() {
    return support(FilterBank::synthesis);
  }

  private Support support(Function<FilterBank, List<Filter>> side) {
    int first = 0;
    int last = 0;
    for (FilterBank bank : banks) {
      for (Filter filter : side.apply(bank)) {
        first = Math.min(first, filter.first());
        last = Math.max(last, filter.last());
      }
    }
    return new Support(first, last, decimation, dilation);
  }

  /** The tap positions {@code first} to {@code last}, and the geometry that follows from them. */
  record Support(int first, int last, int decimation, int dilation) {
    int length() {
      return last - first + 1;
    }

    /** The samples that these coefficients are computed from. */
    Rect samples(Rect coefficients) {
      if (coefficients.isEmpty()) {
        return Rect.ofSize(0, 0);
      }
      return new Rect(
          (coefficients.x0() << decimation) + first,
          (coefficients.y0() << decimation) + first,
          ((coefficients.x1() - 1) << decimation) + last + 1,
          ((coefficients.y1() - 1) << decimation) + last + 1);
    }

    /**
     * The coefficients that reach these samples, taken in whole pairs where the level decimates.
     */
    Rect coefficients(Rect samples) {
      Rect cells = samples.coarser(decimation);
      int before = last >> decimation;
      int after = -(first >> decimation);
      return new Rect(
          cells.x0() - before, cells.y0() - before, cells.x1() + after, cells.y1() + after);
    }
  }
}
