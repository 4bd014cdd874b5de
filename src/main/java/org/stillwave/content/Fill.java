package org.stillwave.content;

import static org.stillwave.content.Block.SIDE;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;

/**
 * Finds a value that marks missing samples but is not declared as nodata.
 *
 * <p>Fill is laid over the scene: it forms lines or areas, and the samples beside it know nothing
 * of it. Clipping repeats one value too, but its areas are ragged with noise, and the scene draws
 * near to the value before it reaches it.
 */
final class Fill {
  private static final int LEAST_SHORES = 24;

  /** Of the samples with the value, the share that must lie in lines or areas. */
  private static final double SOLID = 0.75;

  /** Of the steps off the value, the share that must stay off it for three samples. */
  private static final double CLEAN = 0.7;

  /**
   * The first of those samples is nearer to fill than the third half the time; to clipping, more.
   */
  private static final double APPROACH = 0.62;

  /** Beside one class lies another, in which few samples differ. */
  private static final double VARIED = 0.3;

  /** The least jump to fill, in differences between samples. Speckle comes this close to zero. */
  private static final double JUMP_TO_ZERO = 0.6;

  private static final double JUMP = 3;

  /** No slope of a scene leads up to a jump of this many differences. */
  private static final double REMOTE = 12;

  /**
   * A way out of the value.
   *
   * @param jump the distance of the first sample from the value
   * @param rise how much further off the third is, which in a mosaic has the same colour
   */
  private record Shore(double jump, double rise) {}

  private Fill() {}

  static OptionalDouble find(List<Block> blocks) {
    double least = Double.POSITIVE_INFINITY;
    double greatest = Double.NEGATIVE_INFINITY;
    for (Block block : blocks) {
      for (double value : block.values()) {
        least = value < least ? value : least;
        greatest = value > greatest ? value : greatest;
      }
    }
    double low = least;
    double high = greatest;
    return DoubleStream.of(0, low, high, commonestInRuns(blocks))
        .distinct()
        .filter(value -> isFill(value, value == low || value == high, blocks))
        // Among sparse counts, zero is a count.
        .filter(value -> value != 0 || !Counts.areSparse(blocks))
        .findFirst();
  }

  /** The value that most often fills four samples of a row; 0 if none does. */
  private static double commonestInRuns(List<Block> blocks) {
    DoubleStream.Builder runs = DoubleStream.builder();
    for (Block block : blocks) {
      double[] v = block.values();
      for (int i = 0; i < v.length; i += 4) {
        if (v[i] == v[i + 1] && v[i] == v[i + 2] && v[i] == v[i + 3]) {
          runs.add(v[i]);
        }
      }
    }
    double[] sorted = runs.build().sorted().toArray();
    double commonest = 0;
    for (int i = 0, most = 0; i < sorted.length; i++) {
      if (i >= most && sorted[i - most] == sorted[i]) {
        commonest = sorted[i];
        most++;
      }
    }
    return commonest;
  }

  private static boolean isFill(double value, boolean extreme, List<Block> blocks) {
    List<Shore> shores = new ArrayList<>();
    int steps = 0;
    int inner = 0;
    int solid = 0;
    for (Block block : blocks) {
      int count = count(block, value, 0, 0, SIDE);
      for (int i = 0; count > 0 && count < SIDE * SIDE && i < SIDE * SIDE; i++) {
        int x = i % SIDE;
        int y = i / SIDE;
        if (block.values()[i] == value) {
          steps +=
              leave(block, x, y, 1, 0, shores)
                  + leave(block, x, y, -1, 0, shores)
                  + leave(block, x, y, 0, 1, shores)
                  + leave(block, x, y, 0, -1, shores);
          if (Math.min(x, y) > 0 && Math.max(x, y) < SIDE - 1) {
            inner++;
            solid += count(block, value, x - 1, y - 1, 3) >= 3 ? 1 : 0;
          }
        }
      }
    }
    return shores.size() >= Math.max(LEAST_SHORES, CLEAN * steps)
        && solid >= SOLID * inner
        && isAbrupt(shores, value == 0, extreme, Block.step(blocks));
  }

  private static int count(Block block, double value, int left, int top, int side) {
    int count = 0;
    for (int y = top; y < top + side; y++) {
      for (int x = left; x < left + side; x++) {
        count += block.at(x, y) == value ? 1 : 0;
      }
    }
    return count;
  }

  /** Gives 1 if a step that way leaves the value, and notes a shore if it stays away. */
  private static int leave(Block block, int x, int y, int dx, int dy, List<Shore> shores) {
    if (Math.min(x + 3 * dx, y + 3 * dy) < 0 || Math.max(x + 3 * dx, y + 3 * dy) >= SIDE) {
      return 0;
    }
    double value = block.at(x, y);
    double first = block.at(x + dx, y + dy);
    double third = block.at(x + 3 * dx, y + 3 * dy);
    if (first == value || Double.isNaN(first + third)) {
      return 0;
    }
    if (third != value && block.at(x + 2 * dx, y + 2 * dy) != value) {
      shores.add(new Shore(Math.abs(first - value), first > value ? third - first : first - third));
    }
    return 1;
  }

  private static boolean isAbrupt(List<Shore> shores, boolean zero, boolean extreme, double step) {
    long rising = shores.stream().filter(shore -> shore.rise > 0).count();
    long varied = shores.stream().filter(shore -> shore.rise != 0).count();
    double jump = Block.median(shores.stream().mapToDouble(Shore::jump).toArray());
    double variation = Block.median(shores.stream().mapToDouble(s -> Math.abs(s.rise)).toArray());
    boolean level = rising <= APPROACH * varied + Math.sqrt((double) varied) / 2;
    // Small counts beside a dark ground look like speckle beside fill.
    double least = zero && jump > 8 * step ? JUMP_TO_ZERO : JUMP;
    double unit = Math.max(variation, step);
    return varied >= VARIED * shores.size()
        && (jump > REMOTE * unit || ((zero || extreme) && level && jump > least * unit));
  }
}
