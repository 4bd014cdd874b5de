package org.stillwave.pipeline;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.stillwave.method.Method;
import org.stillwave.method.Pass;
import org.stillwave.method.SubbandParameters;
import org.stillwave.method.refine.Refinement;
import org.stillwave.noise.BandGroup;
import org.stillwave.noise.LocalMean;
import org.stillwave.noise.NoiseLevels;
import org.stillwave.noise.SigmaMap;
import org.stillwave.noise.Stabiliser;
import org.stillwave.raster.BandWindow;
import org.stillwave.raster.Coverage;
import org.stillwave.raster.Plane;
import org.stillwave.raster.Rect;
import org.stillwave.raster.RowSource;
import org.stillwave.raster.Rows;
import org.stillwave.raster.Scratch;
import org.stillwave.raster.WeightedSum;

/**
 * One group of bands over as much of a tile as is transformed at one time. {@link #denoise} is the
 * way that every pixel takes. A piece serves all the recipes of a {@link TilePass}, which share the
 * steps up to the transform.
 */
final class Piece implements AutoCloseable {
  /** A channel's pixels, and their analysis for each recipe. */
  record Transformed(RowSource pixels, List<Method.Analysis> analyses) {}

  private final List<ParsedRecipe> recipes;
  private final BandGroup group;
  private final TileReader reader;
  private final Rect bounds;
  private final Pass pass;
  private final boolean keepsChannels;
  private final Scratch scratch = Scratch.open();

  /** The pixels that are denoised: the bounds, and what restoring their local mean needs. */
  private final Rect denoised;

  /** For each recipe, the pixels that its method works on: those, and what refining them needs. */
  private final List<Rect> piloted;

  private final List<Coverage> coverages = new ArrayList<>();
  private final List<Plane> planes = new ArrayList<>();
  private final Map<Integer, Transformed> kept = new HashMap<>();

  /**
   * Finds the piece's valid pixels; planes are loaded when they are first needed.
   *
   * @param keepsChannels whether a channel's transform is kept for later calls
   */
  Piece(
      List<ParsedRecipe> recipes,
      BandGroup group,
      TileReader reader,
      Rect bounds,
      Pass pass,
      boolean keepsChannels)
      throws IOException {
    this.recipes = recipes;
    this.group = group;
    this.reader = reader;
    this.bounds = bounds;
    this.pass = pass;
    this.keepsChannels = keepsChannels;
    Rect image = reader.image().bounds();
    boolean applies = pass == Pass.APPLY;
    denoised = applies && group.isStabilised() ? LocalMean.input(bounds).intersect(image) : bounds;
    piloted =
        recipes.stream()
            .map(p -> applies ? p.refinement().input(denoised, image) : bounds)
            .toList();
    for (BandGroup.Band band : group.bands()) {
      coverages.add(coverage(band, bounds));
    }
  }

  /** The pixels that carry noise in every band. */
  Coverage commonCoverage() {
    return Coverage.common(coverages);
  }

  /** Denoises the piece by the r-th recipe, whose parameters and solved group are given. */
  void denoise(int r, ImageParameters parameters, BandGroup solved, TileWriter writer)
      throws IOException {
    ParsedRecipe recipe = recipes.get(r);
    if (solved.channels().stream().allMatch(recipe::skips)
        || coverages.stream().allMatch(Coverage::isEmpty)) {
      for (BandGroup.Band band : group.bands()) {
        writer.copy(reader.samples(band.index(), bounds), band.index(), bounds);
      }
      return;
    }
    try (Scratch results = Scratch.open()) {
      List<RowSource> residuals = new ArrayList<>();
      for (int k = 0; k < group.channels().size(); k++) {
        NoiseLevels noise = solved.channels().get(k);
        if (recipe.skips(noise)) {
          residuals.add(Plane.zeros(denoised));
          continue;
        }
        try (Scratch passing = Scratch.open()) {
          // Rows that stream are computed as the writer takes them, from a transform that must
          // last.
          Scratch lender = streams() ? results : passing;
          Transformed channel = transform(k, lender);
          Map<String, SubbandParameters> solution = parameters.solution(solved, k);
          RowSource residual = shrinkAndInvert(r, channel, solution, lender, results);
          residuals.add(refine(recipe, channel, residual, noise, passing, results));
        }
      }
      for (int i = 0; i < group.bands().size(); i++) {
        try (Scratch passing = Scratch.open()) {
          RowSource residual = toBand(solved, i, residuals, passing);
          writer.subtract(solved, i, input(i), residual, recipe.share(), coverages.get(i));
        }
      }
    }
  }

  /**
   * Reads a channel and transforms it. It lasts as long as the lender, unless channels are kept.
   */
  Transformed transform(int k, Scratch lender) throws IOException {
    Transformed channel = kept.get(k);
    if (channel == null) {
      Scratch owner = keepsChannels ? scratch : lender;
      RowSource pixels = read(k, owner);
      List<Method> methods = recipes.stream().map(ParsedRecipe::method).toList();
      channel =
          new Transformed(pixels, methods.get(0).analyse(methods, piloted, pixels, pass, owner));
      if (keepsChannels) {
        kept.put(k, channel);
      }
    }
    return channel;
  }

  /** A channel's pixels: the bands with their gaps filled, stabilised, levelled and rotated. */
  private RowSource read(int k, Scratch lender) throws IOException {
    Rect needed = bounds;
    for (int r = 0; r < recipes.size(); r++) {
      needed = needed.union(recipes.get(r).method().input(piloted.get(r), pass));
    }
    if (streams()) {
      return reader.rows(group.bands().get(0), bounds, needed, lender);
    }
    if (planes.isEmpty()) {
      for (BandGroup.Band band : group.bands()) {
        planes.add(reader.plane(band, bounds, needed, scratch));
      }
    }
    return group.rotation().isEmpty()
        ? planes.get(0)
        : combine(planes, group.rotation().get().toComponent(k), lender);
  }

  /** What the method removes from a channel. Unless that is refined, it lasts with the results. */
  private RowSource shrinkAndInvert(
      int r,
      Transformed channel,
      Map<String, SubbandParameters> solution,
      Scratch lender,
      Scratch results) {
    Method.Analysis analysis = channel.analyses.get(r);
    if (streams()) {
      return analysis.residual(solution, results);
    }
    Scratch owner = recipes.get(r).refinement() == Refinement.NONE ? results : lender;
    try (Scratch passing = Scratch.open()) {
      return owner.copy(analysis.residual(solution, passing));
    }
  }

  private RowSource refine(
      ParsedRecipe recipe,
      Transformed channel,
      RowSource residual,
      NoiseLevels noise,
      Scratch passing,
      Scratch results) {
    if (recipe.refinement() == Refinement.NONE) {
      return residual;
    }
    Plane noisy = channel.pixels.toPlane(passing);
    return recipe
        .refinement()
        .refine(
            noisy,
            residual.toPlane(passing),
            denoised,
            reader.image().bounds(),
            recipe.told(noise),
            results);
  }

  /** What is removed from the i-th band in its own units: rotated back and unstabilised. */
  private RowSource toBand(BandGroup solved, int i, List<RowSource> residuals, Scratch lender)
      throws IOException {
    if (streams()) {
      return residuals.get(0);
    }
    List<Plane> whole = residuals.stream().map(residual -> residual.toPlane(lender)).toList();
    Plane residual =
        group.rotation().isEmpty()
            ? whole.get(0)
            : combine(whole, group.rotation().get().toBand(i), lender);
    BandGroup.Band band = group.bands().get(i);
    Optional<SigmaMap.Levelling> levelling =
        band.map().map(map -> map.over(denoised, reader.image().bounds()));
    if (band.stabiliser().isPresent()) {
      unstabilise(solved, i, band.stabiliser().get(), levelling, residual, lender);
    } else if (levelling.isPresent()) {
      for (int y = denoised.y0(); y < denoised.y1(); y++) {
        levelling.get().multiply(residual.row(y), y);
      }
    }
    return residual;
  }

  /** Whether the method is the only step, so that its input and result need not be held whole. */
  private boolean streams() {
    return group.rotation().isEmpty()
        && !group.isStabilised()
        && !group.isMapped()
        && recipes.stream().allMatch(recipe -> recipe.refinement() == Refinement.NONE);
  }

  /** The pixels of a band that are counted, and that may change. */
  private Coverage coverage(BandGroup.Band band, Rect area) throws IOException {
    Optional<Stabiliser> stabiliser = band.stabiliser();
    return reader.coverage(
        band.index(), area, level -> stabiliser.isEmpty() || stabiliser.get().isNoiseless(level));
  }

  private BandWindow input(int i) throws IOException {
    Rect around = bounds.grow(RemovalTally.REACH).intersect(reader.image().bounds());
    return reader.samples(group.bands().get(i).index(), around);
  }

  /** Turns a residual of stabilised values into one in the band's own units, over the bounds. */
  private void unstabilise(
      BandGroup solved,
      int i,
      Stabiliser stabiliser,
      Optional<SigmaMap.Levelling> levelling,
      Plane residual,
      Scratch passing)
      throws IOException {
    BandGroup.Band band = group.bands().get(i);
    BandWindow samples = reader.samples(band.index(), denoised);
    int width = denoised.width();
    Plane noisy = passing.plane(denoised);
    float[] spare = passing.row(width);
    for (int y = denoised.y0(); y < denoised.y1(); y++) {
      float[] estimate = residual.row(y);
      planes.get(i).copyRow(y, denoised, spare);
      Rows.subtract(spare, estimate, estimate, width);
      if (levelling.isPresent()) {
        levelling.get().multiply(estimate, y);
        Rows.affine(estimate, 1, (float) band.map().orElseThrow().origin(), estimate, width);
      }
      stabiliser.invert(estimate, spare, width);
      samples.read(denoised.x0(), y, width, stabiliser.origin(), noisy.row(y), 0);
      stabiliser.toLinear(noisy.row(y), width);
    }
    double most = band.map().map(map -> Collections.max(map.factors())).orElse(1.0);
    double ratio = stabiliser.targetRatio(most * solved.stabilisedSigma(i));
    LocalMean.restore(noisy, residual, coverage(band, denoised), bounds, ratio);
    for (int y = bounds.y0(); y < bounds.y1(); y++) {
      stabiliser.fromLinear(residual.row(y), width);
      samples.read(denoised.x0(), y, width, stabiliser.origin(), spare, 0);
      Rows.subtract(spare, residual.row(y), residual.row(y), width);
    }
  }

  /** A weighted sum of planes that have the same bounds. */
  private static Plane combine(List<Plane> terms, List<Double> weights, Scratch lender) {
    Rect area = terms.get(0).bounds();
    Plane plane = lender.plane(area);
    WeightedSum sum = new WeightedSum();
    for (int y = area.y0(); y < area.y1(); y++) {
      for (int i = 0; i < terms.size(); i++) {
        sum.add(weights.get(i).floatValue(), terms.get(i).row(y));
      }
      sum.into(plane.row(y), 0, area.width());
    }
    return plane;
  }

  @Override
  public void close() {
    scratch.close();
  }
}
