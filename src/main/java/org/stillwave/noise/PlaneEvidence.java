package org.stillwave.noise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;
import org.stillwave.raster.Rows;

/**
 * The usable patches of one plane, as the networks take them. Powers are logarithms, and are taken
 * against the plane's {@link #reference}; levels are taken against each other. So nothing here
 * depends on the plane's scale or offset.
 */
final class PlaneEvidence {
  /** The cells of the spectrum are joined into 5x5 groups, so that none has under 3 frequencies. */
  private static final int[] GROUP_OF = {0, 0, 1, 2, 2, 3, 4};

  private static final int GROUPS = 25;

  /** Over the square of a patch's range: about what the rounding of floats leaves. */
  private static final float LEAST_POWER = 1e-10f;

  /** The furthest that a logarithm is followed, either way. */
  static final float FURTHEST = 16;

  /** The most patches that a plane had in training. */
  private static final int TRAINED_ON = 144;

  private final List<Patch> patches;
  private final int count;

  /** By group and patch, the log power. */
  private final float[][] groups;

  /** By patch, the mean of those. */
  private final float[] powers;

  private final double reference;

  /** The plane that this one is compared with, or -1. */
  private final int companion;

  /** For each plane; empty where it has no usable patch. */
  static List<Optional<PlaneEvidence>> of(Survey survey) {
    return IntStream.range(0, survey.planes())
        .mapToObj(
            plane ->
                Optional.of(survey.usable(plane))
                    .filter(patches -> !patches.isEmpty())
                    .map(
                        patches ->
                            new PlaneEvidence(
                                patches, survey.planes() > 1 ? Patch.companion(plane) : -1)))
        .toList();
  }

  private PlaneEvidence(List<Patch> patches, int companion) {
    this.companion = companion;
    this.patches = patches;
    count = patches.size();
    groups = new float[GROUPS][count];
    powers = new float[count];
    int[] groupOf = new int[Spectrum.SIZE];
    float[] shares = new float[Spectrum.SIZE];
    float[] sums = new float[GROUPS];
    for (int cell = 1; cell < Spectrum.SIZE; cell++) {
      groupOf[cell] = 5 * GROUP_OF[cell / Spectrum.CELLS] + GROUP_OF[cell % Spectrum.CELLS];
      sums[groupOf[cell]] += Spectrum.frequencies(cell);
    }
    for (int cell = 1; cell < Spectrum.SIZE; cell++) {
      shares[cell] = Spectrum.frequencies(cell) / sums[groupOf[cell]];
    }
    for (int i = 0; i < count; i++) {
      Patch patch = patches.get(i);
      Arrays.fill(sums, LEAST_POWER);
      for (int cell = 1; cell < Spectrum.SIZE; cell++) {
        sums[groupOf[cell]] += shares[cell] * patch.power(cell);
      }
      float scale = 2 * log((float) patch.range());
      for (int group = 0; group < GROUPS; group++) {
        groups[group][i] = scale + log(sums[group]);
        powers[i] += groups[group][i] / GROUPS;
      }
    }
    reference = sorted(powers)[count / 2];
  }

  List<Patch> patches() {
    return patches;
  }

  /** The log power of the median patch. */
  double reference() {
    return reference;
  }

  /** A patch's log power over the reference. */
  float power(int patch) {
    return bounded(powers[patch] - reference);
  }

  /** Of the plane as a whole: how few its patches are, and whether it has a companion. */
  float[] facts() {
    return new float[] {log(Math.min(1, (float) count / TRAINED_ON)), companion < 0 ? 0 : 1};
  }

  /** By input and patch. The divisors bring each input's spread near 1. */
  float[][] inputs() {
    List<float[]> rows = new ArrayList<>();
    for (float[] group : groups) {
      float[] row = new float[count];
      Rows.mix(0.5f, group, -0.5f, powers, row, count);
      Rows.clamp(row, -FURTHEST / 2, FURTHEST / 2, row, count);
      rows.add(row);
    }
    float[][] traits = new float[Patch.TRAITS][count];
    for (int i = 0; i < count; i++) {
      Patch patch = patches.get(i);
      for (int trait = 0; trait < traits.length; trait++) {
        traits[trait][i] = 3 * patch.trait(trait);
      }
    }
    rows.addAll(List.of(traits));
    rows.add(row(i -> power(i) / 2));
    rows.add(ranks(powers));
    rows.add(ranks(row(i -> groups[18][i] + groups[19][i] + groups[23][i] + groups[24][i])));
    rows.add(row(i -> 4 * patches.get(i).spared()));
    rows.add(row(i -> 2 * patches.get(i).height() / patches.get(i).range()));
    rows.add(overPower(i -> patches.get(i).range()));
    rows.add(overPower(i -> patches.get(i).step()));
    addLevels(rows);
    addCompanion(rows);
    return rows.toArray(float[][]::new);
  }

  private void addLevels(List<float[]> rows) {
    float[] levels = row(i -> patches.get(i).level());
    float[] sorted = sorted(levels);
    double dark = sorted[count / 100];
    double span = (double) sorted[count - 1 - count / 100] - dark;
    double least = patches.stream().mapToDouble(Patch::least).min().orElseThrow();
    double most = patches.stream().mapToDouble(p -> p.least() + p.range()).max().orElseThrow();
    rows.add(ranks(levels));
    rows.add(row(i -> span > 0 ? Math.max(-2, Math.min(2, 2 * (levels[i] - dark) / span - 1)) : 0));
    rows.add(overPower(i -> levels[i] - least));
    rows.add(overPower(i -> most - levels[i]));
  }

  /** Where the companion is busy, what this plane holds is more likely to be texture. */
  private void addCompanion(List<float[]> rows) {
    for (int ring = 0; ring < Patch.RINGS; ring++) {
      if (companion < 0) {
        rows.add(new float[count]);
        continue;
      }
      int of = ring;
      float[] logs =
          row(
              i -> {
                Patch other = patches.get(i).in(companion);
                return other.isValid() ? logOf(other.ringPower(of)) : 0;
              });
      float median = sorted(logs)[count / 2];
      rows.add(row(i -> bounded(logs[i] - median) / 2));
    }
  }

  /** By cell and patch, the power over the reference. These are not logarithms. */
  float[][] cells() {
    float[][] cells = new float[Spectrum.SIZE][count];
    double unit = FastMath.exp(-reference / 2);
    float most = (float) FastMath.exp(FURTHEST);
    for (int i = 0; i < count; i++) {
      Patch patch = patches.get(i);
      double range = patch.range() * unit;
      for (int cell = 0; cell < Spectrum.SIZE; cell++) {
        cells[cell][i] = Math.min(most, (float) (range * range * patch.power(cell)) + 1 / most);
      }
    }
    return cells;
  }

  /** The logarithm of a length over the patch's amplitude. */
  private float[] overPower(IntToDoubleFunction length) {
    return row(i -> bounded(logOf(length.applyAsDouble(i)) - powers[i] / 2) / 2);
  }

  /** From -1 to 1. Equal values share a rank. */
  private float[] ranks(float[] values) {
    float[] sorted = sorted(values);
    return row(i -> (2.0 * Arrays.binarySearch(sorted, values[i]) + 1) / count - 1);
  }

  private float[] row(IntToDoubleFunction value) {
    float[] row = new float[count];
    for (int i = 0; i < count; i++) {
      row[i] = (float) value.applyAsDouble(i);
    }
    return row;
  }

  private static float[] sorted(float[] values) {
    float[] sorted = values.clone();
    Arrays.sort(sorted);
    return sorted;
  }

  static float bounded(double logarithm) {
    return (float) Math.max(-FURTHEST, Math.min(FURTHEST, logarithm));
  }

  /** Of any double; one that is not positive counts as the least that is. */
  private static float logOf(double x) {
    double positive = Math.max(x, Double.MIN_NORMAL);
    int exponent = Math.getExponent(positive);
    long mantissa = Double.doubleToRawLongBits(positive) & (1L << 52) - 1;
    return log(exponent, 1 + mantissa * 0x1p-52f);
  }

  private static float log(float x) {
    int bits = Float.floatToRawIntBits(x);
    return log((bits >> 23) - 127, 1 + (bits & 0x7fffff) * 0x1p-23f);
  }

  /** The series of atanh about the root of 2: good to 2e-6, and a fifth of a library's time. */
  private static float log(int exponent, float mantissa) {
    float t = (mantissa - 1.4142135f) / (mantissa + 1.4142135f);
    return 0.6931472f * (exponent + 0.5f) + t * (2 + t * t * (2 / 3f + t * t * 0.4f));
  }
}
