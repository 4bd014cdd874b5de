package org.stillwave.noise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.stillwave.raster.Rect;
import org.stillwave.raster.Rows;
import org.stillwave.raster.Scratch;

/**
 * What is kept of one sampled patch of one plane, which is a band or a channel. The figures of all
 * the planes that are sampled together lie in one record, after the patch's place.
 */
final class Patch {
  /** Middle frequencies, where signal and noise are comparable and a rotation matters most. */
  private static final int[][] PROBED = {
    {0, 4}, {4, 0}, {3, 3}, {1, 6}, {6, 1}, {2, 5}, {5, 2}, {5, 5}
  };

  static final int PROBES = PROBED.length;

  /** Low, middle and high frequencies; see {@link Spectrum#ring}. */
  static final int RINGS = 3;

  /** The shapes; the shares at the least and at the greatest value; and a coherence by ring. */
  static final int TRAITS = PatchShapes.COUNT + 2 + RINGS;

  /** With more of its pixels invalid or flat, a patch no longer shows the noise of the others. */
  private static final double MOST_SPARED = 0.25;

  /** Samples closer than this share of the range are equal but for rounding. */
  private static final float TIED = 1e-5f;

  private static final int PLACE = 2;
  private static final int LEVEL = 0;
  private static final int BELOW = 1;
  private static final int RANGE = 2;
  private static final int STEP = 3;
  private static final int INVALID = 4;
  private static final int SPARED = 5;
  private static final int FIRST_TRAIT = 6;
  private static final int FIRST_POWER = FIRST_TRAIT + TRAITS;
  private static final int FIRST_PROBE = FIRST_POWER + Spectrum.SIZE;
  private static final int FIGURES = FIRST_PROBE + PROBES;

  private final float[] record;
  private final int at;

  Patch(float[] record, int plane) {
    this.record = record;
    at = PLACE + plane * FIGURES;
  }

  /** The records of the same patches of several planes. It leaves the patches transformed. */
  static List<float[]> measure(List<Patches> planes, List<Rect> places, Rect image) {
    List<float[]> records = new ArrayList<>();
    for (Rect place : places) {
      float[] record = new float[PLACE + planes.size() * FIGURES];
      record[0] = (place.x0() + place.width() / 2f) / image.width();
      record[1] = (place.y0() + place.height() / 2f) / image.height();
      records.add(record);
    }
    for (int plane = 0; plane < planes.size(); plane++) {
      measure(planes.get(plane), records, PLACE + plane * FIGURES);
    }
    for (int plane = 0; plane < planes.size() && planes.size() > 1; plane++) {
      int at = PLACE + plane * FIGURES + FIRST_POWER - RINGS;
      put(coherences(planes.get(plane), planes.get(companion(plane))), records, at);
    }
    return records;
  }

  /** The plane that a plane is compared with: the one before it, or the second for the first. */
  static int companion(int plane) {
    return plane == 0 ? 1 : plane - 1;
  }

  private static void measure(Patches patches, List<float[]> records, int at) {
    int count = patches.count();
    float[][] rows = patches.rows();
    float[] least = new float[count];
    float[] range = new float[count];
    for (float[] row : rows) {
      Rows.min(least, row, least, count);
      Rows.max(range, row, range, count);
    }
    for (int i = 0; i < count; i++) {
      float[] record = records.get(i);
      record[at + RANGE] = range[i] - least[i];
      range[i] = Math.max(Float.MIN_NORMAL, record[at + RANGE]);
      least[i] /= range[i];
      record[at + LEVEL] = (float) patches.mean(i);
      record[at + BELOW] = -least[i];
      record[at + INVALID] = patches.invalid(i);
      record[at + SPARED] = patches.spared(i);
    }
    patches.divide(range);
    put(PatchShapes.of(patches), records, at + FIRST_TRAIT);
    List<float[]> ends = ends(patches, least);
    put(ends.subList(0, 2), records, at + FIRST_TRAIT + PatchShapes.COUNT);
    put(ends.subList(2, 3), records, at + STEP);
    patches.transform();
    put(powers(patches), records, at + FIRST_POWER);
    put(
        Arrays.stream(PROBED).map(f -> rows[f[1] * Patches.SIDE + f[0]]).toList(),
        records,
        at + FIRST_PROBE);
  }

  /**
   * The shares of the pixels at the least and at the greatest value, and the step up from the
   * least.
   */
  private static List<float[]> ends(Patches patches, float[] least) {
    int count = patches.count();
    float[] low = new float[count];
    float[] high = new float[count];
    float[] step = new float[count];
    Arrays.fill(step, 1);
    float[] height = new float[count];
    float[] tied = new float[count];
    for (float[] row : patches.rows()) {
      Rows.subtract(row, least, height, count);
      Rows.affine(height, 1 / TIED, 2 - 1 / TIED, tied, count);
      Rows.clamp(tied, 0, 1, tied, count);
      Rows.add(high, tied, high, count);
      Rows.affine(height, -1 / TIED, 2, tied, count);
      Rows.clamp(tied, 0, 1, tied, count);
      Rows.add(low, tied, low, count);
      Rows.add(height, tied, height, count);
      Rows.min(step, height, step, count);
    }
    Rows.affine(low, 1f / Patches.PIXELS, 0, low, count);
    Rows.affine(high, 1f / Patches.PIXELS, 0, high, count);
    return List.of(low, high, step);
  }

  /** By cell of the spectrum, the mean square of its frequencies. */
  static List<float[]> powers(Patches transformed) {
    int count = transformed.count();
    float[][] powers = new float[Spectrum.SIZE][count];
    for (int p = 1; p < Patches.PIXELS; p++) {
      float[] row = transformed.rows()[p];
      Rows.addProduct(row, row, powers[Spectrum.cell(p % Patches.SIDE, p / Patches.SIDE)], count);
    }
    for (int cell = 0; cell < Spectrum.SIZE; cell++) {
      Rows.affine(powers[cell], 1f / Spectrum.frequencies(cell), 0, powers[cell], count);
    }
    return List.of(powers);
  }

  /** By ring, the size of the correlation between the frequencies of two planes. */
  private static List<float[]> coherences(Patches a, Patches b) {
    int count = a.count();
    float[][] ab = new float[RINGS][count];
    try (Scratch scratch = Scratch.open()) {
      float[][] squares = scratch.rows(2 * RINGS, count);
      Arrays.stream(squares).forEach(row -> Arrays.fill(row, 0));
      for (int p = 1; p < Patches.PIXELS; p++) {
        int ring = Spectrum.ring(Spectrum.cell(p % Patches.SIDE, p / Patches.SIDE));
        Rows.addProduct(a.rows()[p], b.rows()[p], ab[ring], count);
        Rows.addProduct(a.rows()[p], a.rows()[p], squares[ring], count);
        Rows.addProduct(b.rows()[p], b.rows()[p], squares[RINGS + ring], count);
      }
      for (int ring = 0; ring < RINGS; ring++) {
        for (int i = 0; i < count; i++) {
          double both = Math.sqrt((double) squares[ring][i] * squares[RINGS + ring][i]);
          ab[ring][i] = both > 0 ? (float) (Math.abs(ab[ring][i]) / both) : 0;
        }
      }
    }
    return List.of(ab);
  }

  private static void put(List<float[]> figures, List<float[]> records, int at) {
    float[][] rows = figures.toArray(float[][]::new);
    for (int i = 0; i < records.size(); i++) {
      float[] record = records.get(i);
      for (int f = 0; f < rows.length; f++) {
        record[at + f] = rows[f][i];
      }
    }
  }

  /** The same patch of another plane. */
  Patch in(int plane) {
    return new Patch(record, plane);
  }

  /** Its centre, as a share of the image's width. */
  double x() {
    return record[0];
  }

  /** Its centre, as a share of the image's height. */
  double y() {
    return record[1];
  }

  /** The mean of its samples. */
  double level() {
    return record[at + LEVEL];
  }

  /** How far its mean lies above its least sample. */
  double height() {
    return record[at + BELOW] * range();
  }

  /** Its least sample, but for rounding. */
  double least() {
    return level() - height();
  }

  /** The most that {@link #least} can be off. */
  double rounding() {
    return 1e-6 * (Math.abs(level()) + height());
  }

  /** From its least sample to its greatest. */
  double range() {
    return record[at + RANGE];
  }

  /** From its least sample to the next. */
  double step() {
    return record[at + STEP] * range();
  }

  /** The share of its pixels that are invalid or flat. */
  double spared() {
    return record[at + SPARED];
  }

  /** Whether most of its samples are valid, and their figures finite. */
  boolean isValid() {
    return record[at + INVALID] <= MOST_SPARED && Double.isFinite(least());
  }

  /** Whether it can show noise. */
  boolean isUsable() {
    return isValid() && spared() <= MOST_SPARED && range() >= Float.MIN_NORMAL;
  }

  /** Whether its kurtosis is over 50, as it is where up to five pixels hold all its variance. */
  boolean isSpiked() {
    return 50 * trait(PatchShapes.LIGHT_TAILS) * trait(PatchShapes.LIGHT_TAILS) < 1;
  }

  float trait(int trait) {
    return record[at + FIRST_TRAIT + trait];
  }

  /** The mean square of the frequencies in a cell, over the square of the range. */
  float power(int cell) {
    return record[at + FIRST_POWER + cell];
  }

  /** The mean square of the frequencies in a ring, in the plane's own units. */
  double ringPower(int ring) {
    float[] shares = Spectrum.RING_SHARES[ring];
    float sum = 0;
    for (int cell = 0; cell < shares.length; cell++) {
      sum += shares[cell] * power(cell);
    }
    return range() * range() * sum;
  }

  /** One of a few of its frequencies, in the plane's own units. */
  double probe(int probe) {
    return record[at + FIRST_PROBE + probe] * range();
  }
}
