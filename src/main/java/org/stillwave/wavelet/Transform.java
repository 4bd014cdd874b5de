package org.stillwave.wavelet;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.stillwave.raster.Plane;
import org.stillwave.raster.Rect;
import org.stillwave.raster.RowSource;
import org.stillwave.raster.Scratch;

/**
 * A wavelet transform of an endless plane, with every lattice anchored at the origin. Any rectangle
 * of coefficients or of pixels can be computed by itself, and has the same bits whichever rectangle
 * it is computed in. Immutable.
 */
public final class Transform {
  /** The first-level filters that the dual tree takes, the default first. */
  public static final List<String> DUAL_TREE_FILTERS =
      List.of(DualTreeFilters.NEAR_SYMMETRIC, DualTreeFilters.ANTONINI);

  /** The details that synthesis turns back into pixels. */
  public interface Details {
    /** Gives access to a subband's coefficients over that area. */
    DetailRows open(Subband subband, Rect area, Scratch scratch);
  }

  /** The rows of one subband, which are asked for once each, downwards. */
  public interface DetailRows {
    /** Writes row {@code y} of each part to the start of that part's array. */
    void read(int y, float[][] parts);
  }

  private final List<Level> levels = new ArrayList<>();

  private Transform(int depth, int decimation, IntFunction<List<FilterBank>> banksOfLevel) {
    List<Filter> lows = banksOfLevel.apply(1).stream().map(bank -> Filter.IDENTITY).toList();
    for (int level = 1; level <= depth; level++) {
      List<FilterBank> banks = banksOfLevel.apply(level);
      Filter[][] responses = new Filter[2][banks.size()];
      for (int bank = 0; bank < banks.size(); bank++) {
        int spacing = 1 << (decimation * (level - 1));
        responses[0][bank] = lows.get(bank).then(banks.get(bank).low(), spacing);
        responses[1][bank] = lows.get(bank).then(banks.get(bank).high(), spacing);
      }
      lows = List.of(responses[0]);
      levels.add(
          new Level(
              decimation,
              decimation == 0 ? 1 << (level - 1) : 1,
              banks,
              new Subbands(level, decimation * level, responses).list()));
    }
  }

  /** The decimated transform with one of {@link Wavelets#names}. */
  public static Transform decimated(String wavelet, int depth) {
    List<FilterBank> banks = List.of(Wavelets.bank(wavelet));
    return new Transform(depth, 1, level -> banks);
  }

  /** The shift-invariant transform, whose filters spread out instead of its samples thinning. */
  public static Transform undecimated(String wavelet, int depth) {
    FilterBank bank = Wavelets.bank(wavelet);
    return new Transform(depth, 0, level -> List.of(bank.undecimated(1 << (level - 1))));
  }

  /** Kingsbury's dual-tree complex transform, starting with one of {@link #DUAL_TREE_FILTERS}. */
  public static Transform dualTree(String firstFilters, int depth) {
    List<FilterBank> first = DualTreeFilters.firstLevel(firstFilters);
    List<FilterBank> later = DualTreeFilters.laterLevels();
    return new Transform(depth, 1, level -> level == 1 ? first : later);
  }

  public int depth() {
    return levels.size();
  }

  /** The subbands of a level, counted from 1. */
  public List<Subband> subbands(int level) {
    return level(level).subbands();
  }

  /** All subbands, from fine to coarse. */
  public List<Subband> subbands() {
    return levels.stream().flatMap(level -> level.subbands().stream()).toList();
  }

  /** A level's coefficients are {@code 2^shift} pixels apart. */
  public int shift(int level) {
    return level(level).decimation() * level;
  }

  /** How far a level's details lie past its low-pass samples of the same index, in samples. */
  public double detailLag(int level) {
    FilterBank bank = level(level).banks().get(0);
    return Math.scalb(bank.high().centre() - bank.low().centre(), -level(level).decimation());
  }

  /** About how far from its own position a coefficient of the coarsest level reads pixels. */
  public int reach() {
    int span = 0;
    for (int level = 1; level <= depth(); level++) {
      span += level(level).analysisSupport().length() << (level == 1 ? 0 : shift(level - 1));
    }
    return span / 2;
  }

  /** The floats that the details take for each pixel. */
  public double redundancy() {
    return subbands().stream()
        .mapToDouble(s -> Math.scalb((double) s.parts(), -2 * s.shift()))
        .sum();
  }

  Level level(int level) {
    return levels.get(level - 1);
  }

  /** For each level from the finest, the coefficients that reach those pixels in synthesis. */
  public List<Rect> reaching(Rect pixels) {
    List<Rect> areas = new ArrayList<>();
    Rect area = pixels;
    for (Level level : levels) {
      area = level.synthesisSupport().coefficients(area);
      areas.add(area);
    }
    return areas;
  }

  /** The pixels that {@link #analyse} reads for those areas. */
  public Rect input(List<Rect> areas) {
    return lowPassAreas(areas).get(0);
  }

  /** What the next level needs of the image, and of each level's low-pass but the last. */
  private List<Rect> lowPassAreas(List<Rect> areas) {
    Rect[] needed = new Rect[depth() + 1];
    needed[depth()] = Rect.ofSize(0, 0);
    for (int i = depth() - 1; i >= 0; i--) {
      needed[i] = levels.get(i).analysisSupport().samples(areas.get(i).union(needed[i + 1]));
    }
    return List.of(needed);
  }

  /**
   * Computes details. Only the low-pass chain is carried through the halo that deeper levels need.
   *
   * @param image covers {@link #input}
   * @param areas for each level from the finest, the coefficients wanted; it may be empty
   * @param keepLowPass whether to keep each level's low-pass over its area too
   * @param scratch lends the planes of the result
   */
  public Decomposition analyse(
      RowSource image, List<Rect> areas, boolean keepLowPass, Scratch scratch) {
    List<Rect> needed = lowPassAreas(areas);
    List<List<Coefficients>> details = new ArrayList<>();
    List<Plane> lowPasses = new ArrayList<>();
    try (Scratch passing = Scratch.open()) {
      List<? extends RowSource> inputs = List.of(image);
      for (int i = 0; i < depth(); i++) {
        Rect low = keepLowPass ? needed.get(i + 1).union(areas.get(i)) : needed.get(i + 1);
        LevelAnalysis analysis =
            new LevelAnalysis(
                levels.get(i), areas.get(i), scratch, low, keepLowPass ? scratch : passing);
        analysis.run(inputs);
        inputs = analysis.lowPasses();
        details.add(analysis.details());
        if (keepLowPass) {
          lowPasses.add(analysis.lowPasses().get(0));
        }
      }
    }
    return new Decomposition(this, details, lowPasses);
  }

  /**
   * Turns details into pixels, taking the coarsest low-pass as zero. A method passes what it
   * removes from each coefficient and gets what it removes from the image. That residual is as
   * small as the noise, so its rounding is harmless however large the pixel values are.
   */
  public RowSource synthesise(Rect pixels, Details details, Scratch scratch) {
    List<Rect> areas = reaching(pixels);
    List<Plane> lowPasses = List.of();
    try (Scratch passing = Scratch.open()) {
      for (int i = depth() - 1; i > 0; i--) {
        Scratch lender = i == 1 ? scratch : passing;
        lowPasses =
            LevelSynthesis.trees(levels.get(i), lowPasses, details, areas.get(i - 1), lender);
      }
    }
    return LevelSynthesis.meanOfTrees(levels.get(0), lowPasses, details, pixels, scratch);
  }
}
