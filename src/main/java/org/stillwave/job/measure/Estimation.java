package org.stillwave.job.measure;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.stillwave.content.Content;
import org.stillwave.job.cluster.Batches;
import org.stillwave.job.cluster.Capacity;
import org.stillwave.job.image.Image;
import org.stillwave.job.image.PageJob;
import org.stillwave.job.image.PageJob.PageId;
import org.stillwave.job.image.Pooling;
import org.stillwave.job.image.TaskScope;
import org.stillwave.job.run.JobRun;
import org.stillwave.job.run.KeyedWork;
import org.stillwave.job.run.Mergeable;
import org.stillwave.pipeline.ImageParameters;
import org.stillwave.pipeline.Pipeline;
import org.stillwave.pipeline.RiskCurve;
import org.stillwave.raster.Rect;
import org.stillwave.stats.Statistics;
import org.stillwave.storage.Input;

/**
 * Measure and solve. Tiles give statistics, which are merged within a task and then by a tree, and
 * whichever executor holds the last of a group's tiles solves for its parameters. That repeats for
 * as many passes as the recipe needs. The images must have been staged.
 */
public final class Estimation {
  /** A task sends statistics of a fixed size, so it should measure this much for each. */
  private static final long SAMPLES_PER_TASK = 1 << 26;

  /** What is to be found. */
  enum Goal {
    /** Each page's own parameters. */
    PARAMETERS,
    /** Only each page's content, by which it finds its pool. */
    CONTENT,
    /** The parameters of each pool. */
    POOLED_PARAMETERS
  }

  /**
   * Pages that share parameters: one page, or a pool.
   *
   * @param first any of the pages
   * @param curves empty until the last solve, and unless they are wanted
   */
  record Group(
      int id,
      Goal goal,
      PageJob first,
      long tiles,
      ImageParameters parameters,
      boolean wantsCurves,
      List<RiskCurve> curves) {
    Group solved(Statistics merged) {
      Pipeline pipeline = first.pipeline();
      if (findsOnlyContent()) {
        Content content = pipeline.content(parameters, merged);
        return with(
            goal == Goal.CONTENT
                ? pipeline.start(content)
                : pipeline.adapt(first.offered(), content),
            curves);
      }
      ImageParameters next = pipeline.solve(parameters, merged);
      return with(
          next, wantsCurves && next.complete() ? pipeline.riskCurves(parameters, merged) : curves);
    }

    boolean findsOnlyContent() {
      return goal == Goal.CONTENT || !first.offered().isEmpty();
    }

    private Group with(ImageParameters next, List<RiskCurve> nextCurves) {
      return new Group(id, goal, first, tiles, next, wantsCurves, nextCurves);
    }

    /** The group's parameters, in a pool with the fill of one member. */
    ImageParameters parametersOf(PageJob member) {
      return goal == Goal.POOLED_PARAMETERS
          ? parameters.withContent(member.knownParameters().content())
          : parameters;
    }
  }

  /** One tile to measure. */
  public record MeasuredTile(Group group, PageJob page, Rect area) implements KeyedWork {
    @Override
    public Input input() {
      return page.input();
    }

    @Override
    public int key() {
      return group.id;
    }

    long samples() {
      return page.samples(area);
    }
  }

  /**
   * What some tiles of a group gave.
   *
   * @param statistics empty once the group is solved
   */
  public record PartialEstimate(Group group, long tiles, Statistics statistics)
      implements Mergeable<PartialEstimate> {
    @Override
    public PartialEstimate merge(PartialEstimate other) {
      return new PartialEstimate(group, tiles + other.tiles, statistics.merge(other.statistics))
          .solvedIfWhole();
    }

    PartialEstimate solvedIfWhole() {
      return tiles < group.tiles
          ? this
          : new PartialEstimate(group.solved(statistics), tiles, Statistics.empty());
    }
  }

  private final JobRun run;
  private final List<Image> images;
  private final Goal goal;
  private final List<Group> groups = new ArrayList<>();
  private final List<List<PageJob>> members = new ArrayList<>();
  private int passes;

  /** Sets out to find the parameters of each page that has none. */
  public Estimation(JobRun run, List<Image> images) {
    this(run, images, Goal.PARAMETERS);
  }

  private Estimation(JobRun run, List<Image> images, Goal goal) {
    this.run = run;
    this.images = images;
    this.goal = goal;
    Map<Object, List<PageJob>> grouped = new LinkedHashMap<>();
    for (Image image : images) {
      for (PageJob page : image.pages()) {
        if (page.parameters().filter(ImageParameters::complete).isEmpty()) {
          Object key =
              goal == Goal.POOLED_PARAMETERS
                  ? List.of(
                      Pooling.PoolKey.of(page),
                      page.knownParameters().content().withoutFill())
                  : page.key();
          grouped.computeIfAbsent(key, absent -> new ArrayList<>()).add(page);
        }
      }
    }
    for (List<PageJob> pages : grouped.values()) {
      PageJob first = pages.get(0);
      long tiles = pages.stream().mapToLong(page -> page.tiles().count()).sum();
      groups.add(
          new Group(
              groups.size(),
              goal,
              first,
              tiles,
              first.parameters().orElseGet(first::start),
              run.wantsCurves(),
              List.of()));
      members.add(pages);
    }
  }

  /** Runs every pass, and gives the images that did not fail with parameters for every page. */
  public static List<Image> of(JobRun run, List<Image> images, Pooling pooling) {
    if (pooling == Pooling.IMAGE) {
      return new Estimation(run, images).finish();
    }
    List<Image> pooled = new Estimation(run, images, Goal.CONTENT).finish();
    List<Image> solved = new Estimation(run, pooled, Goal.POOLED_PARAMETERS).finish();
    // What was measured of a failed image must not colour the pool, so the pool starts again.
    while (solved.size() < pooled.size()) {
      pooled = pooled.stream().filter(run::isGoing).toList();
      solved = new Estimation(run, pooled, Goal.POOLED_PARAMETERS).finish();
    }
    return solved;
  }

  private List<Image> finish() {
    while (needsPass()) {
      take(run.reduce(stage(), tiles(), Estimation::measure));
    }
    return images();
  }

  public boolean needsPass() {
    return switch (goal) {
          case PARAMETERS -> true;
          case CONTENT -> passes == 0;
          case POOLED_PARAMETERS -> images.stream().allMatch(run::isGoing);
        }
        && unsolved().findAny().isPresent();
  }

  private Stream<Group> unsolved() {
    return groups.stream()
        .filter(group -> !group.parameters.complete() && run.isGoing(group.first));
  }

  /** The name of the next pass. */
  public String stage() {
    if (unsolved().allMatch(Group::findsOnlyContent)) {
      return "find content";
    }
    return passes == 0 ? "measure" : "measure, pass " + (passes + 1);
  }

  /** The tiles of the next pass, by task. */
  public List<List<MeasuredTile>> tiles() {
    List<MeasuredTile> tiles = new ArrayList<>();
    for (Group group : unsolved().toList()) {
      for (PageJob page : members.get(group.id)) {
        page.tiles().tiles().forEach(area -> tiles.add(new MeasuredTile(group, page, area)));
      }
    }
    Capacity capacity = run.cluster().capacity();
    long rounds =
        tiles.stream().mapToLong(MeasuredTile::samples).sum() / SAMPLES_PER_TASK / capacity.slots();
    return Batches.balanced(
        tiles,
        MeasuredTile::samples,
        (int) Math.min(capacity.tasks(), Math.max(1, rounds) * capacity.slots()));
  }

  /** What a task does with a tile. */
  public static PartialEstimate measure(TaskScope scope, MeasuredTile tile) throws IOException {
    Statistics statistics =
        tile.page
            .pipeline()
            .measure(tile.group.parametersOf(tile.page), scope.pixels(tile.page), tile.area);
    scope.requireUnchanged(tile.page.input());
    return new PartialEstimate(tile.group, 1, statistics).solvedIfWhole();
  }

  /** Takes what a pass has solved. */
  public void take(Map<Integer, PartialEstimate> solved) {
    passes++;
    solved.forEach((id, whole) -> groups.set(id, whole.group));
  }

  /** The images that did not fail, with what has been found. */
  public List<Image> images() {
    Map<PageId, ImageParameters> found = new HashMap<>();
    for (Group group : groups) {
      for (PageJob page : members.get(group.id)) {
        found.put(page.key(), group.parametersOf(page));
        if (group.parameters.complete()) {
          run.noteCurves(page, group.curves);
        }
      }
    }
    return images.stream()
        .filter(run::isGoing)
        .map(
            image ->
                image.map(
                    page ->
                        page.withParameters(
                            Objects.requireNonNullElseGet(
                                found.get(page.key()), page::knownParameters))))
        .toList();
  }
}
