package org.stillwave.noise;

import static org.stillwave.noise.Spectrum.CELLS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;
import org.stillwave.stats.Statistics;

/**
 * Estimates a noise {@link Spectrum} from the flattest of the sampled patches.
 *
 * <p>Choosing patches by their energy and then measuring that energy would find too little. So the
 * cells are split like a chessboard, and each colour is measured in the patches that are flattest
 * in the other (after Ponomarenko and others 2007).
 */
public final class SpectrumFit {
  private static final String NAME = "spectra";
  private static final int SIZE = CELLS * CELLS;
  private static final int CLIPPED = 0;
  private static final int[] WIDTHS = {1, 1, 2, 2, 2, 4, 4};

  /** The wavelet level that each row or column of cells belongs to. */
  private static final int[] OCTAVES = {5, 4, 3, 2, 2, 1, 1};

  /** The share of the patches that decides whether there is correlated noise. */
  private static final double FLATTEST = 0.15;

  /** The share that noise is measured in: wider, as the flattest patches are also the quietest. */
  private static final double FLATTER = 0.4;

  /** By patch and cell. */
  private final double[][] energies;

  /** For each colour, the patches in rising order of their activity in the other colour. */
  private final int[][] order = new int[2][];

  private SpectrumFit(List<float[]> records) {
    energies = new double[records.size()][SIZE];
    for (int i = 0; i < energies.length; i++) {
      for (int cell = 1; cell < SIZE; cell++) {
        energies[i][cell] = (double) records.get(i)[cell] * records.get(i)[cell];
      }
    }
    Arrays.fill(order, IntStream.range(0, energies.length).toArray());
    rank(mean(0, 1));
    rank(mean(0, FLATTEST));
    rank(mean(0, FLATTEST));
  }

  /** Records the usable patches of one plane. */
  public static List<float[]> records(Patches patches) {
    patches.transform();
    float[][] amplitudes = patches.amplitudes(SIZE, Spectrum::cell);
    List<float[]> records = new ArrayList<>();
    for (int i = 0; i < patches.count(); i++) {
      if (patches.isUsable(i)) {
        float[] record = new float[SIZE];
        for (int cell = 1; cell < SIZE; cell++) {
          record[cell] = amplitudes[cell][i];
        }
        // The mean says nothing of the noise, and gives up its place.
        record[CLIPPED] = patches.isClipped(i) ? 1 : 0;
        records.add(record);
      }
    }
    return records;
  }

  /** Adds what {@link #records} gave to a pass's statistics. */
  public static void keep(List<float[]> records, Statistics.Builder into) {
    into.addRecords(NAME, records);
  }

  /** The fit, if there are enough patches. Clipped ones are used only if the others are too few. */
  public static Optional<SpectrumFit> of(Statistics statistics) {
    List<float[]> all = statistics.records(NAME);
    List<float[]> whole = all.stream().filter(record -> record[CLIPPED] == 0).toList();
    List<float[]> used =
        whole.size() >= Math.max(Survey.LEAST_PATCHES, all.size() / 2) ? whole : all;
    return used.size() < Survey.LEAST_PATCHES
        ? Optional.empty()
        : Optional.of(new SpectrumFit(used));
  }

  /**
   * How clearly, from 0 to 1, the flattest patches show correlated noise rather than white noise or
   * texture.
   */
  public double evidence() {
    double[] flattest = mean(0, FLATTEST);
    double corner = corner(flattest);
    double[] excess = new double[5];
    for (int octave = 1; octave <= 4; octave++) {
      excess[octave] = Math.max(1e-3, ring(flattest, octave) / corner - 1);
    }
    // Correlated noise falls off towards the highest frequencies; white noise does not.
    double gently = Math.min(ramp(excess[1], 0.15, 0.35), ramp(excess[2], 0.6, 1));
    double falls = Math.max(gently, ramp(excess[2], 1.25, 3));
    // It levels off towards the lowest, where the power of an image keeps growing.
    double growth = Math.min(excess[3] / excess[2], 1.2 * excess[4] / excess[3]);
    // It is a floor that many patches share, whereas texture varies among the flattest too.
    double rise = fineEnergy(mean(FLATTEST, 2 * FLATTEST)) / fineEnergy(flattest);
    return falls * (1 - ramp(growth, 5.5, 9)) * (1 - ramp(rise, 1.5, 2));
  }

  /**
   * The sigma of white noise from the finest octave. Unlike a median, it allows for heavy tails.
   */
  public double whiteSigma() {
    return Math.sqrt(ring(mean(0, 0.75), 1));
  }

  /**
   * Lowers an estimate of white noise that texture has raised, towards that of the flatter patches.
   * It goes only so far, as these may also be a quiet corner of a noisy image.
   */
  public double lessTexture(double whiteSigma) {
    double flat = Math.sqrt(corner(mean(0, FLATTER)));
    return Math.max(0.8 * whiteSigma, Math.min(whiteSigma, flat));
  }

  /** The spectrum for a belief of 1, white noise for a belief of 0, and between them otherwise. */
  public Spectrum spectrum(double belief, double whiteSigma) {
    return new Spectrum(
        Arrays.stream(power())
            .map(p -> FastMath.pow(p, belief / 2) * FastMath.pow(whiteSigma, 1 - belief))
            .boxed()
            .toList());
  }

  private double[] power() {
    double[] power = mean(0, FLATTER);
    for (int octave = 3; octave <= 4; octave++) {
      // Shading leaks into the coarse octaves. Noise levels off there, so its growth must slow.
      double finer = ring(power, octave - 1);
      double growth = Math.max(1, finer / ring(power, octave - 2));
      double most = finer * (octave == 3 ? growth : Math.sqrt(growth));
      double factor = Math.min(1, most / ring(power, octave));
      for (int cell = 1; cell < SIZE; cell++) {
        power[cell] *= octave(cell) == octave ? factor : 1;
      }
    }
    power[0] = ring(power, 4);
    return power;
  }

  private void rank(double[] expected) {
    for (int colour = 0; colour < 2; colour++) {
      double[] weights = new double[SIZE];
      for (int cell = 1 + colour; cell < SIZE; cell += 2) {
        weights[cell] = Math.sqrt(frequencies(cell)) / expected[cell];
      }
      double[] activity = new double[energies.length];
      for (int i = 0; i < energies.length; i++) {
        for (int cell = 1 + colour; cell < SIZE; cell += 2) {
          activity[i] += weights[cell] * energies[i][cell];
        }
      }
      order[colour] = rising(activity);
    }
  }

  /** The indices of values that are not negative, by rising value. Each rides in the last bits. */
  private static int[] rising(double[] values) {
    long mask = 2L * Integer.highestOneBit(values.length) - 1;
    long[] keys = new long[values.length];
    for (int i = 0; i < keys.length; i++) {
      keys[i] = (Double.doubleToLongBits(values[i]) & ~mask) | i;
    }
    Arrays.sort(keys);
    int[] indices = new int[keys.length];
    for (int i = 0; i < keys.length; i++) {
      indices[i] = (int) (keys[i] & mask);
    }
    return indices;
  }

  /**
   * The mean energy in each cell, never zero, over the patches between two fractions of the order.
   */
  private double[] mean(double from, double to) {
    int first = (int) (from * energies.length);
    int end = (int) (to * energies.length);
    double[] mean = new double[SIZE];
    Arrays.fill(mean, 1e-100);
    for (int rank = first; rank < end; rank++) {
      for (int cell = 1; cell < SIZE; cell++) {
        mean[cell] += energies[order[cell % 2][rank]][cell] / (end - first);
      }
    }
    return mean;
  }

  /** The mean power in the finest diagonal quarter of the frequencies. */
  private static double corner(double[] power) {
    int last = SIZE - 1;
    return (power[last] + power[last - 1] + power[last - CELLS] + power[last - CELLS - 1]) / 4;
  }

  /** The mean power in an octave. */
  private static double ring(double[] power, int octave) {
    double sum = 0;
    int count = 0;
    for (int cell = 1; cell < SIZE; cell++) {
      if (octave(cell) == octave) {
        sum += frequencies(cell) * power[cell];
        count += frequencies(cell);
      }
    }
    return sum / count;
  }

  /** The power in the two finest octaves, of which the first has four times the frequencies. */
  private static double fineEnergy(double[] power) {
    return 4 * ring(power, 1) + ring(power, 2);
  }

  private static int octave(int cell) {
    return Math.min(OCTAVES[cell % CELLS], OCTAVES[cell / CELLS]);
  }

  private static int frequencies(int cell) {
    return WIDTHS[cell % CELLS] * WIDTHS[cell / CELLS];
  }

  private static double ramp(double value, double from, double to) {
    return Math.max(0, Math.min(1, (value - from) / (to - from)));
  }
}
