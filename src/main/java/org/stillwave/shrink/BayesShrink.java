package org.stillwave.shrink;

import org.stillwave.raster.Rect;
import org.stillwave.raster.Rows;
import org.stillwave.raster.Scratch;
import org.stillwave.stats.Histogram;
import org.stillwave.stats.Statistics;
import org.stillwave.wavelet.Decomposition;
import org.stillwave.wavelet.Subband;
import org.stillwave.wavelet.Transform;

/** Chang, Yu and Vetterli 2000: soft thresholding at the noise variance over the signal's sigma. */
final class BayesShrink implements Shrinker {
  @Override
  public void gather(Sample sample, Statistics.Builder into) {
    for (int part = 0; part < sample.subband().parts(); part++) {
      sample.tallyMagnitudes(part, into.tally("m"));
    }
  }

  @Override
  public Values solve(Subband subband, Evidence evidence) {
    Histogram magnitudes = evidence.of(subband).histogram("m");
    double variance = evidence.variance(subband);
    double signal = magnitudes.moment(2) - variance;
    return Values.of(
        Values.THRESHOLD, signal > 0 ? variance / Math.sqrt(signal) : magnitudes.quantile(1));
  }

  @Override
  public Transform.DetailRows removed(
      Decomposition tile, Subband subband, Rect area, Values values, Scratch scratch) {
    float threshold = values.single(Values.THRESHOLD);
    return (y, parts) -> {
      tile.of(subband).copyRow(y, area, parts);
      for (float[] part : parts) {
        Rows.clamp(part, -threshold, threshold, part, area.width());
      }
    };
  }
}
