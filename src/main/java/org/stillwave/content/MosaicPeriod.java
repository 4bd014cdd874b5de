package org.stillwave.content;

import static org.stillwave.content.Block.SIDE;

import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * Tells whether a band is a raw colour mosaic, and of what period. A period of 2 shows in each
 * block by itself; a {@link LongPattern} is learned from all of them.
 */
final class MosaicPeriod {
  static final int LEAST_BLOCKS = 8;

  /** The least amplitude of the pattern, in sigmas of a lattice. White noise shows 0.1. */
  private static final double CONTRAST = 0.3;

  /** The least amplitude in steps of the values. Dither between two levels reaches 0.5. */
  private static final double DITHER = 0.6;

  /** Weights that pass the highest frequency, and nothing of a level or a slope. */
  private static final double[] ALTERNATING = {1, -2, 2, -2, 2, -2, 1};

  private static final double WEIGHT = 12;

  /** A block's amplitudes at the highest frequency, and the variation within its lattices. */
  private record Pattern(double across, double down, double chequer, double sigma) {}

  private MosaicPeriod() {}

  /** One of {@link Content#MOSAIC_PERIODS}, or {@link Content#NO_MOSAIC}. */
  static int of(List<Block> blocks) {
    double step = Block.step(blocks);
    int period = alternates(blocks, step) ? Content.BAYER : Content.NO_MOSAIC;
    // A longer pattern may alternate too, so it has the last word.
    double strongest = 1;
    for (int longer : Content.MOSAIC_PERIODS) {
      double strength = longer > Content.BAYER ? LongPattern.strength(blocks, longer, step) : 0;
      if (strength > strongest) {
        strongest = strength;
        period = longer;
      }
    }
    return period;
  }

  /** The amplitude from which a pattern counts, in a block with that variation within lattices. */
  static double leastAmplitude(double sigma, double step) {
    return Math.max(CONTRAST * sigma, DITHER * step);
  }

  /** The variation among a block's samples that are a period apart; NaN if any is invalid. */
  static double latticeSigma(Block block, int period) {
    double squares = 0;
    for (int i = 0; i < SIDE; i++) {
      for (int j = period; j < SIDE; j++) {
        double inRow = block.at(j, i) - block.at(j - period, i);
        double inColumn = block.at(i, j) - block.at(i, j - period);
        squares += inRow * inRow + inColumn * inColumn;
      }
    }
    // A mean of squares, since a lone hot pixel must raise it more than it does the amplitudes.
    return Math.sqrt(squares / (4 * SIDE * (SIDE - period)));
  }

  /**
   * Whether most blocks alternate like a chessboard, or all alike by both row and column. Either of
   * those two alone is striping, and a pattern within one step of the values is dither.
   */
  private static boolean alternates(List<Block> blocks, double step) {
    List<Pattern> patterns =
        blocks.stream().map(MosaicPeriod::pattern).filter(p -> p.sigma > 0).toList();
    if (patterns.size() < LEAST_BLOCKS) {
      return false;
    }
    return exceeds(patterns, p -> Math.abs(p.chequer), step)
        || (exceeds(patterns, Pattern::across, step) && exceeds(patterns, Pattern::down, step));
  }

  private static boolean exceeds(
      List<Pattern> patterns, ToDoubleFunction<Pattern> amplitude, double step) {
    double[] contrasts =
        patterns.stream()
            .mapToDouble(p -> amplitude.applyAsDouble(p) / leastAmplitude(p.sigma, step))
            .toArray();
    return Math.abs(Block.median(contrasts)) > 1;
  }

  private static Pattern pattern(Block block) {
    double across = 0;
    double down = 0;
    double chequer = 0;
    for (int y = 0; y < ALTERNATING.length; y++) {
      for (int x = 0; x < ALTERNATING.length; x++) {
        across += ALTERNATING[x] * Math.abs(ALTERNATING[y]) * block.at(x, y);
        down += Math.abs(ALTERNATING[x]) * ALTERNATING[y] * block.at(x, y);
        chequer += ALTERNATING[x] * ALTERNATING[y] * block.at(x, y);
      }
    }
    double scale = WEIGHT * WEIGHT;
    return new Pattern(
        across / scale, down / scale, chequer / scale, latticeSigma(block, Content.BAYER));
  }
}
