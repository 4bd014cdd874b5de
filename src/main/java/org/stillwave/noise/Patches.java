package org.stillwave.noise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.stillwave.raster.BandWindow;
import org.stillwave.raster.Cosines;
import org.stillwave.raster.Coverage;
import org.stillwave.raster.Rect;
import org.stillwave.raster.Rows;
import org.stillwave.raster.Scratch;
import org.stillwave.raster.WeightedSum;

/**
 * A batch of patches of one band or channel, each less its mean. Row {@code SIDE * y + x} holds
 * that pixel, or after {@link #transform} that frequency, of every patch, so that work on them
 * vectorises.
 */
final class Patches {
  static final int SIDE = PatchLattice.SIDE;
  static final int PIXELS = SIDE * SIDE;

  private final int count;
  private final float[][] rows;
  private final double[] means;

  /** The share of each patch's pixels that are invalid. They hold the mean of their neighbours. */
  private final float[] invalid;

  /** The share that are invalid or flat. */
  private final float[] spared;

  private Patches(int count, Scratch scratch) {
    this.count = count;
    rows = scratch.rows(PIXELS, count);
    means = new double[count];
    invalid = new float[count];
    spared = new float[count];
  }

  /** Reads patches, and stabilises them if there is a stabiliser. */
  static Patches read(
      BandWindow window, List<Rect> places, Optional<Stabiliser> stabiliser, Scratch scratch) {
    Patches patches = new Patches(places.size(), scratch);
    Rect all = places.stream().reduce(Rect::union).orElseThrow();
    // Patches that lie close together are checked at once.
    Optional<Coverage> ofAll =
        all.area() <= 2L * PIXELS * places.size()
            ? Optional.of(Coverage.of(window, all))
            : Optional.empty();
    boolean whole = ofAll.filter(Coverage::isFull).isPresent();
    List<BitSet> gaps = new ArrayList<>();
    for (int i = 0; i < places.size(); i++) {
      Rect place = places.get(i);
      if (!whole) {
        Coverage coverage =
            ofAll.isPresent() ? ofAll.get().within(place) : Coverage.of(window, place);
        patches.spared[i] = sparedShare(coverage, place);
      }
      gaps.add(patches.spared[i] > 0 ? gaps(window, place) : new BitSet(0));
      // Taking a sample of the patch from all others keeps a large offset out of the floats.
      int first = gaps.get(i).nextClearBit(0) % PIXELS;
      patches.means[i] =
          stabiliser.isPresent()
              ? stabiliser.get().origin()
              : window.get(place.x0() + first % SIDE, place.y0() + first / SIDE);
    }
    patches.load(window, places, scratch);
    for (int i = 0; i < places.size(); i++) {
      patches.mend(i, gaps.get(i));
    }
    stabiliser.ifPresent(present -> patches.stabilise(present, scratch));
    patches.centre(scratch);
    return patches;
  }

  private static float sparedShare(Coverage coverage, Rect place) {
    int[] pixels = {0};
    for (int y = place.y0(); y < place.y1(); y++) {
      coverage.sparedRuns(y, (from, to) -> pixels[0] += to - from);
    }
    return (float) pixels[0] / PIXELS;
  }

  private static BitSet gaps(BandWindow window, Rect place) {
    BitSet gaps = new BitSet();
    for (int y = 0; y < SIDE; y++) {
      if (!window.allValid(place.x0(), place.x1(), place.y0() + y)) {
        for (int x = 0; x < SIDE; x++) {
          gaps.set(y * SIDE + x, !window.isValid(place.x0() + x, place.y0() + y));
        }
      }
    }
    return gaps;
  }

  /** Fills gaps in reading order, each from the valid or filled pixels beside it. */
  private void mend(int patch, BitSet gaps) {
    invalid[patch] = (float) gaps.cardinality() / PIXELS;
    int first = gaps.nextClearBit(0);
    float any = first < PIXELS ? rows[first][patch] : 0;
    for (int p = gaps.nextSetBit(0); p >= 0; p = gaps.nextSetBit(p + 1)) {
      float sum = 0;
      int terms = 0;
      for (int q : new int[] {p - SIDE, p - 1, p + 1, p + SIDE}) {
        boolean beside = q >= 0 && q < PIXELS && (q / SIDE == p / SIDE || q % SIDE == p % SIDE);
        if (beside && (q < p || !gaps.get(q))) {
          sum += rows[q][patch];
          terms++;
        }
      }
      rows[p][patch] = terms > 0 ? sum / terms : any;
    }
  }

  private void stabilise(Stabiliser stabiliser, Scratch scratch) {
    float[] spare = scratch.row(count);
    for (float[] row : rows) {
      stabiliser.toLinear(row, count);
      stabiliser.stabilise(row, spare, count);
    }
    Arrays.fill(means, 0);
  }

  private void centre(Scratch scratch) {
    float[] mean = scratch.row(count);
    WeightedSum sum = new WeightedSum();
    for (float[] row : rows) {
      sum.add(1f / PIXELS, row);
    }
    sum.into(mean, 0, count);
    for (float[] row : rows) {
      Rows.subtract(row, mean, row, count);
    }
    for (int i = 0; i < count; i++) {
      means[i] += mean[i];
    }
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
    try (Scratch passing = Scratch.open()) {
      loadFloats(window, places, passing);
    }
    float[] offsets = scratch.row(count);
    for (int i = 0; i < count; i++) {
      offsets[i] = (float) means[i];
    }
    for (float[] row : rows) {
      Rows.subtract(row, offsets, row, count);
    }
  }

  /** Patches that lie close together are read as one area, and others each by itself. */
  private void loadFloats(BandWindow window, List<Rect> places, Scratch scratch) {
    Rect all = places.stream().reduce(Rect::union).orElseThrow();
    boolean close = all.area() <= (long) PIXELS * count;
    int stride = close ? all.width() : SIDE;
    float[] pixels = scratch.row(close ? (int) all.area() : PIXELS * count);
    int[] starts = new int[count];
    for (int i = 0; i < count; i++) {
      Rect place = places.get(i);
      starts[i] = close ? (place.y0() - all.y0()) * stride + place.x0() - all.x0() : i * PIXELS;
      if (!close) {
        copy(window, place, pixels, starts[i]);
      }
    }
    if (close) {
      copy(window, all, pixels, 0);
    }
    for (int p = 0; p < PIXELS; p++) {
      pick(pixels, p / SIDE * stride + p % SIDE, starts, rows[p]);
    }
  }

  private static void copy(BandWindow window, Rect area, float[] into, int at) {
    for (int y = 0; y < area.height(); y++) {
      window.read(area.x0(), area.y0() + y, area.width(), into, at + y * area.width());
    }
  }

  private static void pick(float[] pixels, int offset, int[] starts, float[] into) {
    for (int i = 0; i < starts.length; i++) {
      into[i] = pixels[starts[i] + offset];
    }
  }

  /** Divides each patch by the factor at its centre. */
  void level(SigmaMap map, List<Rect> places, Rect image) {
    float[] factors = new float[count];
    for (int i = 0; i < count; i++) {
      factors[i] =
          (float) map.at(places.get(i).x0() + SIDE / 2, places.get(i).y0() + SIDE / 2, image);
    }
    divide(factors);
  }

  /** Divides each patch by its own factor. */
  void divide(float[] factors) {
    for (float[] row : rows) {
      Rows.divide(row, factors, row, count);
    }
  }

  /** A weighted sum of the same patches of several bands. */
  static Patches combine(List<Patches> bands, List<Double> weights, Scratch scratch) {
    Patches mixed = new Patches(bands.get(0).count, scratch);
    WeightedSum sum = new WeightedSum();
    for (int p = 0; p < PIXELS; p++) {
      for (int band = 0; band < bands.size(); band++) {
        sum.add(weights.get(band).floatValue(), bands.get(band).rows[p]);
      }
      sum.into(mixed.rows[p], 0, mixed.count);
    }
    for (int band = 0; band < bands.size(); band++) {
      Patches term = bands.get(band);
      for (int i = 0; i < mixed.count; i++) {
        mixed.means[i] += weights.get(band) * term.means[i];
        mixed.invalid[i] = Math.max(mixed.invalid[i], term.invalid[i]);
        mixed.spared[i] = Math.max(mixed.spared[i], term.spared[i]);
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

  int count() {
    return count;
  }

  float[][] rows() {
    return rows;
  }

  double mean(int patch) {
    return means[patch];
  }

  float invalid(int patch) {
    return invalid[patch];
  }

  float spared(int patch) {
    return spared[patch];
  }
}
