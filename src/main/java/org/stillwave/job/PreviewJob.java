package org.stillwave.job;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.stillwave.format.Access;
import org.stillwave.format.ImageFile;
import org.stillwave.format.Page;
import org.stillwave.format.Sidecars;
import org.stillwave.format.open.ImageFormats;
import org.stillwave.job.cluster.Batches;
import org.stillwave.job.image.Crop;
import org.stillwave.job.image.Image;
import org.stillwave.job.image.ImageFault;
import org.stillwave.job.image.InputWork;
import org.stillwave.job.image.PageJob;
import org.stillwave.job.image.Pooling;
import org.stillwave.job.image.Settings;
import org.stillwave.job.image.TaskScope;
import org.stillwave.job.measure.Series;
import org.stillwave.job.plan.Headers;
import org.stillwave.job.plan.Tiling;
import org.stillwave.job.run.JobRun;
import org.stillwave.job.run.JobRun.Done;
import org.stillwave.pipeline.Pipeline;
import org.stillwave.pipeline.RiskCurve;
import org.stillwave.raster.RasterSource;
import org.stillwave.raster.Rect;
import org.stillwave.storage.Entry;
import org.stillwave.storage.Input;
import org.stillwave.storage.Location;

/**
 * Crops a few inputs and their outputs after a run, for its report.
 *
 * @param saved whether the run applied saved parameters
 */
public record PreviewJob(Settings settings, Pooling pooling, boolean saved) {
  /** All crops together have about this many pixels, within the sides below. */
  private static final int PIXELS = 12 * 256 * 256;

  private static final int LARGEST_SIDE = 512;

  /** An input, and the output that it has. */
  public record Pair(Input input, Location output) {}

  record CropRequest(PageJob page, Location output, int side, boolean measure)
      implements InputWork {
    @Override
    public Input input() {
      return page.input();
    }
  }

  /**
   * One window of a page, as PNGs in base 64.
   *
   * @param residualReach the difference that is black or white in the residual
   * @param noise what was found, if the page was measured again; else empty
   * @param curves likewise
   */
  public record Preview(
      PageJob.PageId page,
      Rect area,
      Crop.Contrast contrast,
      String before,
      String after,
      String residual,
      double residualReach,
      String noise,
      List<RiskCurve> curves) {}

  /** The first page of each image that is not merely copied. */
  public List<Preview> run(JobRun run, List<Pair> pairs) {
    Map<Input, Location> outputs = new HashMap<>();
    pairs.forEach(pair -> outputs.put(pair.input, pair.output));
    int side = (int) Math.min(LARGEST_SIDE, Math.sqrt((double) PIXELS / pairs.size()));
    List<CropRequest> work = new ArrayList<>();
    List<Image> images =
        Tiling.layOut(run, Headers.images(run, pairs.stream().map(Pair::input).toList(), settings));
    for (Image image : images.stream().flatMap(one -> asMeasured(run, one).stream()).toList()) {
      Location output = Objects.requireNonNull(outputs.get(image.input()));
      image.pages().stream()
          .filter(page -> page.traits().continuousTone())
          .findFirst()
          .ifPresent(page -> work.add(new CropRequest(page, output, side, measuresAgain(image))));
    }
    return run.map("crop", Batches.singly(work), PreviewJob::preview).stream()
        .map(Done::value)
        .toList();
  }

  /** A small image that was measured by itself is measured again, for its SURE curves. */
  private boolean measuresAgain(Image image) {
    return pooling != Pooling.COLLECTION && !saved && image.isSmall();
  }

  /** The image with the noise that its pages shared, if that is needed; none if it fails. */
  private List<Image> asMeasured(JobRun run, Image image) {
    return measuresAgain(image) ? Series.shareNoise(run, List.of(image), pooling) : List.of(image);
  }

  private static Preview preview(TaskScope scope, CropRequest work) throws IOException {
    PageJob page = work.page;
    Entry file =
        scope
            .storage()
            .at(work.output)
            .find(work.output)
            .orElseThrow(() -> new ImageFault("its output has been removed"));
    Rect area;
    Crop after;
    try (ImageFile output = ImageFormats.open(scope.open(file), Sidecars.NONE)) {
      Page written = output.pages().get(page.index());
      area = Crop.choose(written, written.access() == Access.WINDOWS, work.side);
      after = Crop.of(written, area);
    }
    RasterSource input = scope.pixels(page);
    Crop before = Crop.of(TaskScope.withTraits(input, page.ownTraits()), area);
    Pipeline.Result measured =
        work.measure ? page.pipeline().run(page.soFar(), input, page.resultTraits(), true) : null;
    scope.requireUnchanged(page.input());
    Crop residual = before.minus(after);
    Crop.Contrast contrast = before.contrast(page.ownTraits());
    Crop.Contrast aboutZero = residual.contrastAboutZero();
    return new Preview(
        page.key(),
        area,
        contrast,
        before.png(contrast),
        after.png(contrast),
        residual.png(aboutZero),
        aboutZero.highs().get(0),
        measured == null ? "" : measured.parameters().describe(),
        measured == null ? List.of() : measured.curves());
  }
}
