package org.stillwave.job;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.stillwave.job.Run.Done;
import org.stillwave.raster.ImageTraits;
import org.stillwave.raster.RasterSource;
import org.stillwave.raster.Rect;
import org.stillwave.stats.Similarity;
import org.stillwave.storage.Input;

/**
 * Scores an image against a reference, over all pages and bands.
 *
 * @param peak the range of values for PSNR and SSIM; by default that of an integer reference's
 *     type, or of a floating-point reference's values
 */
public record CompareJob(Settings settings, @Nullable Double peak) {
  /** The scores, and the peak that they were taken with. */
  public record Scores(Similarity similarity, double peak) {}

  /**
   * One tile of both images.
   *
   * @param input the one of the two that a failure is put down to
   */
  record Tile(Input input, PageJob reference, PageJob image, Rect area, double peak)
      implements InputWork {}

  /** The scores, unless an input has been reported as failed. */
  public Optional<Scores> run(Run run, Input reference, Input image) throws IOException {
    List<Image> pair = Survey.images(run, List.of(reference, image), settings);
    if (pair.size() == 2 && !shape(pair.get(0)).equals(shape(pair.get(1)))) {
      run.fail(
          image,
          "it is %s but the reference is %s; compare images of the same size and bands"
              .formatted(shape(pair.get(1)), shape(pair.get(0))));
      return Optional.empty();
    }
    pair = pair.size() == 2 ? Staging.stage(run, Tiling.layOut(run, pair)) : List.of();
    if (pair.size() < 2) {
      return Optional.empty();
    }
    double range = peak != null ? peak : defaultPeak(run, pair.get(0));
    if (!run.isGoing(pair.get(0))) {
      return Optional.empty();
    }
    List<List<Tile>> tiles = tiles(run, pair.get(0), pair.get(1), range);
    return run.attempt("compare", tiles, CompareJob::compare).stream()
        .map(Done::value)
        .reduce(Similarity::merge)
        .map(similarity -> new Scores(similarity, range));
  }

  private static String shape(Image image) {
    List<String> pages =
        image.pages().stream()
            .map(PageJob::traits)
            .map(page -> page.width() + "x" + page.height() + "x" + Similarity.bands(page).length)
            .toList();
    boolean alike = pages.size() > 1 && pages.stream().distinct().count() == 1;
    return alike ? pages.size() + " pages of " + pages.get(0) : String.join(" and ", pages);
  }

  private static double defaultPeak(Run run, Image reference) {
    ImageTraits traits = reference.pages().get(0).traits();
    if (!traits.type().isFloat()) {
      return traits.max() - traits.min();
    }
    return run
        .attempt("find the range", tiles(run, reference, reference, 0), CompareJob::range)
        .stream()
        .map(Done::value)
        .reduce(Similarity.Range.EMPTY, Similarity.Range::merge)
        .peak();
  }

  private static List<List<Tile>> tiles(Run run, Image reference, Image image, double peak) {
    List<Tile> tiles = new ArrayList<>();
    for (PageJob page : reference.pages()) {
      PageJob other = image.pages().get(page.index());
      for (Rect area : (page.tile() <= other.tile() ? page : other).tiles().tiles()) {
        tiles.add(new Tile(image.input(), page, other, area, peak));
      }
    }
    return Batches.balanced(
        tiles, tile -> tile.reference.samples(tile.area), run.cluster().capacity().tasks());
  }

  private static Similarity.Range range(TaskScope scope, Tile tile) throws IOException {
    return Similarity.Range.of(scope.pixels(tile.reference), tile.area);
  }

  private static Similarity compare(TaskScope scope, Tile tile) throws IOException {
    RasterSource reference = scope.pixels(tile.reference);
    Similarity similarity =
        Similarity.of(reference, scope.pixels(tile.image), tile.area, tile.peak);
    scope.requireUnchanged(tile.image.input());
    try {
      scope.requireUnchanged(tile.reference.input());
    } catch (ImageFault changed) {
      throw new ImageFault(
          "the reference " + tile.reference.input().location() + ": " + changed.getMessage());
    }
    return similarity;
  }
}
