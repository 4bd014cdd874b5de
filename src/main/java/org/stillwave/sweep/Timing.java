package org.stillwave.sweep;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.stillwave.job.cluster.Batches;
import org.stillwave.job.image.Crop;
import org.stillwave.job.image.InputWork;
import org.stillwave.job.image.PageJob;
import org.stillwave.job.image.TaskScope;
import org.stillwave.job.run.JobRun;
import org.stillwave.job.run.JobRun.Done;
import org.stillwave.pipeline.ImageParameters;
import org.stillwave.pipeline.ParsedRecipe;
import org.stillwave.pipeline.Pipeline;
import org.stillwave.raster.RasterSource;
import org.stillwave.raster.Rect;
import org.stillwave.stats.Statistics;
import org.stillwave.storage.Input;

/**
 * Times each recipe alone, on a window of one image. In the sweep itself recipes share their work,
 * so its clock cannot tell what one of them would cost {@code denoise}.
 */
final class Timing {
  private static final int SMALLEST = 256;
  private static final int LARGEST = 1024;

  /**
   * Beyond the smallest window, timing may take about this share of the samples that are scored.
   */
  private static final double SHARE = 1.0 / 64;

  /** The first round may be spent compiling the recipes. */
  private static final int ROUNDS = 2;

  /** Options whose values change only a number in a formula, and so not the time. */
  private static final List<String> FREE =
      List.of("strength", "sigma", "looks", "keep", "keep-whole", "fdr", "alpha", "upper-ratio");

  record Costs(List<Cost> recipes) {}

  record TimedRecipes(Trial trial, List<ParsedRecipe> recipes, int side) implements InputWork {
    @Override
    public Input input() {
      return trial.page().input();
    }
  }

  private Timing() {}

  /**
   * The cost of each recipe; none if the trial fails.
   *
   * @param scored how many samples each recipe was scored on
   */
  static List<Cost> of(JobRun run, Trial trial, List<ParsedRecipe> recipes, long scored) {
    int affordable = (int) Math.sqrt(SHARE * scored / trial.traits().bands());
    int side =
        Math.min(
            Math.max(SMALLEST, Math.min(LARGEST, affordable)),
            Math.max(SMALLEST, trial.page().tile()));
    Map<Map<String, String>, ParsedRecipe> kinds = new LinkedHashMap<>();
    recipes.forEach(recipe -> kinds.putIfAbsent(kind(recipe), recipe));
    int perTask = -Math.floorDiv(-kinds.size(), run.cluster().capacity().slots());
    List<TimedRecipes> work =
        Batches.upTo(perTask, List.copyOf(kinds.values()), recipe -> 1).stream()
            .map(some -> new TimedRecipes(trial, some, side))
            .toList();
    Map<Map<String, String>, Cost> costs = new HashMap<>();
    for (Done<TimedRecipes, Costs> done :
        run.map("time recipes", Batches.singly(work), Timing::time)) {
      for (int i = 0; i < done.work().recipes.size(); i++) {
        costs.put(kind(done.work().recipes.get(i)), done.value().recipes.get(i));
      }
    }
    return recipes.stream().flatMap(recipe -> Stream.ofNullable(costs.get(kind(recipe)))).toList();
  }

  /** What recipes of the same cost have in common. */
  private static Map<String, String> kind(ParsedRecipe recipe) {
    Map<String, String> options = new HashMap<>(recipe.options());
    FREE.forEach(key -> options.replace(key, ""));
    return options;
  }

  private static Costs time(TaskScope scope, TimedRecipes work) throws IOException {
    Trial trial = work.trial;
    Rect window = Crop.choose(scope.pixels(trial.page()), trial.page().isReadByWindow(), work.side);
    RasterSource noisy = trial.open(scope, window, work.recipes).noisy();
    Cost[] least = new Cost[work.recipes.size()];
    for (int round = 0; round < ROUNDS; round++) {
      for (int i = 0; i < least.length; i++) {
        Cost cost =
            time(
                new Pipeline(trial.informed(work.recipes.get(i)).unsampled(), trial.traits()),
                noisy,
                window,
                trial.page());
        least[i] = round == 0 ? cost : cost.least(least[i]);
      }
    }
    return new Costs(List.of(least));
  }

  private static Cost time(Pipeline pipeline, RasterSource noisy, Rect window, PageJob page)
      throws IOException {
    long start = clock();
    long solving = 0;
    ImageParameters parameters = pipeline.start();
    while (!parameters.complete()) {
      Statistics statistics = pipeline.measure(parameters, noisy, window);
      long measured = clock();
      parameters = pipeline.solve(parameters, statistics);
      solving += clock() - measured;
    }
    pipeline.apply(parameters, noisy, window, page.outputTraits());
    return new Cost(
        Math.max(1, clock() - start - solving) / 1e9 / page.samples(window), solving / 1e9);
  }

  /** Processor time, where the JVM has it, since other tasks share the machine. */
  private static long clock() {
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    return threads.isCurrentThreadCpuTimeSupported() && threads.isThreadCpuTimeEnabled()
        ? threads.getCurrentThreadCpuTime()
        : System.nanoTime();
  }
}
