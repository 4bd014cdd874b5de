package org.stillwave.noise;

import static org.stillwave.noise.PatchLattice.SIDE;

import java.util.Arrays;
import java.util.List;
import org.stillwave.raster.BandWindow;
import org.stillwave.raster.Cosines;
import org.stillwave.raster.Coverage;
import org.stillwave.raster.Rect;
import org.stillwave.raster.Rows;
import org.stillwave.raster.Scratch;
import org.stillwave.raster.WeightedSum;

/**
 * A batch of patches of one band or component. Row {@code 16 y + x} holds that pixel, or after
 * {@link #transform} that frequency, of every patch, so that work on them vectorises.
 */
public final class Patches {
  private static final int PIXELS = SIDE * SIDE;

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
    Rect all = places.stream().reduce(Rect::union).orElseThrow();
    // Patches that lie close together are checked at once.
    boolean whole =
        all.area() <= (long) PIXELS * places.size() && Coverage.of(window, all).isFull();
    for (int i = 0; i < places.size(); i++) {
      Rect place = places.get(i);
      patches.usable[i] = whole || Coverage.of(window, place).isFull();
      patches.means[i] = Double.isNaN(origin) ? window.get(place.x0(), place.y0()) : origin;
    }
    patches.load(window, places, scratch);
    float[] sums = scratch.row(patches.count);
    WeightedSum sum = new WeightedSum();
    Arrays.stream(patches.rows).forEach(row -> sum.add(1, row));
    sum.into(sums, 0, patches.count);
    for (int i = 0; i < patches.count; i++) {
      patches.means[i] += sums[i] / PIXELS;
    }
    Clipping.find(patches.rows, patches.clipped, scratch);
    return patches;
  }

  /** Fills the rows with the pixels, less the offsets that {@link #means} holds for now. */
  private void load(BandWindow window, List<Rect> places, Scratch scratch) {
    if (!window.raster().type().fitsFloat()) {
      for (int p = 0; p < PIXELS; p++) {
        for (int i = 0; i < count; i++) {
          Rect place = places.get(i);
          rows[p][i] =
              (float) (window.get(place.x0() + p % SIDE, place.y0() + p / SIDE) - means[i]);
        }
      }
      return;
    }
    // Each row of pixels is read once for a run of patches that overlap.
    int[] starts = new int[count];
    for (int from = 0, to = 0; from < count; from = to) {
      Rect run = places.get(from);
      for (; to < count && continues(run, places.get(to)); to++) {
        starts[to] = places.get(to).x0() - run.x0();
        run = run.union(places.get(to));
      }
      float[] line = new float[run.width()];
      for (int y = 0; y < SIDE; y++) {
        window.read(run.x0(), run.y0() + y, run.width(), line, 0);
        for (int i = from; i < to; i++) {
          for (int x = 0; x < SIDE; x++) {
            rows[y * SIDE + x][i] = line[starts[i] + x];
          }
        }
      }
    }
    float[] offsets = scratch.row(count);
    for (int i = 0; i < count; i++) {
      offsets[i] = (float) means[i];
    }
    for (float[] row : rows) {
      Rows.subtract(row, offsets, row, count);
    }
  }

  private static boolean continues(Rect run, Rect place) {
    return place.y0() == run.y0() && place.x0() >= run.x0() && place.x0() <= run.x1();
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
