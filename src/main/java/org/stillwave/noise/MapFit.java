package org.stillwave.noise;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.util.FastMath;
import org.stillwave.noise.PatchNoise.PatchSigma;

/** Pools a band's readings by place into a smooth map of its noise. */
final class MapFit {
  private static final int MOST_SIDE = 16;

  /** About how many patches a cell should hold. */
  private static final int IN_A_CELL = 6;

  private final int side;

  /** By cell, the log sigma less its mean. */
  private final double[] logs;

  /** Of at least one reading. */
  MapFit(List<PatchSigma> readings) {
    side = (int) Math.max(2, Math.min(MOST_SIDE, Math.sqrt((double) readings.size() / IN_A_CELL)));
    double mean = PatchNoise.mean(readings);
    double[] sums = new double[side * side];
    double[] weights = new double[side * side];
    for (PatchSigma reading : readings) {
      sums[cell(reading.patch())] += reading.weight() * (reading.logSigma() - mean);
      weights[cell(reading.patch())] += reading.weight();
    }
    // A cell's weight falls so fast with distance that others count only where it knows little.
    logs = new double[side * side];
    for (int cell = 0; cell < logs.length; cell++) {
      double sum = 0;
      double total = 0;
      for (int other = 0; other < logs.length; other++) {
        int across = cell % side - other % side;
        int down = cell / side - other / side;
        double far = 1 + 2 * (across * across + down * down);
        sum += sums[other] / (far * far * far);
        total += weights[other] / (far * far * far);
      }
      logs[cell] = sum / total;
    }
  }

  private int cell(Patch patch) {
    return Math.min(side - 1, (int) (side * patch.y())) * side
        + Math.min(side - 1, (int) (side * patch.x()));
  }

  /** The readings, less what the map explains. */
  List<PatchSigma> levelled(List<PatchSigma> readings) {
    return readings.stream().map(reading -> reading.less(logs[cell(reading.patch())])).toList();
  }

  /** The root mean square of the map's logarithms. */
  double spread() {
    return Math.sqrt(Arrays.stream(logs).map(log -> log * log).sum() / logs.length);
  }

  /** The root mean square of the factors, by which {@link #map} divides them. */
  double scale() {
    return Math.sqrt(Arrays.stream(logs).map(log -> FastMath.exp(2 * log)).sum() / logs.length);
  }

  SigmaMap map(double origin) {
    double scale = scale();
    return new SigmaMap(
        origin, Arrays.stream(logs).mapToObj(log -> FastMath.exp(log) / scale).toList());
  }
}
