package org.stillwave.wavelet;

import java.util.List;
import org.stillwave.raster.Plane;
import org.stillwave.raster.Rect;
import org.stillwave.raster.Scratch;
import org.stillwave.raster.WeightedSum;

/**
 * One level of the inverse transform: subband rows are drawn as they are needed and turned back
 * into separable trees, which are filtered down the columns and then along the rows.
 */
final class LevelSynthesis {
  private final Level level;
  private final List<Plane> lowPasses;
  private final Level.Support support;
  private final Rect area;
  private final List<Transform.DetailRows> sources;

  /** By subband and part. */
  private final float[][][] drawn;

  /** By direction, tree and row. */
  private final float[][][][] rings;

  private final float[] column;
  private final RowSynthesis alongRows;
  private final WeightedSum sum = new WeightedSum();
  private int next;

  private LevelSynthesis(
      Level level, List<Plane> lowPasses, Transform.Details details, Rect output, Scratch scratch) {
    this.level = level;
    this.lowPasses = lowPasses;
    support = level.synthesisSupport();
    area = support.coefficients(output);
    sources = level.subbands().stream().map(s -> details.open(s, area, scratch)).toList();
    drawn =
        level.subbands().stream()
            .map(subband -> scratch.rows(subband.parts(), area.width()))
            .toArray(float[][][]::new);
    int depth = (support.length() >> support.decimation()) + 2;
    rings = new float[Direction.values().length][level.trees()][][];
    for (float[][][] trees : rings) {
      for (int tree = 0; tree < trees.length; tree++) {
        trees[tree] = scratch.rows(depth, area.width());
      }
    }
    column = scratch.row(area.width());
    alongRows = new RowSynthesis(support, output, scratch);
    next = area.y0();
  }

  /**
   * Fills the outputs: one for each tree, or a single one that gets the mean of the trees.
   *
   * @param lowPasses one for each tree, or none for zeros
   */
  static void run(
      Level level, List<Plane> lowPasses, Transform.Details details, List<Plane> outputs) {
    try (Scratch scratch = Scratch.open()) {
      Rect bounds = outputs.get(0).bounds();
      LevelSynthesis synthesis = new LevelSynthesis(level, lowPasses, details, bounds, scratch);
      for (int y = bounds.y0(); y < bounds.y1(); y++) {
        synthesis.drawRowsFor(y);
        if (outputs.size() == 1) {
          synthesis.meanOfTrees(y, outputs.get(0).row(y));
        } else {
          for (int tree = 0; tree < outputs.size(); tree++) {
            synthesis.oneTree(tree, y, outputs.get(tree).row(y));
          }
        }
      }
    }
  }

  private void drawRowsFor(int y) {
    for (; next <= (y - support.first()) >> support.decimation(); next++) {
      for (int i = 0; i < sources.size(); i++) {
        sources.get(i).read(next, drawn[i]);
      }
      for (Direction direction : Direction.values()) {
        for (int tree = 0; tree < level.trees(); tree++) {
          unmix(direction, tree);
          sum.into(detailRow(direction, tree, next), 0, area.width());
        }
      }
    }
  }

  private void unmix(Direction direction, int tree) {
    for (Subband subband : level.subbands()) {
      for (int part = 0; subband.direction() == direction && part < subband.parts(); part++) {
        float weight = (float) (subband.mix(part, tree) * subband.gain(part));
        sum.add(weight, drawn[subband.orientation()][part]);
      }
    }
  }

  private void oneTree(int tree, int y, float[] out) {
    for (int channel = 0; channel < 2; channel++) {
      addColumns(tree, channel, y, 1);
      sum.into(column, 0, area.width());
      alongRows.add(level.across(tree).synthesis().get(channel), column);
    }
    alongRows.into(out);
  }

  /** Trees that share their row filters are added first, which halves the work along the rows. */
  private void meanOfTrees(int y, float[] out) {
    int banks = level.banks().size();
    for (int bank = 0; bank < banks; bank++) {
      for (int channel = 0; channel < 2; channel++) {
        for (int tree = bank; tree < level.trees(); tree += banks) {
          addColumns(tree, channel, y, 1.0 / level.trees());
        }
        sum.into(column, 0, area.width());
        alongRows.add(level.across(bank).synthesis().get(channel), column);
      }
    }
    alongRows.into(out);
  }

  /** Adds the two inputs of a tree that went through that channel along the rows. */
  private void addColumns(int tree, int across, int y, double gain) {
    int decimation = support.decimation();
    for (int down = across == 0 && lowPasses.isEmpty() ? 1 : 0; down < 2; down++) {
      Filter filter = level.down(tree).synthesis().get(down);
      for (int p = filter.first(); p <= filter.last(); p++) {
        if (((y - p) & decimation) == 0 && filter.tap(p) != 0) {
          sum.add((float) (gain * filter.tap(p)), row(tree, across, down, (y - p) >> decimation));
        }
      }
    }
  }

  private float[] row(int tree, int across, int down, int y) {
    if (across == 0) {
      return down == 0 ? lowPasses.get(tree).row(y) : detailRow(Direction.HORIZONTAL, tree, y);
    }
    return detailRow(down == 0 ? Direction.VERTICAL : Direction.DIAGONAL, tree, y);
  }

  private float[] detailRow(Direction direction, int tree, int y) {
    float[][] ring = rings[direction.ordinal()][tree];
    return ring[Math.floorMod(y, ring.length)];
  }
}
