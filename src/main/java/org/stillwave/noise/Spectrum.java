package org.stillwave.noise;

import java.util.List;
import java.util.stream.IntStream;
import org.stillwave.raster.Plane;
import org.stillwave.raster.Rect;
import org.stillwave.raster.WeightedSum;
import org.stillwave.wavelet.Passband;
import org.stillwave.wavelet.Subband;

/**
 * The power of correlated noise by frequency, on a grid of 7x7 cells that is finer at low
 * frequencies. White noise would have its sigma in every cell.
 *
 * @param sigmas row by row, from the lowest frequency
 */
public record Spectrum(List<Double> sigmas) implements NoiseLevels {
  public static final int CELLS = 7;
  public static final int SIZE = CELLS * CELLS;

  /** The cell of each of a patch's 16 frequencies. */
  private static final int[] CELL_OF = {0, 1, 2, 2, 3, 3, 4, 4, 5, 5, 5, 5, 6, 6, 6, 6};

  private static final int[] WIDTHS = {1, 1, 2, 2, 2, 4, 4};
  private static final int KERNEL_REACH = 7;

  /** By {@link #ring} and cell, the cell's share of the ring's frequencies. The mean has none. */
  static final float[][] RING_SHARES = ringShares();

  public Spectrum {
    sigmas = List.copyOf(sigmas);
  }

  /** How many of a patch's frequencies lie in a cell. */
  static int frequencies(int cell) {
    return WIDTHS[cell % CELLS] * WIDTHS[cell / CELLS];
  }

  static int cell(int u, int v) {
    return CELL_OF[v] * CELLS + CELL_OF[u];
  }

  /** 0 for a cell of low frequencies, 1 for middle ones and 2 for high ones. */
  static int ring(int cell) {
    int sum = cell % CELLS + cell / CELLS;
    return sum < 5 ? 0 : sum < 9 ? 1 : 2;
  }

  private static float[][] ringShares() {
    float[][] shares = new float[Patch.RINGS][SIZE];
    int[] totals = new int[Patch.RINGS];
    IntStream.range(1, SIZE).forEach(cell -> totals[ring(cell)] += frequencies(cell));
    for (int cell = 1; cell < SIZE; cell++) {
      shares[ring(cell)][cell] = (float) frequencies(cell) / totals[ring(cell)];
    }
    return shares;
  }

  @Override
  public boolean isWhite() {
    return false;
  }

  @Override
  public Spectrum scaled(double factor) {
    return new Spectrum(sigmas.stream().map(sigma -> factor * sigma).toList());
  }

  /** The standard deviation of the noise in the pixels. */
  @Override
  public double sigma() {
    int side = PatchLattice.SIDE;
    return Math.sqrt(
        IntStream.range(0, side * side).mapToDouble(i -> power(cell(i % side, i / side))).sum()
            / (side * side));
  }

  /** The variance at the frequencies {@code pi u / 8} across and {@code pi v / 8} down. */
  @Override
  public double variance(int u, int v) {
    double sum = 0;
    for (int i = 0; i < 16; i++) {
      // An 8-point cosine passes half its power at its own frequency and a quarter to each side.
      sum +=
          power(cell(Math.abs(2 * u + (i % 4 + 1) / 2 - 1), Math.abs(2 * v + (i / 4 + 1) / 2 - 1)));
    }
    return sum / 16;
  }

  /** The standard deviation of the noise in a subband's coefficients. */
  @Override
  public double sigma(Subband subband) {
    return Math.sqrt(moment(subband, 1, 1));
  }

  /**
   * The subband's coupling under this noise. By Parseval's theorem the sum of squared correlations
   * grows as the power in the subband gathers at fewer frequencies.
   */
  @Override
  public double coupling(Subband subband, int window) {
    double power = moment(subband, 1, 1);
    double gathering =
        power == 0 ? 1 : moment(subband, 2, 2) / (power * power * moment(subband, 2, 0));
    return Math.max(1, subband.coupling(window) * gathering);
  }

  /** The white noise that {@link #colour} needs for an area. */
  public Rect input(Rect area) {
    return area.grow(KERNEL_REACH);
  }

  /** Filters unit white noise into noise of this spectrum. */
  public Plane colour(Plane white, Rect area) {
    int side = 2 * KERNEL_REACH + 1;
    float[] kernel = new float[side * side];
    for (int i = 0; i < kernel.length; i++) {
      kernel[i] = tap(i % side - KERNEL_REACH, i / side - KERNEL_REACH);
    }
    Plane coloured = Plane.zeros(area);
    float[][] shifted = new float[kernel.length][area.width()];
    WeightedSum sum = new WeightedSum();
    for (int y = area.y0(); y < area.y1(); y++) {
      for (int i = 0; i < kernel.length; i++) {
        int x = area.x0() + i % side - KERNEL_REACH;
        white.copyRow(y + i / side - KERNEL_REACH, x, area.width(), shifted[i]);
        sum.add(kernel[i], shifted[i]);
      }
      sum.into(coloured.row(y), 0, area.width());
    }
    return coloured;
  }

  /** The inverse Fourier transform of the sigmas, at one lag. */
  private float tap(int dx, int dy) {
    double[] across = integrals(dx);
    double[] down = integrals(dy);
    double tap = 0;
    for (int cell = 0; cell < CELLS * CELLS; cell++) {
      tap += across[cell % CELLS] * down[cell / CELLS] * sigmas.get(cell);
    }
    return (float) tap;
  }

  /** For each cell along an axis, the integral of {@code cos(lag w) / pi} over its frequencies. */
  private static double[] integrals(int lag) {
    int side = CELL_OF.length;
    double[] integrals = new double[CELLS];
    for (int u = 0; u < side; u++) {
      double from = Math.max(0, u - 0.5) / side;
      double to = u == side - 1 ? 1 : (u + 0.5) / side;
      double turn = Math.PI * lag;
      integrals[CELL_OF[u]] +=
          lag == 0 ? to - from : (StrictMath.sin(turn * to) - StrictMath.sin(turn * from)) / turn;
    }
    return integrals;
  }

  /** The sum over frequencies of the subband's response and of the noise, each to a power. */
  private double moment(Subband subband, int ofResponse, int ofNoise) {
    double[] across = byCell(subband.across(), ofResponse);
    double[] down = byCell(subband.down(), ofResponse);
    double sum = 0;
    for (int cell = 0; cell < CELLS * CELLS; cell++) {
      double noise = ofNoise == 0 ? 1 : ofNoise == 1 ? power(cell) : power(cell) * power(cell);
      sum += across[cell % CELLS] * down[cell / CELLS] * noise;
    }
    return sum;
  }

  private static double[] byCell(Passband passband, int power) {
    double[] sums = new double[CELLS];
    for (int step = 0; step < Passband.STEPS; step++) {
      int frequency = (int) ((step + 0.5) * CELL_OF.length / Passband.STEPS + 0.5);
      double share = passband.share(step);
      sums[CELL_OF[Math.min(frequency, CELL_OF.length - 1)]] += power == 1 ? share : share * share;
    }
    return sums;
  }

  private double power(int cell) {
    return sigmas.get(cell) * sigmas.get(cell);
  }
}
