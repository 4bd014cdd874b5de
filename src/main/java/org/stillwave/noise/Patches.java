package org.stillwave.noise;

import static org.stillwave.noise.PatchLattice.SIDE;

import java.util.Arrays;
import java.util.List;
import org.stillwave.raster.BandWindow;
import org.stillwave.raster.Cosines;
import org.stillwave.raster.Coverage;
import org.stillwave.raster.Rect;
import org.stillwave.raster.Scratch;
import org.stillwave.raster.WeightedSum;

/**
 * A batch of patches of one band or component. Row {@code 16 y + x} holds that pixel, or after
 * {@link #transform} that frequency, of every patch, so that work on them vectorises.
 */
public final class Patches {
  private static final int PIXELS = SIDE * SIDE;

  /** This many equal extremes do not happen by chance in noise that spans several steps. */
  private static final int CLIPPING_TIES = 8;

  private final int count;
  private final float[][] rows;
  private final boolean[] usable;
  private final boolean[] clipped;
  private final double[] means;

  private Patches(int count, Scratch scratch) {
    this.count = count;
    rows = scratch.rows(PIXELS, count);
    usable = new boolean[count];
    clipped = new boolean[count];
    means = new double[count];
  }

  /** Reads patches, each less its first pixel, which keeps a large offset out of the floats. */
  public static Patches read(BandWindow window, List<Rect> places, Scratch scratch) {
    return read(window, places, Double.NaN, scratch);
  }

  /** Reads patches and stabilises them. */
  public static Patches read(
      BandWindow window, List<Rect> places, Stabiliser stabiliser, Scratch scratch) {
    Patches patches = read(window, places, stabiliser.origin(), scratch);
    float[] spare = scratch.row(patches.count);
    for (float[] row : patches.rows) {
      stabiliser.toLinear(row, patches.count);
      stabiliser.stabilise(row, spare, patches.count);
    }
    return patches;
  }

  private static Patches read(
      BandWindow window, List<Rect> places, double origin, Scratch scratch) {
    Patches patches = new Patches(places.size(), scratch);
    float[] pixels = new float[PIXELS];
    for (int i = 0; i < places.size(); i++) {
      Rect place = places.get(i);
      patches.usable[i] = Coverage.of(window, place).isFull();
      double offset = Double.isNaN(origin) ? window.get(place.x0(), place.y0()) : origin;
      for (int y = 0; y < SIDE; y++) {
        window.read(place.x0(), place.y0() + y, SIDE, offset, pixels, y * SIDE);
      }
      patches.store(i, pixels, offset);
    }
    return patches;
  }

  private void store(int patch, float[] pixels, double offset) {
    double sum = 0;
    double squares = 0;
    float low = pixels[0];
    float high = low;
    for (int p = 0; p < PIXELS; p++) {
      float pixel = pixels[p];
      rows[p][patch] = pixel;
      sum += pixel;
      squares += (double) pixel * pixel;
      low = pixel < low ? pixel : low;
      high = pixel > high ? pixel : high;
    }
    double mean = sum / PIXELS;
    means[patch] = offset + mean;
    double spread = Math.sqrt(Math.max(0, squares / PIXELS - mean * mean));
    clipped[patch] = pilesUpAt(low, pixels, spread) || pilesUpAt(high, pixels, spread);
  }

  /** Whether many pixels share an extreme though others lie close to it: the mark of clipping. */
  private static boolean pilesUpAt(float extreme, float[] pixels, double spread) {
    int ties = 0;
    for (float pixel : pixels) {
      ties += pixel == extreme ? 1 : 0;
    }
    for (int p = 0; ties >= CLIPPING_TIES && p < PIXELS; p++) {
      if (pixels[p] != extreme && Math.abs(pixels[p] - extreme) < spread / 2) {
        return true;
      }
    }
    return false;
  }

  /** A weighted sum of the same patches of several bands. */
  public static Patches combine(List<Patches> bands, List<Double> weights, Scratch scratch) {
    Patches mixed = new Patches(bands.get(0).count, scratch);
    WeightedSum sum = new WeightedSum();
    for (int p = 0; p < PIXELS; p++) {
      for (int band = 0; band < bands.size(); band++) {
        sum.add(weights.get(band).floatValue(), bands.get(band).rows[p]);
      }
      sum.into(mixed.rows[p], 0, mixed.count);
    }
    Arrays.fill(mixed.usable, true);
    for (Patches band : bands) {
      for (int i = 0; i < mixed.count; i++) {
        mixed.usable[i] &= band.usable[i];
        mixed.clipped[i] |= band.clipped[i];
      }
    }
    return mixed;
  }

  /** Replaces the pixels by their cosine transform. */
  void transform() {
    try (Scratch scratch = Scratch.open()) {
      Cosines cosines = new Cosines(SIDE, count, scratch);
      float[][] line = new float[SIDE][];
      for (int pass = 0; pass < 2 * SIDE; pass++) {
        for (int i = 0; i < SIDE; i++) {
          line[i] = rows[pass < SIDE ? pass * SIDE + i : i * SIDE + pass - SIDE];
        }
        cosines.forward(line, line, count);
      }
    }
  }

  /** Says which group, if any, the frequency {@code (u, v)} belongs to; -1 for none. */
  interface Grouping {
    int of(int u, int v);
  }

  /** By group and patch, the root mean square of the group's frequencies. */
  float[][] amplitudes(int groups, Grouping grouping) {
    double[][] sums = new double[groups][count];
    int[] sizes = new int[groups];
    for (int p = 0; p < PIXELS; p++) {
      int group = grouping.of(p % SIDE, p / SIDE);
      if (group >= 0) {
        sizes[group]++;
        addSquares(rows[p], sums[group]);
      }
    }
    float[][] amplitudes = new float[groups][count];
    for (int group = 0; group < groups; group++) {
      for (int i = 0; i < count; i++) {
        amplitudes[group][i] = (float) Math.sqrt(sums[group][i] / Math.max(1, sizes[group]));
      }
    }
    return amplitudes;
  }

  private static void addSquares(float[] row, double[] sums) {
    for (int i = 0; i < sums.length; i++) {
      sums[i] += (double) row[i] * row[i];
    }
  }

  int count() {
    return count;
  }

  float frequency(int u, int v, int patch) {
    return rows[v * SIDE + u][patch];
  }

  /** Whether the patch has no invalid or flat pixel. */
  boolean isUsable(int patch) {
    return usable[patch];
  }

  /** Whether clipping has taken some of its noise. */
  boolean isClipped(int patch) {
    return clipped[patch];
  }

  /** In the band's own units. */
  double mean(int patch) {
    return means[patch];
  }
}
