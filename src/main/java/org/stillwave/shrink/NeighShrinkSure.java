package org.stillwave.shrink;

import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.stillwave.raster.Rect;
import org.stillwave.raster.Scratch;
import org.stillwave.raster.WindowSums;
import org.stillwave.stats.Statistics;
import org.stillwave.stats.Tally;
import org.stillwave.wavelet.Decomposition;
import org.stillwave.wavelet.Subband;
import org.stillwave.wavelet.Transform;

/**
 * Zhou and Cheng 2008: {@link NeighShrink} with the threshold and the window that minimise Stein's
 * unbiased risk estimate, {@link NeighShrinkRisk}, in each subband (equations 3 to 7).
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

  private static Values solve(Subband subband, Evidence evidence, int window) {
    NeighShrinkRisk risk = risk(subband, evidence, window);
    double threshold = risk.bestThreshold();
    return Values.of(Values.THRESHOLD, threshold)
        .and(Values.WINDOW, window)
        .and(Values.RISK, risk.at(threshold));
  }

  @Override
  public Optional<DoubleUnaryOperator> risk(Subband subband, Evidence evidence, Values chosen) {
    return Optional.of(risk(subband, evidence, (int) chosen.get(Values.WINDOW))::at);
  }

  private static NeighShrinkRisk risk(Subband subband, Evidence evidence, int window) {
    return new NeighShrinkRisk(
        evidence.of(subband).shares(histogramName(window)),
        subband.parts(),
        evidence.variance(subband),
        evidence.noise().coupling(subband, window));
  }

  @Override
  public Object statisticsKey() {
    return NeighShrinkSure.class;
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
