package org.stillwave.pipeline;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.stillwave.content.Content;
import org.stillwave.correction.CorrectedSource;
import org.stillwave.correction.Destriping;
import org.stillwave.correction.Hint;
import org.stillwave.method.Method;
import org.stillwave.method.Pass;
import org.stillwave.method.SubbandParameters;
import org.stillwave.noise.BandGroup;
import org.stillwave.noise.NoiseLevels;
import org.stillwave.noise.PatchLattice;
import org.stillwave.noise.PatchSampling;
import org.stillwave.noise.SigmaEstimator;
import org.stillwave.raster.Coverage;
import org.stillwave.raster.ImageTraits;
import org.stillwave.raster.MirroredCell;
import org.stillwave.raster.Raster;
import org.stillwave.raster.RasterSource;
import org.stillwave.raster.Rect;
import org.stillwave.raster.Scratch;
import org.stillwave.raster.WindowCache;
import org.stillwave.stats.Statistics;
import org.stillwave.stats.Tally;

/**
 * One pass over a tile of an image, for one recipe or for several that share a transform. It cuts a
 * tile into {@link Piece}s, and works on the content's view of the image, corrected. The
 * parameters, one for each recipe, must have the same phase, content, bands, stabilisers and
 * rotations.
 */
final class TilePass {
  private final List<ParsedRecipe> recipes;
  private final List<ImageParameters> known;
  private final Phase phase;
  private final Content content;
  private final List<BandGroup> groups;
  private final ImageTraits image;
  private final ImageTraits viewed;
  private final RasterSource uncorrected;
  private final CorrectedSource view;
  private final Rect whole;
  private final Optional<Sample> sample;

  TilePass(
      List<ParsedRecipe> recipes,
      List<ImageParameters> known,
      ImageTraits image,
      RasterSource source,
      Rect tile) {
    whole = tile;
    this.recipes = recipes;
    this.known = known;
    this.image = image;
    phase = known.get(0).phase();
    content = known.get(0).content();
    groups = known.get(0).groups();
    viewed = content.view(image);
    uncorrected = content.view(source);
    view = corrected(uncorrected);
    sample = recipes.get(0).sample(image, known.get(0));
  }

  private CorrectedSource corrected(RasterSource source) {
    return new CorrectedSource(
        source,
        known.get(0).corrections(),
        recipes.get(0).outliers(),
        groups,
        content.owned(whole));
  }

  /** For each recipe, a tile's statistics. */
  List<Statistics> measure() throws IOException {
    Rect tile = content.owned(whole);
    Tallies tallies = new Tallies();
    if (tile.isEmpty()) {
      return tallies.results();
    }
    if (phase == Phase.STRIPES) {
      recipes
          .get(0)
          .destriping()
          .gather(uncorrected, known.get(0).bands(), tile, tallies.unweighted);
    } else if (sample.isPresent()) {
      measureSample(sample.get(), tile, tallies);
    } else if (phase.transforms()) {
      Rect all = viewed.bounds();
      if (phase == Phase.NOISE
          && tile.x0() == 0
          && tile.y0() == 0
          && !tallies.measured(List.of(all)).equals(List.of(all))) {
        Sample.noteThinned(tallies.unweighted);
      }
      try (TileReader reader = new TileReader(view, tile, widest(Pass.MEASURE), Pass.MEASURE)) {
        for (int g = 0; g < groups.size(); g++) {
          tallies.addSpectra(groups.get(g), reader.windows(), tile);
          addPieces(g, reader, tile, tallies);
        }
      }
    } else {
      lookAtPatches(uncorrected, tile, tallies);
    }
    return tallies.results();
  }

  /** The patches are the same as without a sample. Each cell is read without its neighbours. */
  private void measureSample(Sample taken, Rect tile, Tallies tallies) throws IOException {
    Rect all = viewed.bounds();
    for (Rect cell :
        PatchLattice.within(tile, all).stream()
            .map(patches -> Sample.cellAt(patches.get(0), all))
            .distinct()
            .toList()) {
      lookAtPatches(new MirroredCell(uncorrected, cell), cell.intersect(tile), tallies);
    }
    for (Rect cell : phase.transforms() ? taken.cells(tile, all) : List.<Rect>of()) {
      Rect counted = taken.counted(cell);
      RasterSource source = corrected(new MirroredCell(uncorrected, cell));
      try (TileReader reader =
          new TileReader(source, counted, widest(Pass.MEASURE), Pass.MEASURE)) {
        for (int g = 0; g < groups.size(); g++) {
          addPieces(g, reader, counted, tallies);
          taken.judge(groups.get(g), reader, counted, tallies.unweighted);
        }
      }
    }
  }

  /** What the phase takes from the patches that start in an area. */
  private void lookAtPatches(RasterSource source, Rect area, Tallies tallies) throws IOException {
    switch (phase) {
      case CONTENT -> {
        try (ContentSampling sampling = new ContentSampling(source)) {
          sampling.gather(known.get(0).bands(), area, tallies.unweighted);
          if (recipes.stream()
              .anyMatch(
                  recipe ->
                      recipe.surveys(groups.size()) && recipe.destriping() == Destriping.OFF)) {
            survey(corrected(sampling), area, tallies.unweighted);
          }
        }
      }
      case SURVEY -> survey(corrected(source), area, tallies.unweighted);
      default -> {
        Rect around = area.grow(PatchLattice.SIDE + Coverage.REACH);
        try (WindowCache windows = new WindowCache(corrected(source), around, around)) {
          for (BandGroup group : groups) {
            tallies.addSpectra(group, windows, area);
          }
        }
      }
    }
  }

  private void addPieces(int g, TileReader reader, Rect area, Tallies tallies) throws IOException {
    reader.hold(groups.get(g));
    for (Rect bounds : tallies.measured(pieces(groups.get(g), false).of(area))) {
      try (Piece piece = new Piece(recipes, groups.get(g), reader, bounds, Pass.MEASURE, false)) {
        tallies.add(g, piece);
      }
    }
  }

  private void survey(RasterSource source, Rect tile, Statistics.Builder into) throws IOException {
    PatchSampling.survey(groups, source, tile, into);
    Hint.gather(source, known.get(0).bands(), tile, into);
  }

  /** For each recipe, a denoised tile in a raster that {@code blanks} makes. */
  List<Pipeline.Result> apply(ImageTraits output, BiFunction<ImageTraits, Rect, Raster> blanks)
      throws IOException {
    Rect tile = content.covering(whole);
    List<TileWriter> writers = recipes.stream().map(any -> writer(whole, output, blanks)).toList();
    boolean shared = recipes.size() > 1;
    try (TileReader reader = new TileReader(view, tile, widest(Pass.APPLY), Pass.APPLY)) {
      for (int g = 0; g < groups.size(); g++) {
        reader.hold(groups.get(g));
        for (Rect bounds : pieces(groups.get(g), shared).of(tile)) {
          try (Piece piece =
              new Piece(recipes, groups.get(g), reader, bounds, Pass.APPLY, shared)) {
            for (int r = 0; r < recipes.size(); r++) {
              piece.denoise(r, known.get(r), known.get(r).groups().get(g), writers.get(r));
            }
          }
        }
      }
      copyOtherBands(reader, tile, writers);
    }
    return IntStream.range(0, recipes.size())
        .mapToObj(r -> result(known.get(r), writers.get(r), () -> blanks.apply(output, whole)))
        .toList();
  }

  /** Whether every pixel is measured, and memory allows {@link #measureAndApply}. */
  boolean canKeepTransforms() {
    return sample.isEmpty()
        && groups.stream().allMatch(group -> pieces(group, false).canKeep(viewed.bounds()));
  }

  /**
   * The last measuring pass and applying, for one recipe and the whole image, in one transform.
   *
   * @param solver completes the parameters of some groups from their statistics
   */
  Pipeline.Result measureAndApply(
      BiFunction<ImageParameters, Statistics, ImageParameters> solver,
      ImageTraits output,
      BiFunction<ImageTraits, Rect, Raster> blanks)
      throws IOException {
    Rect all = viewed.bounds();
    TileWriter writer = writer(image.bounds(), output, blanks);
    List<BandGroup> measured = new ArrayList<>();
    Map<Integer, Map<String, SubbandParameters>> solutions = new HashMap<>();
    try (TileReader reader = new TileReader(view, all, recipes.get(0), Pass.APPLY)) {
      for (int g = 0; g < groups.size(); g++) {
        BandGroup group = groups.get(g);
        Tallies tallies = new Tallies();
        reader.hold(group);
        tallies.addSpectra(group, reader.windows(), all);
        List<Piece> open = new ArrayList<>();
        try {
          for (Rect bounds : pieces(group, false).of(all)) {
            open.add(new Piece(recipes, group, reader, bounds, Pass.APPLY, true));
            tallies.add(g, open.get(open.size() - 1));
          }
          ImageParameters solved =
              solver.apply(known.get(0).at(phase, List.of(group)), tallies.results().get(0));
          for (Piece piece : open) {
            piece.denoise(0, solved, solved.groups().get(0), writer);
          }
          measured.addAll(solved.groups());
          solutions.putAll(solved.solutions());
        } finally {
          open.forEach(Piece::close);
        }
      }
      copyOtherBands(reader, all, List.of(writer));
    }
    return result(
        known.get(0).solved(measured, solutions),
        writer,
        () -> blanks.apply(output, image.bounds()));
  }

  private TileWriter writer(
      Rect tile, ImageTraits output, BiFunction<ImageTraits, Rect, Raster> blanks) {
    ImageTraits written = content.view(output);
    return new TileWriter(
        written,
        blanks.apply(written, content.covering(tile)),
        new RemovalTally(viewed.bounds(), content.owned(tile), content.mosaic()));
  }

  private Pipeline.Result result(
      ImageParameters solved, TileWriter writer, Supplier<Raster> blank) {
    Removal removal = writer.removal();
    for (Map.Entry<Integer, Integer> count : view.outlierCounts().entrySet()) {
      removal =
          removal.merge(
              Removal.ofOutliers(content.mosaic() ? 0 : count.getKey(), count.getValue()));
    }
    return new Pipeline.Result(solved, content.restore(writer.raster(), blank), removal, List.of());
  }

  private void copyOtherBands(TileReader reader, Rect tile, List<TileWriter> writers)
      throws IOException {
    List<Integer> denoised = known.get(0).bands();
    for (int band = 0; band < viewed.bands(); band++) {
      for (int r = 0; r < writers.size() && !denoised.contains(band); r++) {
        writers.get(r).copy(reader.samples(band, tile), band, tile);
      }
    }
  }

  private ParsedRecipe widest(Pass pass) {
    return recipes.stream().max(Comparator.comparingInt(recipe -> recipe.halo(pass))).orElseThrow();
  }

  private PieceGrid pieces(BandGroup group, boolean keep) {
    int bands = group.bands().size();
    return new PieceGrid(widest(Pass.APPLY), viewed, bands, keep ? bands : 1);
  }

  /** The statistics of one tile. What several recipes need alike is gathered once. */
  private final class Tallies {
    /** What does not grow with the pixels that are counted. */
    private final Statistics.Builder unweighted = new Statistics.Builder();

    private final Statistics.Builder shared = new Statistics.Builder();

    /** For each kind of statistics, the first recipe that needs it. */
    private final Map<Object, Integer> leaders = new LinkedHashMap<>();

    private final List<Statistics.Builder> own = new ArrayList<>();

    Tallies() {
      for (int r = 0; r < recipes.size(); r++) {
        leaders.putIfAbsent(recipes.get(r).method().statisticsKey(), r);
        own.add(new Statistics.Builder());
      }
    }

    void addSpectra(BandGroup group, WindowCache windows, Rect tile) throws IOException {
      if (phase.measuresNoise()
          && recipes.stream().anyMatch(recipe -> recipe.noise().options().usesNetworks())) {
        windows.hold(group.firstBand(), group.lastBand());
        PatchSampling.spectra(group, windows, tile, viewed.bounds(), unweighted);
      }
    }

    /** What must be transformed of some pieces: less than all, if the recipes sample alike. */
    List<Rect> measured(List<Rect> pieces) {
      return pieces.stream()
          .flatMap(
              piece -> {
                List<List<Rect>> samples =
                    recipes.stream().map(recipe -> measured(recipe, piece)).distinct().toList();
                return samples.size() == 1 ? samples.get(0).stream() : Stream.of(piece);
              })
          .toList();
    }

    private List<Rect> measured(ParsedRecipe recipe, Rect piece) {
      boolean thins = sample.isEmpty() && recipe.samples() && known.get(0).doublings() == 0;
      return thins ? recipe.method().measured(piece, viewed.bounds()) : List.of(piece);
    }

    /** The parts of a piece that the r-th recipe counts. */
    private List<Coverage> parts(int r, Coverage piece) {
      return measured(recipes.get(r), piece.owned(0)).stream().map(piece::within).toList();
    }

    /** Counts each channel, unless no pixel carries noise in all the group's bands. */
    void add(int g, Piece piece) throws IOException {
      Coverage coverage = piece.commonCoverage();
      for (int k = 0; k < groups.get(g).channels().size() && !coverage.isEmpty(); k++) {
        try (Scratch passing = Scratch.open()) {
          List<Method.Analysis> analyses = piece.transform(k, passing).analyses();
          String scope = groups.get(g).scope(k);
          if (phase.measuresNoise()) {
            Tally detail = shared.within(scope).tally(SigmaEstimator.DETAIL);
            parts(0, coverage).forEach(part -> analyses.get(0).gatherDetail(part, detail));
            shared.flush();
          }
          for (int r : phase.measuresMethod() ? leaders.values() : List.<Integer>of()) {
            NoiseLevels noise = recipes.get(r).told(known.get(r).groups().get(g).channels().get(k));
            for (Coverage part : parts(r, coverage)) {
              analyses.get(r).gather(part, noise, own.get(r).within(scope));
            }
          }
        }
      }
    }

    /** A sample counts as its whole image would, in a pool and in rules that depend on the size. */
    private Statistics weighted(Statistics.Builder counts) {
      Statistics built = counts.build();
      return sample.map(taken -> built.times(taken.weight())).orElse(built);
    }

    List<Statistics> results() {
      Statistics common = unweighted.build().merge(weighted(shared));
      Map<Object, Statistics> byKey = new LinkedHashMap<>();
      leaders.forEach((key, r) -> byKey.put(key, common.merge(weighted(own.get(r)))));
      return recipes.stream()
          .map(recipe -> byKey.getOrDefault(recipe.method().statisticsKey(), common))
          .toList();
    }
  }
}
