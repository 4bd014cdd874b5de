package org.stillwave.denoise;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.stillwave.denoise.Parameters.Band;
import org.stillwave.denoise.Parameters.Stage;
import org.stillwave.raster.Coverage;
import org.stillwave.raster.GapFill;
import org.stillwave.raster.ImageTraits;
import org.stillwave.raster.Plane;
import org.stillwave.raster.Raster;
import org.stillwave.raster.RasterSource;
import org.stillwave.raster.Rect;
import org.stillwave.raster.Scratch;
import org.stillwave.shrink.Method;
import org.stillwave.shrink.NoiseLevels;
import org.stillwave.shrink.Pass;
import org.stillwave.shrink.Solution;
import org.stillwave.stats.Statistics;

/**
 * A recipe bound to one image: the steps that a job runs on tiles, in any order and any place.
 *
 * <pre>{@code
 * Parameters p = pipeline.start();
 * while (!p.complete()) p = pipeline.solve(p, merged pipeline.measure(p, source, tile));
 * each tile: pipeline.apply(p, source, tile, output)
 * }</pre>
 *
 * The results have the same bits for every way of cutting the image into tiles. Immutable.
 */
public final class Pipeline {
  /** A whole image, denoised. */
  public record Result(Parameters parameters, Raster raster) {}

  private final ImageTraits image;
  private final Recipe.@Nullable Plan plan;

  /** Binds them, or throws a {@link RecipeException} if the recipe does not fit the image. */
  public Pipeline(Recipe recipe, ImageTraits image) {
    this.image = image;
    plan = recipe.plan().filter(any -> image.continuousTone()).orElse(null);
    start();
  }

  /** The furthest that a tile reads beyond itself, unless it has gaps to fill. */
  public int halo() {
    return plan == null ? 0 : plan.halo(Pass.APPLY);
  }

  /** Why the image is copied whatever the recipe, if it is. */
  public Optional<String> copyReason() {
    return image.continuousTone()
        ? Optional.empty()
        : Optional.of("bilevel and colour-palette images are not continuous tone");
  }

  /** About the most heap that {@link #apply} takes for a tile of that side, its result included. */
  public long workingBytes(int tileSide) {
    Rect tile = Rect.ofSize(tileSide, tileSide).intersect(image.bounds());
    long window = tile.grow(halo()).area();
    long raw = window * image.type().bytes();
    long read = Math.min(raw * image.bands(), Math.max(raw, WindowCache.BUDGET));
    long bytes = read + tile.area() * image.pixelBytes();
    if (plan != null) {
      Rect piece = Pieces.of(tile, image, Pieces.SIDE).get(0);
      double redundancy = plan.method().transform().map(t -> t.redundancy()).orElse(2.0);
      bytes += (long) (4 * (2.5 * piece.grow(halo()).area() + (redundancy + 2) * piece.area()));
    }
    return bytes;
  }

  /** What is known before any pixel is read. */
  public Parameters start() {
    if (plan == null) {
      return new Parameters(Stage.COMPLETE, List.of());
    }
    List<Integer> indices = plan.bands().bands(image);
    List<Band> bands = new ArrayList<>();
    for (int i = 0; i < indices.size(); i++) {
      double sigma = plan.bands().hasSigma() ? plan.bands().sigmas(image).get(i) : 0;
      bands.add(new Band(indices.get(i), sigma, Solution.NONE));
    }
    Stage unknown = plan.method().needsNoiseToGather() ? Stage.NOISE : Stage.NOISE_AND_METHOD;
    return new Parameters(plan.bands().hasSigma() ? Stage.METHOD : unknown, bands);
  }

  /** Gathers a tile's statistics for the next step of incomplete parameters. */
  public Statistics measure(Parameters known, RasterSource source, Rect tile) throws IOException {
    Method method = plan().method();
    TileReader reader = reader(source, tile, Pass.MEASURE);
    Statistics.Builder statistics = new Statistics.Builder();
    for (Band band : known.bands()) {
      Statistics.Builder into = statistics.within("" + band.index());
      for (Rect piece : Pieces.of(tile, image, Pieces.SIDE)) {
        Coverage coverage = reader.coverage(band.index(), piece);
        if (coverage.isEmpty()) {
          continue;
        }
        try (Scratch scratch = Scratch.open()) {
          Rect needed = method.input(piece, Pass.MEASURE);
          Plane plane = reader.plane(band.index(), piece, needed, scratch);
          Method.Tile opened = method.open(plane, piece, Pass.MEASURE, scratch);
          if (known.stage() != Stage.METHOD) {
            opened.gatherNoise(coverage, into);
          }
          if (known.stage() != Stage.NOISE) {
            opened.gather(coverage, NoiseLevels.white(band.sigma()), into);
          }
        }
      }
    }
    return statistics.build();
  }

  /** Takes the next step, given the merged statistics of all tiles. */
  public Parameters solve(Parameters known, Statistics merged) {
    Method method = plan().method();
    List<Band> bands = new ArrayList<>();
    for (Band band : known.bands()) {
      Statistics statistics = merged.within("" + band.index());
      double sigma = known.stage() == Stage.METHOD ? band.sigma() : method.whiteSigma(statistics);
      bands.add(
          new Band(
              band.index(),
              sigma,
              known.stage() == Stage.NOISE
                  ? Solution.NONE
                  : method.solve(statistics, NoiseLevels.white(sigma))));
    }
    return new Parameters(known.stage() == Stage.NOISE ? Stage.METHOD : Stage.COMPLETE, bands);
  }

  /** Throws a {@link RecipeException} unless saved parameters fit this recipe and image. */
  public void check(Parameters parameters) {
    List<Integer> theirs = parameters.bands().stream().map(band -> band.index() + 1).toList();
    List<Integer> ours = start().bands().stream().map(band -> band.index() + 1).toList();
    if (plan != null && (!parameters.complete() || !theirs.equals(ours))) {
      throw new RecipeException("the parameters are for bands " + theirs + ", not " + ours);
    }
  }

  /** Denoises a tile, with all its bands and its mask, in the type of {@code output}. */
  public Raster apply(Parameters parameters, RasterSource source, Rect tile, ImageTraits output)
      throws IOException {
    if (plan == null && output.type() == image.type()) {
      return source.read(tile);
    }
    TileWriter writer = new TileWriter(output, tile);
    if (plan == null) {
      WindowCache cache = new WindowCache(source, tile, tile);
      for (int band = 0; band < image.bands(); band++) {
        writer.copy(cache.window(band, tile), band, tile);
      }
      return writer.raster();
    }
    Method method = plan.method();
    TileReader reader = reader(source, tile, Pass.APPLY);
    for (int index = 0; index < image.bands(); index++) {
      int b = index;
      Band band = parameters.bands().stream().filter(x -> x.index() == b).findAny().orElse(null);
      for (Rect piece : Pieces.of(tile, image, Pieces.SIDE)) {
        Coverage coverage = reader.coverage(index, piece);
        if (band == null || band.sigma() == 0 || coverage.isEmpty()) {
          writer.copy(reader.samples(index, piece), index, piece);
          continue;
        }
        try (Scratch scratch = Scratch.open()) {
          Plane plane = reader.plane(index, piece, method.input(piece, Pass.APPLY), scratch);
          Plane residual =
              method.open(plane, piece, Pass.APPLY, scratch).residual(band.solution(), scratch);
          writer.subtract(reader.samples(index, piece), index, residual, coverage);
        }
      }
    }
    return writer.raster();
  }

  /** Measures and solves a whole image on this thread. */
  public Parameters estimate(RasterSource source) throws IOException {
    Parameters parameters = start();
    while (!parameters.complete()) {
      parameters = solve(parameters, measure(parameters, source, image.bounds()));
    }
    return parameters;
  }

  /** Takes a whole image through every step on this thread. */
  public Result run(RasterSource source, ImageTraits output) throws IOException {
    Parameters parameters = estimate(source);
    return new Result(parameters, apply(parameters, source, image.bounds(), output));
  }

  private TileReader reader(RasterSource source, Rect tile, Pass pass) {
    GapFill gapFill = new GapFill(Math.max(1, plan().halo(Pass.MEASURE)));
    return new TileReader(source, tile, plan().halo(pass), plan().boundary(), gapFill);
  }

  private Recipe.Plan plan() {
    if (plan == null) {
      throw new IllegalStateException("there is nothing to measure");
    }
    return plan;
  }
}
