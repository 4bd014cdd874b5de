package org.stillwave.sweep;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.stillwave.job.CompareJob;
import org.stillwave.job.image.HeldPixels;
import org.stillwave.job.image.PageJob;
import org.stillwave.job.image.Settings.AddedNoise;
import org.stillwave.job.image.TaskScope;
import org.stillwave.pipeline.ParsedRecipe;
import org.stillwave.pipeline.Pipeline;
import org.stillwave.raster.ImageTraits;
import org.stillwave.raster.RasterSource;
import org.stillwave.raster.Rect;

/**
 * One noisy page, as tasks know it.
 *
 * @param noise what is added to the page, which is then its own reference
 */
record Trial(PageJob page, Optional<PageJob> reference, AddedNoise noise) {
  /** How far beyond a recipe's halo SSIM and the noise probe may read. */
  private static final int MARGIN = 96;

  /** Tells the trials of a run apart. */
  record TrialId(PageJob.PageId page, AddedNoise noise) {}

  /** The pixels around one tile, each read once. */
  record TrialPixels(RasterSource noisy, Optional<RasterSource> truth) {}

  TrialId key() {
    return new TrialId(page.key(), noise);
  }

  /** The noisy page. Noise is added in the output's type, as {@code add-noise} adds it. */
  ImageTraits traits() {
    return noise.isNone() ? page.traits() : page.outputTraits();
  }

  /** A recipe as {@code denoise} would use it. The file knows nothing of noise that is added. */
  ParsedRecipe informed(ParsedRecipe recipe) {
    return noise.isNone() ? page.informed(recipe) : recipe;
  }

  /** Opens the page for work on a tile by these recipes. */
  TrialPixels open(TaskScope scope, Rect tile, List<ParsedRecipe> recipes) throws IOException {
    Rect around = tile.grow(halo(recipes) + MARGIN);
    RasterSource own = HeldPixels.of(scope.pixels(page), around);
    if (!noise.isNone()) {
      return new TrialPixels(
          new HeldPixels(
              traits(), around, area -> noise.applyTo(own, page.index(), area, traits())),
          Optional.of(own));
    }
    return new TrialPixels(
        own,
        reference.isEmpty()
            ? Optional.empty()
            : Optional.of(
                HeldPixels.of(scope.pixels(reference.get()), tile.grow(TileScoring.SSIM_REACH))));
  }

  int halo(List<ParsedRecipe> recipes) {
    return recipes.stream()
        .mapToInt(recipe -> new Pipeline(recipe, traits()).halo())
        .max()
        .orElse(0);
  }

  void requireUnchanged(TaskScope scope) throws IOException {
    scope.requireUnchanged(page.input());
    if (reference.isPresent()) {
      CompareJob.requireUnchangedReference(scope, reference.get().input());
    }
  }
}
