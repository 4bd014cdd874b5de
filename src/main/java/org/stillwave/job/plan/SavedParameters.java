package org.stillwave.job.plan;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.stillwave.job.image.Image;
import org.stillwave.job.image.PageJob;
import org.stillwave.job.image.Pooling;
import org.stillwave.job.output.Stamp;
import org.stillwave.job.run.JobRun;
import org.stillwave.options.UsageException;
import org.stillwave.pipeline.ImageParameters;
import org.stillwave.storage.Input;

/** ImageParameters from an earlier {@code estimate}, which take the place of measuring. */
public final class SavedParameters {
  private final Map<String, List<ImageParameters>> images;
  private final Map<Pooling.PoolKey, List<ImageParameters>> pools;
  private final IdentityHashMap<Object, String> digests = new IdentityHashMap<>();

  /**
   * Takes the parameters of each page by the name of its image, or those of each pool. Those of a
   * single image serve every input, and those of a single page every page.
   */
  public SavedParameters(
      Map<String, List<ImageParameters>> images,
      Map<Pooling.PoolKey, List<ImageParameters>> pools) {
    this.images = images;
    this.pools = pools;
  }

  private List<ImageParameters> pagesOf(Input input) {
    return images.size() == 1
        ? images.values().iterator().next()
        : images.getOrDefault(input.name(), List.of());
  }

  /** Changes when the parameters that would be applied to the input do. */
  String digest(Input input) {
    List<ImageParameters> pages = pagesOf(input);
    return digests.computeIfAbsent(
        pages,
        key -> {
          List<Object> trees = new ArrayList<>();
          pages.forEach(page -> trees.add(page.toTree()));
          pools.entrySet().stream()
              .sorted(Comparator.comparing(pool -> pool.getKey().toString()))
              .forEach(pool -> pool.getValue().forEach(one -> trees.add(one.toTree())));
          return Stamp.digest(sorted(trees).toString());
        });
  }

  private static Object sorted(Object tree) {
    if (tree instanceof Map<?, ?> map) {
      Map<String, Object> copy = new TreeMap<>();
      map.forEach((key, value) -> copy.put(key.toString(), sorted(value)));
      return copy;
    }
    return tree instanceof List<?> list
        ? list.stream().map(SavedParameters::sorted).toList()
        : tree;
  }

  /** The images with their parameters. Those for which there are none that fit are failed. */
  public List<Image> applyTo(JobRun run, List<Image> all) {
    List<Image> fitted = new ArrayList<>();
    for (Image image : all) {
      run.alone(image.input(), () -> fitted.add(image.map(this::applyTo)));
    }
    return fitted;
  }

  private PageJob applyTo(PageJob page) {
    if (!page.traits().continuousTone()) {
      return page;
    }
    List<ImageParameters> saved = find(page);
    if (saved.isEmpty()) {
      throw new UsageException(
          "the --params file has nothing for page %d of %s (%d x %s); estimate it first"
              .formatted(
                  page.index() + 1,
                  page.input().name(),
                  page.traits().bands(),
                  page.traits().type()));
    }
    saved.forEach(page.pipeline()::check);
    // What another image holds says nothing of this one, so its content must still be found.
    boolean own = page.index() < images.getOrDefault(page.input().name(), List.of()).size();
    return own ? page.withParameters(saved.get(0)) : page.withOffered(saved);
  }

  private List<ImageParameters> find(PageJob page) {
    List<ImageParameters> pages = pagesOf(page.input());
    if (pages.isEmpty()) {
      Pooling.PoolKey key = Pooling.PoolKey.of(page);
      return pools.getOrDefault(key, pools.getOrDefault(key.withoutQuantity(), List.of()));
    }
    int index = pages.size() == 1 ? 0 : page.index();
    return index < pages.size() ? List.of(pages.get(index)) : List.of();
  }
}
