package org.stillwave.sweep;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.stillwave.job.cluster.Batches;
import org.stillwave.pipeline.ImageParameters;
import org.stillwave.pipeline.ParsedRecipe;
import org.stillwave.pipeline.Pipeline;
import org.stillwave.pipeline.RecipeBatch;
import org.stillwave.raster.RasterSource;
import org.stillwave.raster.Rect;
import org.stillwave.stats.Statistics;

/**
 * Recipes that go over a trial together, sharing each tile that is read.
 *
 * @param parameters one for each recipe; none if a task is to find them by itself
 */
record RecipeGroup(
    int id, Trial trial, List<ParsedRecipe> recipes, List<ImageParameters> parameters) {
  /** A task holds statistics for every band of every recipe of its group. */
  private static final int MOST_BANDS = 192;

  private static final int MOST_RECIPES = 64;
  private static final int TASKS_PER_SLOT = 4;

  RecipeGroup {
    recipes = recipes.stream().map(trial::informed).toList();
  }

  /**
   * Partitions recipes into groups, as indices. Groups are as large as memory allows, unless there
   * are too few tiles to keep the cluster busy; those that share a transform are parted last.
   *
   * @param tiles how many there are in all the trials that run at once
   */
  static List<List<Integer>> partition(
      List<ParsedRecipe> recipes, int bands, long tiles, int slots) {
    long most = Math.max(1, Math.min(MOST_RECIPES, MOST_BANDS / bands));
    long work = recipes.size() * tiles;
    long largestShare = Math.min(most, -Math.floorDiv(-work, slots));
    List<List<Integer>> sharing = new ArrayList<>();
    for (List<Integer> sameTransform : RecipeBatch.families(recipes)) {
      long parts = -Math.floorDiv(-sameTransform.size(), largestShare);
      sharing.addAll(
          Batches.upTo(-Math.floorDiv(-sameTransform.size(), parts), sameTransform, index -> 1));
    }
    long largestGroup = slots == 1 ? most : Math.min(most, work / TASKS_PER_SLOT / slots);
    return Batches.upTo(largestGroup, sharing, List::size).stream()
        .map(group -> group.stream().flatMap(List::stream).toList())
        .toList();
  }

  RecipeBatch batch() {
    return new RecipeBatch(recipes, trial.traits());
  }

  /** This before any pixel is read. */
  RecipeGroup started() {
    return with(
        batch().pipelines().stream()
            .map(one -> one.start(trial.page().header().thematicBands()))
            .toList());
  }

  RecipeGroup with(List<ImageParameters> known) {
    return new RecipeGroup(id, trial, recipes, known);
  }

  boolean isComplete() {
    return !parameters.isEmpty() && parameters.stream().allMatch(ImageParameters::complete);
  }

  /** This after a pass over the whole page that gave those statistics. */
  RecipeGroup solved(List<Statistics> statistics) {
    List<Pipeline> pipelines = batch().pipelines();
    List<ImageParameters> next = new ArrayList<>();
    for (int i = 0; i < recipes.size(); i++) {
      ImageParameters known = parameters.get(i);
      next.add(known.complete() ? known : pipelines.get(i).solve(known, statistics.get(i)));
    }
    return with(next);
  }

  /** This with complete parameters, measured on one tile if they are not known. */
  RecipeGroup completedOn(RasterSource source, Rect tile) throws IOException {
    RecipeGroup group = parameters.isEmpty() ? started() : this;
    while (!group.isComplete()) {
      group = group.solved(group.batch().measure(group.parameters, source, tile));
    }
    return group;
  }

  /** The measure of work that tasks are balanced by. */
  long weight(Rect area) {
    return trial.page().samples(area) * recipes.size();
  }
}
