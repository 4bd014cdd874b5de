package org.stillwave.job.measure;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.stillwave.content.Content;
import org.stillwave.job.cluster.Batches;
import org.stillwave.job.cluster.Capacity;
import org.stillwave.job.image.Image;
import org.stillwave.job.image.Neighbours;
import org.stillwave.job.image.PageJob;
import org.stillwave.job.image.PageJob.PageId;
import org.stillwave.job.image.Pooling;
import org.stillwave.job.image.TaskScope;
import org.stillwave.job.run.JobRun;
import org.stillwave.job.run.KeyedWork;
import org.stillwave.job.run.Mergeable;
import org.stillwave.pipeline.ImageParameters;
import org.stillwave.pipeline.Phase;
import org.stillwave.pipeline.Pipeline;
import org.stillwave.pipeline.RiskCurve;
import org.stillwave.pipeline.SharedNoise;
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
    /** Only each page's stripes, once its content is known. */
    STRIPES,
    /** The noise of each series, once the content and stripes of its pages are known. */
    SHARED_NOISE,
    /** The parameters of each pool. */
    POOLED_PARAMETERS;

    boolean isReached(ImageParameters known) {
      return switch (this) {
        case PARAMETERS, POOLED_PARAMETERS -> known.complete();
        case CONTENT -> known.phase() != Phase.CONTENT;
        case STRIPES -> known.phase() != Phase.STRIPES;
        case SHARED_NOISE -> SharedNoise.isKnown(known);
      };
    }
  }

  /**
   * Pages that share parameters: one page, a series, or a pool.
   *
   * @param first any of the pages that are measured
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
    Group {
      parameters = goal == Goal.SHARED_NOISE ? SharedNoise.beforeMethod(parameters) : parameters;
    }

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

    /** The group's parameters, with what is a member's own. */
    ImageParameters parametersOf(PageJob member) {
      return switch (goal) {
        case PARAMETERS, CONTENT, STRIPES -> parameters;
        case SHARED_NOISE ->
            SharedNoise.forMember(
                parameters, member.knownParameters(), band -> member.bandInPlaceOf(band, first));
        case POOLED_PARAMETERS -> parameters.withContent(member.knownParameters().content());
      };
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
    this(run, images, Goal.PARAMETERS, page -> true, PageJob::key);
  }

  /** Sets out for a goal with the chosen pages, of which those with equal keys are one group. */
  private Estimation(
      JobRun run,
      List<Image> images,
      Goal goal,
      Predicate<PageJob> chosen,
      Function<PageJob, Object> key) {
    this.run = run;
    this.images = images;
    this.goal = goal;
    Map<Object, List<PageJob>> grouped = new LinkedHashMap<>();
    for (Image image : images) {
      for (PageJob page : image.pages()) {
        if (chosen.test(page) && page.parameters().filter(goal::isReached).isEmpty()) {
          grouped.computeIfAbsent(key.apply(page), absent -> new ArrayList<>()).add(page);
        }
      }
    }
    for (List<PageJob> pages : grouped.values()) {
      List<PageJob> measured = measured(pages);
      PageJob first = measured.get(0);
      long tiles = measured.stream().mapToLong(page -> page.tiles().count()).sum();
      groups.add(
          new Group(
              groups.size(), goal, first, tiles, first.soFar(), run.wantsCurves(), List.of()));
      members.add(pages);
    }
  }

  private List<PageJob> measured(List<PageJob> pages) {
    return goal == Goal.SHARED_NOISE ? stackedAlike(pages) : pages;
  }

  /** The most pages that have the same place among their neighbours, so that their bands agree. */
  private static List<PageJob> stackedAlike(List<PageJob> pages) {
    Map<Integer, List<PageJob>> byPlace =
        pages.stream()
            .collect(
                groupingBy(
                    page -> page.header().neighbours().before(page.index()),
                    TreeMap::new,
                    toList()));
    return Collections.max(byPlace.values(), Comparator.comparingInt(List::size));
  }

  /** Runs every pass, and gives the images that did not fail with parameters for every page. */
  public static List<Image> of(JobRun run, List<Image> images, Pooling pooling) {
    if (pooling != Pooling.COLLECTION) {
      return new Estimation(run, Series.shareNoise(run, images, pooling)).finish();
    }
    List<Image> pooled =
        new Estimation(run, images, Goal.CONTENT, page -> true, PageJob::key).finish();
    List<Image> solved = ofPools(run, pooled);
    // What was measured of a failed image must not colour the pool, so the pool starts again.
    while (solved.size() < pooled.size()) {
      pooled = pooled.stream().filter(run::isGoing).toList();
      solved = ofPools(run, pooled);
    }
    return solved;
  }

  private static List<Image> ofPools(JobRun run, List<Image> images) {
    return new Estimation(
            run, images, Goal.POOLED_PARAMETERS, page -> true, withContent(Pooling.PoolKey::of))
        .finish();
  }

  /** Finds the noise of some pages, of which those with the same number are one series. */
  static List<Image> ofSharedNoise(JobRun run, List<Image> images, Map<PageId, Integer> series) {
    Predicate<PageJob> chosen = page -> series.containsKey(page.key());
    List<Image> known = images;
    for (Goal own : List.of(Goal.CONTENT, Goal.STRIPES)) {
      known = new Estimation(run, known, own, chosen, PageJob::key).finish();
    }
    Function<PageJob, Object> key =
        page -> List.of(Objects.requireNonNull(series.get(page.key())), placeIfUneven(page));
    return new Estimation(run, known, Goal.SHARED_NOISE, chosen, withContent(key)).finish();
  }

  /**
   * A model serves pages at other places in a stack only if all its pages have the same class
   * bands. Otherwise this is the page's place, which parts it from those.
   */
  private static int placeIfUneven(PageJob page) {
    List<Integer> classes = page.knownParameters().content().classBands();
    Neighbours neighbours = page.header().neighbours();
    return neighbours.agreeIn(classes, page.ownTraits().bands())
        ? -1
        : neighbours.before(page.index());
  }

  /** Pages can be measured together only if they also agree in class bands and mosaic. */
  private static Function<PageJob, Object> withContent(Function<PageJob, Object> key) {
    return page -> List.of(key.apply(page), page.knownParameters().content().withoutFill());
  }

  private List<Image> finish() {
    while (needsPass()) {
      take(run.reduce(stage(), tiles(), Estimation::measure));
    }
    return images();
  }

  public boolean needsPass() {
    return (goal != Goal.POOLED_PARAMETERS || images.stream().allMatch(run::isGoing))
        && unsolved().findAny().isPresent();
  }

  private Stream<Group> unsolved() {
    return groups.stream()
        .filter(group -> !goal.isReached(group.parameters) && run.isGoing(group.first));
  }

  /** The name of the next pass. */
  public String stage() {
    if (unsolved().allMatch(Group::findsOnlyContent)) {
      return "find content";
    }
    String name =
        switch (goal) {
          case STRIPES -> "find stripes";
          case SHARED_NOISE -> "measure series";
          case PARAMETERS, CONTENT, POOLED_PARAMETERS -> "measure";
        };
    return passes == 0 ? name : name + ", pass " + (passes + 1);
  }

  /** The tiles of the next pass, by task. */
  public List<List<MeasuredTile>> tiles() {
    List<MeasuredTile> tiles = new ArrayList<>();
    for (Group group : unsolved().toList()) {
      for (PageJob page : measured(members.get(group.id))) {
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
                        Optional.ofNullable(found.get(page.key()))
                            .map(page::withParameters)
                            .orElse(page)))
        .toList();
  }
}
