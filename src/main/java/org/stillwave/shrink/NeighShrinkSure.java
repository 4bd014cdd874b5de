package org.stillwave.shrink;

import org.stillwave.raster.Rect;
import org.stillwave.raster.Scratch;
import org.stillwave.raster.WindowSums;
import org.stillwave.stats.ShareHistogram;
import org.stillwave.stats.Statistics;
import org.stillwave.stats.Tally;
import org.stillwave.wavelet.Decomposition;
import org.stillwave.wavelet.Subband;
import org.stillwave.wavelet.Transform;

/**
 * Zhou and Cheng 2008: {@link NeighShrink} with the threshold and the window that minimise Stein's
 * unbiased risk estimate in each subband (equations 3 to 7).
 *
 * <p>With {@code t = threshold^2}, noise variance {@code v}, {@code d} parts to a coefficient and
 * its share {@code r = |w|^2 / S^2} of its window, a coefficient adds to the risk
 *
 * <pre>
 *   r S^2 - d v                                    if S^2 &lt;= t
 *   d v + (t^2 r - 2 v t (d - 2 k r)) / S^2        otherwise
 * </pre>
 *
 * So a histogram of {@code S^2} with the sum of {@code r} in each bin gives the risk for every
 * threshold and any sigma. The paper has {@code k = 1}, which holds where neighbours' noise is
 * independent. Otherwise the divergence has the term {@code w_n sum_m C_nm w_m}; we take its
 * expectation given {@code w_n}, which is {@code k |w_n|^2} for the subband's coupling {@code k}.
 */
final class NeighShrinkSure implements Shrinker {
  private static final int[] WINDOWS = {3, 5, 7};

  @Override
  public int reach() {
    return WINDOWS[WINDOWS.length - 1] / 2;
  }

  @Override
  public void gather(Sample sample, Statistics.Builder into) {
    Rect area = sample.area();
    WindowSums energy = sample.coefficients().windowEnergy(area, sample.scratch(), WINDOWS);
    float[] shares = sample.scratch().row(area.width());
    Tally[] tallies = new Tally[WINDOWS.length];
    for (int i = 0; i < WINDOWS.length; i++) {
      tallies[i] = into.tally(histogramName(WINDOWS[i]));
    }
    for (int y = area.y0(); y < area.y1(); y++) {
      energy.moveTo(y);
      for (int i = 0; i < WINDOWS.length; i++) {
        Tally tally = tallies[i];
        float[] sums = energy.sums(i);
        Tally.shares(energy.centre(), sums, shares, area.width());
        sample.countedRuns(y, (from, to) -> tally.addWithShares(sums, shares, from, to));
      }
    }
  }

  @Override
  public Values solve(Subband subband, Evidence evidence) {
    Values best = solve(subband, evidence, WINDOWS[0]);
    for (int i = 1; i < WINDOWS.length; i++) {
      Values candidate = solve(subband, evidence, WINDOWS[i]);
      if (candidate.get(Values.RISK) < best.get(Values.RISK)) {
        best = candidate;
      }
    }
    return best;
  }

  /** Tries each gap between occupied bins, in which the risk is a parabola in {@code t}. */
  private static Values solve(Subband subband, Evidence evidence, int window) {
    ShareHistogram bins = evidence.of(subband).shares(histogramName(window));
    double variance = evidence.variance(subband);
    double coupling = evidence.noise().coupling(subband, window);
    int parts = subband.parts();
    int size = bins.size();
    double[] quadratic = new double[size + 1];
    double[] linear = new double[size + 1];
    for (int i = size - 1; i >= 0; i--) {
      double divergence = parts * bins.count(i) - 2 * coupling * bins.shares(i);
      quadratic[i] = quadratic[i + 1] + bins.shares(i) / centre(bins, i);
      linear[i] = linear[i + 1] + variance * divergence / centre(bins, i);
    }
    double constant = parts * variance * bins.total();
    double bestRisk = constant;
    double bestLimit = 0;
    for (int i = 0; i <= size; i++) {
      double low = i == 0 ? 0 : bins.upper(i - 1);
      double high = i == size ? low : bins.lower(i);
      double vertex = quadratic[i] > 0 ? linear[i] / quadratic[i] : high;
      double limit = Math.max(low, Math.min(high, vertex));
      double risk = constant + limit * (limit * quadratic[i] - 2 * linear[i]);
      if (risk < bestRisk) {
        bestRisk = risk;
        bestLimit = limit;
      }
      if (i < size) {
        constant += bins.shares(i) * centre(bins, i) - 2 * parts * variance * bins.count(i);
      }
    }
    return Values.of(Values.THRESHOLD, Math.sqrt(bestLimit))
        .and(Values.WINDOW, window)
        .and(Values.RISK, bestRisk / Math.max(1, parts * bins.total()));
  }

  private static double centre(ShareHistogram bins, int bin) {
    return (bins.lower(bin) + bins.upper(bin)) / 2;
  }

  private static String histogramName(int window) {
    return "w" + window;
  }

  @Override
  public Transform.DetailRows removed(
      Decomposition tile, Subband subband, Rect area, Values values, Scratch scratch) {
    return NeighShrink.removed(tile.of(subband), area, values, scratch);
  }
}
