package org.stillwave.wavelet;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.stillwave.raster.Plane;
import org.stillwave.raster.Rect;
import org.stillwave.raster.RowSource;
import org.stillwave.raster.Scratch;
import org.stillwave.raster.WeightedSum;

/**
 * One level of the forward transform: along the rows into a small ring of rows that stays in cache,
 * then down the columns, then from separable trees to scaled subbands.
 */
final class LevelAnalysis {
  private final Level level;
  private final Rect detailArea;
  private final Rect lowArea;
  private final Rect span;
  private final List<Plane> lowPasses;
  private final List<Coefficients> details = new ArrayList<>();
  private final WeightedSum sum = new WeightedSum();

  LevelAnalysis(
      Level level, Rect detailArea, Scratch detailScratch, Rect lowArea, Scratch lowScratch) {
    this.level = level;
    this.detailArea = detailArea;
    this.lowArea = lowArea;
    span = detailArea.union(lowArea);
    lowPasses = planes(level.trees(), lowArea, lowScratch);
    for (Subband subband : level.subbands()) {
      details.add(new Coefficients(subband, planes(subband.parts(), detailArea, detailScratch)));
    }
  }

  private static List<Plane> planes(int count, Rect area, Scratch scratch) {
    return IntStream.range(0, count).mapToObj(i -> scratch.plane(area)).toList();
  }

  /** One for each tree. */
  List<Plane> lowPasses() {
    return lowPasses;
  }

  List<Coefficients> details() {
    return details;
  }

  /** Fills the results from one plane for each tree, or from one that all trees share. */
  void run(List<? extends RowSource> inputs) {
    if (span.isEmpty()) {
      return;
    }
    try (Scratch scratch = Scratch.open()) {
      RowAnalysis.Output[] filtered = alongRows(inputs, scratch);
      float[][] trees = scratch.rows(level.trees(), span.width());
      float[] row = scratch.row(span.width());
      Plane[] lows = lowPasses.toArray(Plane[]::new);
      List<IntConsumer> directions = new ArrayList<>();
      for (Direction direction : Direction.values()) {
        directions.add(detailRows(filtered, direction, trees, row));
      }
      for (int y = span.y0(); y < span.y1(); y++) {
        for (int tree = 0; crosses(lowArea, y) && tree < lows.length; tree++) {
          addColumns(filtered[tree], 0, level.down(tree).low(), y, 1);
          store(sum, row, lows[tree], y);
        }
        for (int i = 0; crosses(detailArea, y) && i < directions.size(); i++) {
          directions.get(i).accept(y);
        }
      }
    }
  }

  private RowAnalysis.Output[] alongRows(List<? extends RowSource> inputs, Scratch scratch) {
    RowAnalysis.Output[] filtered = new RowAnalysis.Output[level.trees()];
    List<RowAnalysis> analyses =
        inputs.stream().map(in -> new RowAnalysis(level, in, span, detailArea, scratch)).toList();
    for (int tree = 0; tree < level.trees(); tree++) {
      filtered[tree] = analyses.get(tree % inputs.size()).through(level.across(tree));
    }
    return filtered;
  }

  /** What computes a given row of the subbands of one direction. */
  private IntConsumer detailRows(
      RowAnalysis.Output[] filtered, Direction direction, float[][] trees, float[] row) {
    Filter[] filters = new Filter[trees.length];
    Arrays.setAll(filters, tree -> level.down(tree).analysis().get(direction.down()));
    if (trees.length == 1) {
      Coefficients only = details.get(direction.index());
      double gain = 1 / only.subband().gain(0);
      Plane plane = only.parts().get(0);
      return y -> {
        addColumns(filtered[0], direction.across(), filters[0], y, gain);
        store(sum, row, plane, y);
      };
    }
    Mix[] mixes = mixes(direction, trees);
    return y -> {
      for (int tree = 0; tree < trees.length; tree++) {
        addColumns(filtered[tree], direction.across(), filters[tree], y, 1);
        sum.into(trees[tree], detailArea.x0() - span.x0(), detailArea.x1() - span.x0());
      }
      for (Mix mix : mixes) {
        store(mix.ofTrees, row, mix.part, y);
      }
    };
  }

  private record Mix(WeightedSum ofTrees, Plane part) {}

  private Mix[] mixes(Direction direction, float[][] trees) {
    List<Mix> mixes = new ArrayList<>();
    for (Coefficients coefficients : details) {
      Subband subband = coefficients.subband();
      for (int part = 0; subband.direction() == direction && part < subband.parts(); part++) {
        WeightedSum ofTrees = new WeightedSum().fix();
        for (int tree = 0; tree < trees.length; tree++) {
          ofTrees.add((float) (subband.mix(part, tree) / subband.gain(part)), trees[tree]);
        }
        mixes.add(new Mix(ofTrees, coefficients.parts().get(part)));
      }
    }
    return mixes.toArray(Mix[]::new);
  }

  private void addColumns(RowAnalysis.Output rows, int channel, Filter filter, int y, double gain) {
    for (int p = filter.first(); p <= filter.last(); p++) {
      if (filter.tap(p) != 0) {
        sum.add((float) (gain * filter.tap(p)), rows.row(channel, (y << level.decimation()) + p));
      }
    }
  }

  /** Ends a sum in a plane, by way of a spare row if the plane starts further right. */
  private void store(WeightedSum terms, float[] spare, Plane plane, int y) {
    int from = plane.bounds().x0() - span.x0();
    int width = plane.bounds().width();
    if (from == 0) {
      terms.into(plane.row(y), 0, width);
    } else {
      terms.into(spare, from, from + width);
      System.arraycopy(spare, from, plane.row(y), 0, width);
    }
  }

  private static boolean crosses(Rect area, int y) {
    return !area.isEmpty() && y >= area.y0() && y < area.y1();
  }
}
