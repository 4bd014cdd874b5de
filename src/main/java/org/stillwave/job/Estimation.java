package org.stillwave.job;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.stillwave.denoise.Parameters;
import org.stillwave.denoise.Pipeline;
import org.stillwave.denoise.Recipe;
import org.stillwave.raster.ImageTraits;
import org.stillwave.raster.Rect;
import org.stillwave.stats.Statistics;
import org.stillwave.storage.Input;

/**
 * Measure and solve. Tiles give statistics, which are merged within a task and then by a tree, and
 * whichever executor holds the last of a group's tiles solves for its parameters. That repeats for
 * as many passes as the recipe needs.
 */
public final class Estimation {
  /** A task sends statistics of a fixed size, so it should measure this much for each. */
  private static final long SAMPLES_PER_TASK = 1 << 26;

  /** Pages that share parameters: one page, or a pool. */
  record Group(int id, Recipe recipe, ImageTraits traits, long tiles, Parameters parameters) {
    Group with(Parameters solved) {
      return new Group(id, recipe, traits, tiles, solved);
    }
  }

  record Tile(Group group, PageJob page, Rect area) {}

  /**
   * What some tiles of a group gave.
   *
   * @param statistics null once the group is solved or any tile has failed
   * @param attempts the time and failures of the inputs
   */
  record Partial(
      Group group, long tiles, @Nullable Statistics statistics, List<Attempt<Boolean>> attempts)
      implements Cluster.Mergeable<Partial> {
    @Override
    public int key() {
      return group.id;
    }

    @Override
    public Partial merge(Partial other) {
      Statistics both =
          statistics == null || other.statistics == null
              ? null
              : statistics.merge(other.statistics);
      List<Attempt<Boolean>> all =
          Stream.concat(attempts.stream(), other.attempts.stream()).toList();
      return new Partial(group, tiles + other.tiles, both, all).solvedIfWhole();
    }

    Partial solvedIfWhole() {
      if (statistics == null || tiles < group.tiles) {
        return this;
      }
      Pipeline pipeline = new Pipeline(group.recipe, group.traits);
      return new Partial(
          group.with(pipeline.solve(group.parameters, statistics)), tiles, null, attempts);
    }
  }

  private final Run run;
  private final List<Group> groups = new ArrayList<>();
  private final List<List<PageJob>> members = new ArrayList<>();
  private final Map<Integer, Input> inputs = new HashMap<>();
  private int passes;

  private Estimation(Run run, List<Image> images, Pool pool) {
    this.run = run;
    Map<Object, List<PageJob>> grouped = new LinkedHashMap<>();
    for (Image image : images) {
      inputs.put(image.input().id(), image.input());
      for (PageJob page : image.pages()) {
        boolean pooled = pool == Pool.COLLECTION && page.traits().continuousTone();
        Object key = pooled ? Pool.Kind.of(page.traits()) : page.key();
        if (page.parameters() == null) {
          grouped.computeIfAbsent(key, absent -> new ArrayList<>()).add(page);
        }
      }
    }
    for (List<PageJob> pages : grouped.values()) {
      PageJob first = pages.get(0);
      long tiles = pages.stream().mapToLong(page -> page.tiles().count()).sum();
      Recipe recipe = first.settings().recipe();
      groups.add(new Group(groups.size(), recipe, first.traits(), tiles, first.pipeline().start()));
      members.add(pages);
    }
  }

  /** The images that did not fail, with parameters for every page. They must have been staged. */
  public static List<Image> estimate(Run run, List<Image> images, Pool pool) {
    Estimation estimation = new Estimation(run, images, pool);
    for (List<Tile> tiles = estimation.pending(); !tiles.isEmpty(); tiles = estimation.pending()) {
      estimation.pass(tiles);
      // What was measured of a failed image must not colour the pool, so the pool starts again.
      if (pool == Pool.COLLECTION && !images.stream().allMatch(run::isGoing)) {
        return estimate(run, images.stream().filter(run::isGoing).toList(), pool);
      }
    }
    return estimation.results(images);
  }

  private List<Tile> pending() {
    List<Tile> tiles = new ArrayList<>();
    for (Group group : groups) {
      for (PageJob page : members.get(group.id)) {
        if (!group.parameters.complete() && run.isGoing(page)) {
          page.tiles().tiles().forEach(area -> tiles.add(new Tile(group, page, area)));
        }
      }
    }
    return tiles;
  }

  private void pass(List<Tile> tiles) {
    String stage = ++passes == 1 ? "measure" : "measure, pass " + passes;
    Capacity capacity = run.cluster().capacity();
    long samples = tiles.stream().mapToLong(tile -> tile.page.samples(tile.area)).sum();
    long rounds = Math.max(1, samples / SAMPLES_PER_TASK / capacity.slots());
    int tasks = (int) Math.min(capacity.tasks(), rounds * capacity.slots());
    List<List<Tile>> batches = Batches.balanced(tiles, tile -> tile.page.samples(tile.area), tasks);

    int[] tasksOfGroup = new int[groups.size()];
    for (List<Tile> batch : batches) {
      batch.stream().mapToInt(tile -> tile.group.id).distinct().forEach(id -> tasksOfGroup[id]++);
    }
    int widest = Arrays.stream(tasksOfGroup).max().orElse(0);
    for (Partial whole : run.cluster().reduce(stage, batches, Estimation::measure, widest)) {
      groups.set(whole.group.id, whole.group);
      whole.attempts.forEach(
          attempt -> run.note(Objects.requireNonNull(inputs.get(attempt.input())), attempt));
    }
  }

  private static List<Partial> measure(TaskScope scope, List<Tile> tiles) throws IOException {
    Map<Integer, Partial> partials = new LinkedHashMap<>();
    for (Tile tile : tiles) {
      Attempt<Statistics> attempt =
          Attempt.of(scope, tile.page.input(), () -> measure(scope, tile));
      Partial partial = new Partial(tile.group, 1, attempt.value(), List.of(attempt.summary()));
      partials.merge(tile.group.id, partial.solvedIfWhole(), Partial::merge);
    }
    return List.copyOf(partials.values());
  }

  private static Statistics measure(TaskScope scope, Tile tile) throws IOException {
    Statistics statistics =
        tile.page.pipeline().measure(tile.group.parameters, scope.pixels(tile.page), tile.area);
    scope.requireUnchanged(tile.page.input());
    return statistics;
  }

  private List<Image> results(List<Image> images) {
    Map<PageJob.Key, Parameters> solved = new HashMap<>();
    for (Group group : groups) {
      members.get(group.id).forEach(page -> solved.put(page.key(), group.parameters));
    }
    return images.stream()
        .filter(run::isGoing)
        .map(image -> image.map(page -> withParameters(page, solved.get(page.key()))))
        .toList();
  }

  private static PageJob withParameters(PageJob page, @Nullable Parameters solved) {
    return solved == null ? page : page.withParameters(solved);
  }
}
