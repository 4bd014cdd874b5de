package org.stillwave.job.measure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.stillwave.raster.BandWindow;
import org.stillwave.raster.Rect;
import org.stillwave.raster.TileGrid;

/**
 * How strong a band's finest detail is at each brightness. It is no estimate of the noise, but it
 * scales with the noise, and unlike an estimate it never jumps between pages that look alike.
 *
 * @param points from dark to bright; none if the band is flat or invalid
 * @param blocks how many blocks of pixels they rest on
 */
record Roughness(List<RoughLevel> points, int blocks) {
  private static final int BLOCK_SIDE = 8;
  private static final int MOST_POINTS = 8;
  private static final int FEWEST_BLOCKS_PER_POINT = 16;

  /**
   * The ratio up to which a difference may be the scene's. Under white noise of sigma 10, the
   * pictures of Set12 lie within 1.21 of their median.
   */
  private static final double SCENE_RATIO = 1.25;

  /**
   * The standard error of a log ratio, times the root of the blocks, as measured on white noise.
   */
  private static final double BLOCK_ERROR = 0.16;

  private static final double STANDARD_ERRORS = 3;

  /**
   * One block of pixels, or the medians of some blocks.
   *
   * @param level the mean sample
   * @param logDetail the logarithm of the RMS of the diagonal differences of 2x2 pixels
   */
  record RoughLevel(double level, double logDetail) {}

  /** Measures the valid blocks of an area. */
  static Roughness of(BandWindow window, Rect area) {
    List<RoughLevel> blocks = new ArrayList<>();
    for (Rect block : TileGrid.of(area, BLOCK_SIDE).tiles()) {
      if (block.area() == BLOCK_SIDE * BLOCK_SIDE && window.allValid(block)) {
        blocks.add(measure(window, block));
      }
    }
    blocks.removeIf(block -> !Double.isFinite(block.logDetail));
    blocks.sort(Comparator.comparingDouble(RoughLevel::level));
    int size = blocks.size();
    int count = Math.min(MOST_POINTS, Math.max(Math.min(1, size), size / FEWEST_BLOCKS_PER_POINT));
    List<RoughLevel> points = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      List<RoughLevel> alike = blocks.subList(i * size / count, (i + 1) * size / count);
      points.add(
          new RoughLevel(
              median(alike.stream().mapToDouble(RoughLevel::level)),
              median(alike.stream().mapToDouble(RoughLevel::logDetail))));
    }
    return new Roughness(points, size);
  }

  private static RoughLevel measure(BandWindow window, Rect block) {
    double sum = 0;
    double squares = 0;
    double[] stepsAbove = new double[BLOCK_SIDE];
    for (int y = block.y0(); y < block.y1(); y++) {
      double left = window.get(block.x0(), y);
      for (int i = 0; i < BLOCK_SIDE; i++) {
        double sample = window.get(block.x0() + i, y);
        double diagonal = y == block.y0() ? 0 : sample - left - stepsAbove[i];
        sum += sample;
        squares += diagonal * diagonal;
        stepsAbove[i] = sample - left;
        left = sample;
      }
    }
    int differences = (BLOCK_SIDE - 1) * (BLOCK_SIDE - 1);
    return new RoughLevel(sum / block.area(), StrictMath.log(squares / differences) / 2);
  }

  /** The median over all levels of the logarithm of the detail; 0 if there is none. */
  double typical() {
    return points.isEmpty() ? 0 : median(points.stream().mapToDouble(RoughLevel::logDetail));
  }

  /** Whether the two differ at equal brightness by more than the scene and chance explain. */
  boolean clearlyDiffersFrom(Roughness other) {
    if (points.isEmpty() || other.points.isEmpty()) {
      return points.isEmpty() != other.points.isEmpty();
    }
    double error = BLOCK_ERROR * Math.sqrt(1.0 / blocks + 1.0 / other.blocks);
    return Math.abs(logRatio(other)) > StrictMath.log(SCENE_RATIO) + STANDARD_ERRORS * error;
  }

  /** The median over the levels that both have, or else that between their nearest levels. */
  private double logRatio(Roughness other) {
    double[] ratios =
        DoubleStream.concat(excessOver(other), other.excessOver(this).map(excess -> -excess))
            .toArray();
    if (ratios.length > 0) {
      return median(Arrays.stream(ratios));
    }
    return points.get(0).level < other.points.get(0).level
        ? brightest().logDetail - other.points.get(0).logDetail
        : points.get(0).logDetail - other.brightest().logDetail;
  }

  private RoughLevel brightest() {
    return points.get(points.size() - 1);
  }

  private DoubleStream excessOver(Roughness other) {
    return points.stream()
        .flatMapToDouble(
            point -> other.logDetailAt(point.level).stream().map(its -> point.logDetail - its));
  }

  /** Interpolates between the points; empty for a level beyond them. */
  private OptionalDouble logDetailAt(double level) {
    for (int i = 1; i < points.size(); i++) {
      RoughLevel below = points.get(i - 1);
      RoughLevel above = points.get(i);
      if (below.level <= level && level < above.level) {
        double share = (level - below.level) / (above.level - below.level);
        return OptionalDouble.of(below.logDetail + share * (above.logDetail - below.logDetail));
      }
    }
    return OptionalDouble.empty();
  }

  private static double median(DoubleStream values) {
    return new Median().evaluate(values.toArray());
  }
}
