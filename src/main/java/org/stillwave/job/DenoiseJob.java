package org.stillwave.job;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.stillwave.job.apply.SmallImage;
import org.stillwave.job.apply.StoreTasks;
import org.stillwave.job.apply.TileTask;
import org.stillwave.job.apply.WrittenParts;
import org.stillwave.job.image.Image;
import org.stillwave.job.image.Pooling;
import org.stillwave.job.image.Settings;
import org.stillwave.job.measure.Estimation;
import org.stillwave.job.measure.Series;
import org.stillwave.job.measure.Staging;
import org.stillwave.job.output.Destination;
import org.stillwave.job.plan.Plan;
import org.stillwave.job.plan.SavedParameters;
import org.stillwave.job.plan.Waves;
import org.stillwave.job.publish.Publishing;
import org.stillwave.job.run.JobRun;
import org.stillwave.storage.Input;

/**
 * Writes every output that is due, in five steps: plan, measure, solve, apply and publish. Each
 * {@code run.map} is one Spark stage over all the images of a wave, and each {@code run.reduce} one
 * with a {@code reduceByKey}. An image that fails drops out, and the others go on.
 *
 * @param destinations that of the results, and then any for residuals
 * @param saved parameters to apply in place of measuring
 * @param dryRun whether to stop once it is known what would be written
 */
public record DenoiseJob(
    Settings settings,
    List<Destination> destinations,
    Pooling pooling,
    Optional<SavedParameters> saved,
    boolean dryRun) {
  /** A job that measures each image by itself, and writes only its result. */
  public DenoiseJob(Settings settings, Destination destination) {
    this(settings, List.of(destination), Pooling.IMAGE, Optional.empty(), false);
  }

  public void run(JobRun run, List<Input> inputs) throws IOException {
    // 1. Plan: read the headers, leave out what is current, lay out the tiles.
    Plan plan = new Plan(run, settings, destinations);
    List<Image> surveyed = plan.survey(inputs, pooling, saved);
    List<Image> due = pooling == Pooling.COLLECTION ? pooled(run, plan, surveyed) : surveyed;
    if (dryRun) {
      due.forEach(plan::announce);
      return;
    }
    for (List<Image> wave : Waves.of(run.cluster(), due, plan::isForOneTask)) {
      List<Image> ready = Series.shareNoise(run, Staging.stage(run, wave), pooling);
      if (plan.isForOneTask(wave.get(0))) {
        // 2 to 5 in one task.
        run.map("process small images", SmallImage.of(run, plan, ready), SmallImage::run)
            .forEach(done -> plan.published(done.value().image(), done.value().bytes()));
      } else {
        denoiseByTile(run, plan, ready);
      }
      run.workspace().endWave();
    }
  }

  private static void denoiseByTile(JobRun run, Plan plan, List<Image> wave) throws IOException {
    // 2. Measure each tile, and 3. solve where the last statistics of a page are merged.
    Estimation estimation = new Estimation(run, wave);
    while (estimation.needsPass()) {
      estimation.take(run.reduce(estimation.stage(), estimation.tiles(), Estimation::measure));
    }
    StoreTasks stores = new StoreTasks(run, plan, estimation.images());
    List<Image> images = estimation.images().stream().filter(run::isGoing).toList();

    // 4. Apply: read, denoise, encode and write each tile.
    var tiles = run.map("apply", TileTask.of(run, plan, images), TileTask::run);
    WrittenParts parts = WrittenParts.withOverviews(run, tiles);
    stores.complete(parts);

    // 5. Publish: join each output's parts, and make it visible.
    var outputs =
        run.map("assemble", Publishing.of(run, plan, images, parts), Publishing::assemble);
    stores.commit();
    Publishing.finish(run, plan, outputs);
  }

  /** Gives all images the parameters of their pool, and leaves out those that are current. */
  private List<Image> pooled(JobRun run, Plan plan, List<Image> all) throws IOException {
    // An earlier pool went without its damaged images. Only reading them shows that this one must.
    List<Image> unproven = all.stream().filter(image -> !plan.wasRead(image)).toList();
    if (unproven.size() < all.size()) {
      Staging.readThrough(run, unproven);
    }
    List<Image> images = all.stream().filter(run::isGoing).toList();
    plan.pool(images);
    if (dryRun || images.stream().allMatch(image -> plan.due(image).isEmpty())) {
      return plan.skipCurrent(images);
    }
    List<Image> measured = Estimation.of(run, Staging.stage(run, images), pooling);
    run.workspace().keepWave();
    plan.pool(measured);
    return plan.skipCurrent(measured);
  }
}
