package org.stillwave.content;

import static org.stillwave.content.Block.SIDE;

import java.util.Arrays;
import java.util.List;

/**
 * Measures a pattern of colour filters that is too long for one block to show, whatever its layout
 * and wherever the image was cut.
 *
 * <p>The blocks are averaged by each sample's place in the period. A scene averages out, and a
 * pattern that is fixed to the sensor does not. Each block is then projected on the average of the
 * others, which gives the pattern's amplitude in it.
 */
final class LongPattern {
  private static final int SAMPLES = SIDE * SIDE;

  /**
   * Most images have no pattern, and this many blocks settle that: they show one of the least
   * amplitude at nine tenths of its strength. Blocks come in no order of place.
   */
  private static final int GLANCE = 48;

  /** Three orthogonal parts of a block. None holds its level, or anything of period 2. */
  private enum Part {
    /** The means of its columns. */
    ACROSS,
    /** The means of its rows. */
    DOWN,
    /** The rest, which neither stripes nor a slope add to. */
    CHEQUER;

    double[] of(double[] values) {
      double[] rest = withoutPeriodTwo(values);
      double[] columns = new double[SIDE];
      double[] rows = new double[SIDE];
      for (int i = 0; i < SAMPLES; i++) {
        columns[i % SIDE] += rest[i] / SIDE;
        rows[i / SIDE] += rest[i] / SIDE;
      }
      for (int i = 0; i < SAMPLES; i++) {
        rest[i] =
            switch (this) {
              case ACROSS -> columns[i % SIDE];
              case DOWN -> rows[i / SIDE];
              case CHEQUER -> rest[i] - columns[i % SIDE] - rows[i / SIDE];
            };
      }
      return rest;
    }
  }

  private final List<Block> blocks;
  private final int period;

  /** For each block, the amplitude from which a pattern counts. */
  private final double[] least;

  private LongPattern(List<Block> blocks, int period, double step) {
    this.blocks = blocks;
    this.period = period;
    least =
        blocks.stream()
            .mapToDouble(
                b -> MosaicPeriod.leastAmplitude(MosaicPeriod.latticeSigma(b, period), step))
            .toArray();
  }

  /**
   * The pattern's amplitude in the median block, over the least that counts. A pattern of the rows
   * alone, or of the columns alone, is striping and has no strength.
   *
   * @param step that which the values come in
   */
  static double strength(List<Block> blocks, int period, double step) {
    List<Block> varied =
        blocks.stream().filter(block -> MosaicPeriod.latticeSigma(block, period) > 0).toList();
    if (varied.size() < MosaicPeriod.LEAST_BLOCKS) {
      return 0;
    }
    List<Block> few = varied.subList(0, Math.min(GLANCE, varied.size()));
    double glanced = new LongPattern(few, period, step).strength();
    return glanced < 0.5 ? glanced : new LongPattern(varied, period, step).strength();
  }

  private double strength() {
    return Math.max(strength(Part.CHEQUER), Math.min(strength(Part.ACROSS), strength(Part.DOWN)));
  }

  private double strength(Part part) {
    double[][] parts =
        blocks.stream().map(block -> part.of(block.values())).toArray(double[][]::new);
    double[][] folds = new double[parts.length][];
    double[] total = new double[period * period];
    for (int b = 0; b < parts.length; b++) {
      folds[b] = fold(blocks.get(b), parts[b]);
      for (int place = 0; place < total.length; place++) {
        total[place] += folds[b][place];
      }
    }
    double[] strengths = new double[parts.length];
    double[] others = new double[SAMPLES];
    for (int b = 0; b < parts.length; b++) {
      for (int i = 0; i < SAMPLES; i++) {
        int place = place(blocks.get(b), i);
        others[i] = total[place] - folds[b][place];
      }
      strengths[b] = amplitude(parts[b], part.of(others)) / least[b];
    }
    return Block.median(strengths);
  }

  /** A block's part summed by place in the period, and scaled so that every block has one say. */
  private double[] fold(Block block, double[] part) {
    double[] sums = new double[period * period];
    double length = Math.sqrt(dot(part, part));
    for (int i = 0; i < SAMPLES && length > 0; i++) {
      sums[place(block, i)] += part[i] / length;
    }
    return sums;
  }

  private int place(Block block, int sample) {
    return (block.y() + sample / SIDE) % period * period + (block.x() + sample % SIDE) % period;
  }

  /** The RMS of the multiple of a pattern that fits best; negative if the multiple is. */
  private static double amplitude(double[] values, double[] pattern) {
    double squares = dot(pattern, pattern);
    return squares > 0 ? dot(values, pattern) / Math.sqrt(squares * SAMPLES) : 0;
  }

  private static double dot(double[] one, double[] other) {
    double sum = 0;
    for (int i = 0; i < SAMPLES; i++) {
      sum += one[i] * other[i];
    }
    return sum;
  }

  /** A copy of a block's values, less the mean of each of its four lattices of period 2. */
  private static double[] withoutPeriodTwo(double[] values) {
    double[][] means = new double[2][2];
    for (int i = 0; i < SAMPLES; i++) {
      means[i / SIDE % 2][i % 2] += values[i] * 4 / SAMPLES;
    }
    double[] rest = new double[SAMPLES];
    Arrays.setAll(rest, i -> values[i] - means[i / SIDE % 2][i % 2]);
    return rest;
  }
}
