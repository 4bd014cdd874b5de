package org.stillwave.content;

import static org.stillwave.content.Block.SIDE;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Recognises sparse Poisson counts. They have few values and areas of zeros, and so resemble both
 * classes and fill.
 *
 * <p>Two neighbours a and b that expect the same count share their sum n as n tosses of a fair coin
 * would, whatever that count is. So a - b has a variance of n, and they are equal with the chance
 * C(n, n/2) / 2^n. An edge of the scene can only lower that chance, whereas patches raise it.
 */
final class Counts {
  /** The greatest mean that is sparse. Above it, under 1% of an evenly lit frame is zero. */
  private static final double SPARSE = 5;

  /** The standard errors by which equal neighbours may exceed their expected number. */
  private static final double CHANCE = 3;

  /** Of the pairs that both have counts, the share within two sigma: 95%, less room for edges. */
  private static final double NEAR = 0.8;

  /** A count that was seen this often is no accident, and the one below it must occur too. */
  private static final int COMMON = 16;

  /** How far from a whole number a count may be, after it was scaled and stored as a float. */
  private static final double ROUNDING = 1e-3;

  private int equal;
  private double expectedEqual;
  private double varianceOfEqual;
  private int lit;
  private int near;

  private Counts() {}

  /** Whether the samples are few counts, each of which adds the same amount to zero. */
  static boolean areSparse(List<Block> blocks) {
    double unit = Block.step(blocks);
    if (!Double.isFinite(unit)
        || !areSmallAndWhole(blocks, unit)
        || !areConsecutive(blocks, unit)) {
      return false;
    }
    Counts counts = new Counts();
    for (Block block : blocks) {
      for (int i = 0; i < SIDE; i++) {
        for (int j = 1; j < SIDE; j++) {
          counts.pair(Math.rint(block.at(j - 1, i) / unit), Math.rint(block.at(j, i) / unit));
          counts.pair(Math.rint(block.at(i, j - 1) / unit), Math.rint(block.at(i, j) / unit));
        }
      }
    }
    return counts.equal <= counts.expectedEqual + CHANCE * Math.sqrt(counts.varianceOfEqual)
        && counts.near >= NEAR * counts.lit;
  }

  private static boolean areSmallAndWhole(List<Block> blocks, double unit) {
    double excess = 0;
    for (Block block : blocks) {
      for (double value : block.values()) {
        double count = value / unit;
        if (count < 0 || Math.abs(count - Math.rint(count)) > ROUNDING) {
          return false;
        }
        excess += Double.isNaN(count) ? 0 : count - SPARSE;
      }
    }
    return excess <= 0;
  }

  private static boolean areConsecutive(List<Block> blocks, double unit) {
    Map<Long, Integer> seen = new HashMap<>();
    for (Block block : blocks) {
      for (double value : block.values()) {
        if (value > 0) {
          seen.merge(Math.round(value / unit), 1, Integer::sum);
        }
      }
    }
    return seen.entrySet().stream()
        .allMatch(
            count ->
                count.getKey() == 1
                    || count.getValue() < COMMON
                    || seen.containsKey(count.getKey() - 1));
  }

  /** Takes in two neighbours, unless both are zero or one is NaN. */
  private void pair(double a, double b) {
    double sum = a + b;
    if (sum > 0 && sum % 2 == 0) {
      // Within 1% of C(n, n/2) / 2^n for every even n from 2, by Stirling's formula.
      double chance = Math.sqrt(2 / (Math.PI * (sum + 0.5)));
      equal += a == b ? 1 : 0;
      expectedEqual += chance;
      varianceOfEqual += chance * (1 - chance);
    }
    if (a > 0 && b > 0) {
      lit++;
      near += (a - b) * (a - b) <= 4 * sum ? 1 : 0;
    }
  }
}
