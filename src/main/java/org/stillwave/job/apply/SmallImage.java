package org.stillwave.job.apply;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.stillwave.format.ImageFile;
import org.stillwave.format.Page;
import org.stillwave.job.image.Image;
import org.stillwave.job.image.InputWork;
import org.stillwave.job.image.PageJob;
import org.stillwave.job.image.TaskScope;
import org.stillwave.job.output.OutputPage;
import org.stillwave.job.output.SingleFileFormat;
import org.stillwave.job.output.SingleFileFormat.WholePage;
import org.stillwave.job.output.Target;
import org.stillwave.job.plan.Plan;
import org.stillwave.job.run.JobRun;
import org.stillwave.pipeline.ImageParameters;
import org.stillwave.pipeline.Pipeline;
import org.stillwave.raster.RasterLender;
import org.stillwave.raster.RasterSource;
import org.stillwave.raster.Rect;
import org.stillwave.storage.Input;
import org.stillwave.storage.Location;

/**
 * An image that fits one tile. It goes through every step in one task, with many others.
 *
 * @param targets single files
 * @param work for each target, a temporary folder on its file system
 */
public record SmallImage(Image image, List<Target> targets, List<Location> work)
    implements InputWork {
  /**
   * The image with its parameters and what was removed.
   *
   * @param bytes the size of the first output
   */
  public record Written(Image image, long bytes) {}

  /** What a task does with an image. */
  public static Written run(TaskScope scope, SmallImage small) throws IOException {
    scope.expectWhole(small.input());
    List<PageJob> done = new ArrayList<>();
    Map<Target, List<WholePage>> outputs = new HashMap<>();
    try (RasterLender lender = new RasterLender();
        ImageFile file = scope.openImage(small.input())) {
      for (PageJob job : small.image.pages()) {
        Page page = job.header().neighbours().stack(file.pages(), job.index());
        RasterSource input = RasterSource.of(job.traits(), page.read(job.traits().bounds()));
        Pipeline.Result result = measureAndDenoise(job, input, lender);
        done.add(job.withParameters(result.parameters()).withRemoval(result.removal()));
        for (Target target : small.targets) {
          OutputPage output =
              new OutputPage(
                  target,
                  done.get(job.index()),
                  small.work.get(small.targets.indexOf(target)),
                  file.pages().size() > 1);
          RasterSource pixels =
              RasterSource.of(
                  output.traits(), target.product().pixels(job, input, result.raster()));
          outputs
              .computeIfAbsent(target, absent -> new ArrayList<>())
              .add(new WholePage(output, pixels, target.product().metadata(page.metadata())));
        }
      }
      List<Long> sizes = new ArrayList<>();
      for (Target target : small.targets) {
        sizes.add(
            ((SingleFileFormat) target.format())
                .publishWhole(
                    scope,
                    target,
                    Objects.requireNonNull(outputs.get(target)),
                    small.work.get(sizes.size())));
      }
      return new Written(new Image(small.input(), done), sizes.get(0));
    }
  }

  private static Pipeline.Result measureAndDenoise(
      PageJob page, RasterSource input, RasterLender lender) throws IOException {
    Rect all = page.traits().bounds();
    if (page.parameters().filter(ImageParameters::complete).isPresent()) {
      return TileTask.denoise(page, input, all, lender);
    }
    ImageParameters start = page.soFar();
    return start.complete() || !page.offered().isEmpty()
        ? TileTask.denoise(
            page.withParameters(page.pipeline().adapt(page.offered(), start, input)),
            input,
            all,
            lender)
        : page.pipeline().run(start, input, page.resultTraits(), false);
  }

  /** Some small images, by task. */
  public static List<List<SmallImage>> of(JobRun run, Plan plan, List<Image> images)
      throws IOException {
    List<SmallImage> all = new ArrayList<>();
    for (Image image : images) {
      List<Target> targets = plan.due(image);
      List<Location> work = new ArrayList<>();
      for (Target target : targets) {
        work.add(run.workspace().work(target.destination().folder()));
      }
      all.add(new SmallImage(image, targets, work));
    }
    return run.tasks(all, small -> small.image.weight());
  }

  @Override
  public Input input() {
    return image.input();
  }
}
