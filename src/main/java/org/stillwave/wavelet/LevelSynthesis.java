package org.stillwave.wavelet;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.stillwave.raster.Plane;
import org.stillwave.raster.Rect;
import org.stillwave.raster.RowSource;
import org.stillwave.raster.Scratch;
import org.stillwave.raster.WeightedSum;

/**
 * One level of the inverse transform: subband rows are drawn as they are needed and turned back
 * into separable trees, which are filtered down the columns and then along the rows.
 */
final class LevelSynthesis {
  private static final Direction[] DIRECTIONS = Direction.values();

  private final Level level;
  private final List<Plane> lowPasses;
  private final Level.Support support;
  private final Rect area;
  private final List<Transform.DetailRows> sources;

  /** By subband and part. */
  private final float[][][] drawn;

  /** By direction, tree and row. */
  private final float[][][][] rings;

  /** By direction and tree, the sum that gives its row from those {@link #drawn}. */
  private final WeightedSum[][] unmixing;

  /** By tree and channel, the filters down the columns. */
  private final Filter[][] columnFilters;

  private final RowSynthesis alongRows;

  /** For each output, its filters along the rows. */
  private final List<List<Cascade>> rowFilters = new ArrayList<>();

  private final WeightedSum sum = new WeightedSum();
  private final int depth;
  private int next;

  /** Where the rings will hold row {@link #next}. */
  private int slot;

  private LevelSynthesis(
      Level level,
      List<Plane> lowPasses,
      Transform.Details details,
      Rect output,
      boolean merged,
      Scratch scratch) {
    this.level = level;
    this.lowPasses = lowPasses;
    support = level.synthesisSupport();
    area = support.coefficients(output);
    sources = level.subbands().stream().map(s -> details.open(s, area, scratch)).toList();
    drawn =
        level.subbands().stream()
            .map(subband -> scratch.rows(subband.parts(), area.width()))
            .toArray(float[][][]::new);
    depth = (support.length() >> support.decimation()) + 2;
    rings = new float[DIRECTIONS.length][level.trees()][][];
    for (float[][][] trees : rings) {
      for (int tree = 0; tree < trees.length; tree++) {
        trees[tree] = scratch.rows(depth, area.width());
      }
    }
    unmixing = new WeightedSum[DIRECTIONS.length][level.trees()];
    for (Direction direction : DIRECTIONS) {
      Arrays.setAll(unmixing[direction.index()], tree -> unmix(direction, tree));
    }
    columnFilters = new Filter[level.trees()][];
    Arrays.setAll(columnFilters, tree -> level.down(tree).synthesis().toArray(Filter[]::new));
    if (merged) {
      alongRows = new RowSynthesis(support, 2 * level.banks().size(), output, scratch);
      rowFilters.add(
          alongRows.through(
              level.banks().stream().flatMap(bank -> bank.synthesis().stream()).toList()));
    } else {
      alongRows = new RowSynthesis(support, 2, output, scratch);
      for (int tree = 0; tree < level.trees(); tree++) {
        rowFilters.add(alongRows.through(level.across(tree).synthesis()));
      }
    }
    next = area.y0();
  }

  /**
   * Each tree's low-pass of the level before.
   *
   * @param lowPasses one for each tree, or none for zeros
   */
  static List<Plane> trees(
      Level level, List<Plane> lowPasses, Transform.Details details, Rect area, Scratch lender) {
    List<Plane> outputs = Stream.generate(() -> lender.plane(area)).limit(level.trees()).toList();
    try (Scratch scratch = Scratch.open()) {
      LevelSynthesis synthesis =
          new LevelSynthesis(level, lowPasses, details, area, false, scratch);
      for (int y = area.y0(); y < area.y1(); y++) {
        synthesis.drawRowsFor(y);
        for (int tree = 0; tree < outputs.size(); tree++) {
          synthesis.oneTree(tree, y, outputs.get(tree).row(y));
        }
      }
    }
    return outputs;
  }

  /** The mean of the {@link #trees}, each row computed when it is asked for. */
  static RowSource meanOfTrees(
      Level level, List<Plane> lowPasses, Transform.Details details, Rect area, Scratch scratch) {
    LevelSynthesis synthesis = new LevelSynthesis(level, lowPasses, details, area, true, scratch);
    float[] row = scratch.row(area.width());
    return new RowSource() {
      @Override
      public Rect bounds() {
        return area;
      }

      @Override
      public float[] row(int y) {
        synthesis.drawRowsFor(y);
        synthesis.meanOfTrees(y, row);
        return row;
      }
    };
  }

  private void drawRowsFor(int y) {
    for (; next <= (y - support.first()) >> support.decimation(); next++) {
      if (level.trees() == 1) {
        drawIntoRings();
      } else {
        drawAndUnmix();
      }
      slot = (slot + 1) % depth;
    }
  }

  /** With one tree there is nothing to unmix, and the column filters restore the gain. */
  private void drawIntoRings() {
    for (Direction direction : DIRECTIONS) {
      float[][] parts = {detailRow(direction, 0, next)};
      sources.get(direction.index()).read(next, parts);
    }
  }

  private void drawAndUnmix() {
    for (int i = 0; i < sources.size(); i++) {
      sources.get(i).read(next, drawn[i]);
    }
    for (Direction direction : DIRECTIONS) {
      for (int tree = 0; tree < level.trees(); tree++) {
        unmixing[direction.index()][tree].into(detailRow(direction, tree, next), 0, area.width());
      }
    }
  }

  private WeightedSum unmix(Direction direction, int tree) {
    WeightedSum parts = new WeightedSum().fix();
    for (Subband subband : level.subbands()) {
      for (int part = 0; subband.direction() == direction && part < subband.parts(); part++) {
        float weight = (float) (subband.mix(part, tree) * subband.gain(part));
        parts.add(weight, drawn[subband.orientation()][part]);
      }
    }
    return parts;
  }

  private void oneTree(int tree, int y, float[] out) {
    for (int channel = 0; channel < 2; channel++) {
      addColumns(tree, channel, y, 1);
      sum.into(alongRows.input(channel), 0, area.width());
    }
    alongRows.into(rowFilters.get(tree), out);
  }

  /** Trees that share their row filters are added first, which halves the work along the rows. */
  private void meanOfTrees(int y, float[] out) {
    int banks = level.banks().size();
    for (int bank = 0; bank < banks; bank++) {
      for (int channel = 0; channel < 2; channel++) {
        for (int tree = bank; tree < level.trees(); tree += banks) {
          addColumns(tree, channel, y, 1.0 / level.trees());
        }
        sum.into(alongRows.input(2 * bank + channel), 0, area.width());
      }
    }
    alongRows.into(rowFilters.get(0), out);
  }

  /** Adds the two inputs of a tree that went through that channel along the rows. */
  private void addColumns(int tree, int across, int y, double gain) {
    int decimation = support.decimation();
    for (int down = across == 0 && lowPasses.isEmpty() ? 1 : 0; down < 2; down++) {
      Filter filter = columnFilters[tree][down];
      boolean scaled = level.trees() == 1 && across + down > 0;
      double weight =
          scaled ? gain * level.subbands().get(Direction.of(across, down).index()).gain(0) : gain;
      for (int p = filter.first(); p <= filter.last(); p++) {
        if (((y - p) & decimation) == 0 && filter.tap(p) != 0) {
          sum.add((float) (weight * filter.tap(p)), row(tree, across, down, (y - p) >> decimation));
        }
      }
    }
  }

  private float[] row(int tree, int across, int down, int y) {
    return across + down == 0
        ? lowPasses.get(tree).row(y)
        : detailRow(Direction.of(across, down), tree, y);
  }

  private float[] detailRow(Direction direction, int tree, int y) {
    int at = slot - (next - y);
    return rings[direction.index()][tree][at < 0 ? at + depth : at];
  }
}
