package org.stillwave.job.measure;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.partitioningBy;
import static java.util.stream.Collectors.toList;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.stillwave.job.image.Image;
import org.stillwave.job.image.PageJob;
import org.stillwave.job.image.PageJob.PageId;
import org.stillwave.job.image.Pooling;
import org.stillwave.job.image.TaskScope;
import org.stillwave.job.run.JobRun;
import org.stillwave.noise.BandGroup;

/**
 * Gives the pages of a volume or a time series one noise model. Pages of one file, size and type
 * are a series if the file declares them to be planes of one channel, or else if they show one
 * scene. Those whose noise clearly differs are then parted. A {@link Glance} at each page decides
 * both, so the result depends on neither the tiles nor the noise estimate.
 */
public final class Series {
  /** A page is compared with this many before it, which bridges channels and blank frames. */
  private static final int LOOK_BACK = 8;

  private record GlancedPage(PageJob page, Glance glance) {}

  private Series() {}

  /**
   * The staged images that did not fail. Each page of a series has its noise, and is left to solve
   * its method. Other pages are as they came.
   */
  public static List<Image> shareNoise(JobRun run, List<Image> images, Pooling pooling) {
    List<PageJob> candidates =
        images.stream()
            .filter(image -> pooling == Pooling.IMAGE && image.pages().size() > 1)
            .flatMap(image -> image.pages().stream())
            .filter(Series::needsBlindEstimate)
            .toList();
    List<PageJob> alike =
        several(by(Series::kind, candidates)).stream().flatMap(List::stream).toList();
    if (alike.isEmpty()) {
      return images;
    }
    List<GlancedPage> seen =
        run.map("compare pages", run.tasks(alike, PageJob::samples), Series::glance).stream()
            .map(done -> new GlancedPage(done.work(), done.value()))
            .filter(one -> one.glance.hasDetail())
            .sorted(Comparator.comparingInt(one -> one.page.index()))
            .toList();
    List<List<PageJob>> series =
        by(one -> kind(one.page), seen).stream()
            .flatMap(pages -> byScene(pages).stream())
            .flatMap(pages -> byNoise(pages).stream())
            .toList();
    return Estimation.ofSharedNoise(run, images, numbered(several(byNeighbours(series))));
  }

  private static boolean needsBlindEstimate(PageJob page) {
    return page.settings().recipe().isBlind()
        && page.parameters().isEmpty()
        && page.offered().isEmpty()
        && !page.start().complete();
  }

  /** What the headers of a series' pages agree in. */
  private static Object kind(PageJob page) {
    PageJob.Header header = page.header();
    return List.of(
        page.input().id(),
        header.channel(),
        header.traits().withNodata(null),
        header.neighbours().pages().size(),
        header.quantity(),
        header.thematicBands());
  }

  private static Glance glance(TaskScope scope, PageJob page) throws IOException {
    List<Integer> bands =
        page.start().groups().stream()
            .map(BandGroup::firstBand)
            .filter(band -> band < page.ownTraits().bands())
            .toList();
    Glance glance = Glance.of(TaskScope.withTraits(scope.pixels(page), page.ownTraits()), bands);
    scope.requireUnchanged(page.input());
    return glance;
  }

  /** Parts pages of one kind into chains, in which each shows the scene of one shortly before. */
  private static List<List<GlancedPage>> byScene(List<GlancedPage> pages) {
    if (pages.get(0).page.header().channel().isPresent()) {
      return List.of(pages);
    }
    int[] linked = IntStream.range(0, pages.size()).toArray();
    for (int page = 0; page < pages.size(); page++) {
      for (int earlier = Math.max(0, page - LOOK_BACK); earlier < page; earlier++) {
        if (pages.get(page).glance.showsSceneOf(pages.get(earlier).glance)) {
          int one = head(linked, page);
          int other = head(linked, earlier);
          linked[Math.max(one, other)] = Math.min(one, other);
        }
      }
    }
    List<Integer> places = IntStream.range(0, pages.size()).boxed().toList();
    return by(place -> head(linked, place), places).stream()
        .map(chain -> chain.stream().map(pages::get).toList())
        .toList();
  }

  /** The first page of a chain, where each page is linked to an earlier one or to itself. */
  private static int head(int[] linked, int page) {
    int head = page;
    while (linked[head] != head) {
      head = linked[head];
    }
    return head;
  }

  /** Takes the page of median roughness with all that are like it, and so on with the rest. */
  private static List<List<PageJob>> byNoise(List<GlancedPage> pages) {
    List<GlancedPage> rest = new ArrayList<>(pages);
    rest.sort(Comparator.comparingDouble(one -> one.glance.typicalRoughness()));
    List<List<PageJob>> parts = new ArrayList<>();
    while (!rest.isEmpty()) {
      Glance median = rest.get(rest.size() / 2).glance;
      Map<Boolean, List<GlancedPage>> differing =
          rest.stream().collect(partitioningBy(one -> one.glance.clearlyDiffersFrom(median)));
      parts.add(
          Objects.requireNonNull(differing.get(false)).stream().map(GlancedPage::page).toList());
      rest = Objects.requireNonNull(differing.get(true));
    }
    return parts;
  }

  /** Under {@code --stack} the model covers the neighbours' bands, so those must agree too. */
  private static List<List<PageJob>> byNeighbours(List<List<PageJob>> series) {
    Map<PageId, Integer> numbers = numbered(series);
    Function<PageJob, Object> seriesOfNeighbours =
        page ->
            Stream.concat(page.header().neighbours().pages().stream(), Stream.of(page.index()))
                .sorted()
                .map(index -> numbers.getOrDefault(new PageId(page.input().id(), index), -1))
                .toList();
    return series.stream().flatMap(pages -> by(seriesOfNeighbours, pages).stream()).toList();
  }

  /** Groups items by a key, keeping their order. */
  private static <T> List<List<T>> by(Function<T, Object> key, List<T> items) {
    return List.copyOf(
        items.stream().collect(groupingBy(key, LinkedHashMap::new, toList())).values());
  }

  private static List<List<PageJob>> several(List<List<PageJob>> groups) {
    return groups.stream().filter(group -> group.size() > 1).toList();
  }

  /** For each page, the place of its series in the list. */
  private static Map<PageId, Integer> numbered(List<List<PageJob>> series) {
    Map<PageId, Integer> numbers = new HashMap<>();
    for (int number = 0; number < series.size(); number++) {
      for (PageJob page : series.get(number)) {
        numbers.put(page.key(), number);
      }
    }
    return numbers;
  }
}
