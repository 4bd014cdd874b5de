package org.stillwave.noise;

import java.util.List;
import java.util.function.Predicate;
import org.stillwave.stats.Statistics;

/**
 * The sampled patches of some planes: of single bands in the first pass, of channels in the next.
 */
final class Survey {
  private static final String NAME = "patches";
  private static final String IMAGES = "images";

  /** Of all planes together. Many planes so keep fewer patches each, which bounds the memory. */
  private static final int MOST_PATCHES = 16_384;

  private static final int MOST_OF_A_PLANE = 2560;

  /**
   * A patch whose range is this many times that of the quiet ones holds a wild sample. As the
   * origin of a curve, that would leave floats too few digits for the noise.
   */
  private static final double WILD = 1e5;

  /**
   * Likewise for a patch with a hot pixel or a star. The networks learned from none this strong.
   */
  private static final double SPIKE = 30;

  private final List<float[]> records;
  private final int planes;

  private final long images;

  /** Of one image. */
  Survey(List<float[]> records, int planes) {
    this(records, planes, 1);
  }

  private Survey(List<float[]> records, int planes, long images) {
    this.images = images;
    this.records = records;
    this.planes = planes;
  }

  /** What was {@link #add added} for that many planes, and then merged. */
  static Survey of(Statistics merged, int planes) {
    return new Survey(merged.records(NAME), planes, merged.histogram(IMAGES).total());
  }

  /** Adds those records of {@link Patch#measure} that are valid in some plane. */
  static void add(List<float[]> records, int planes, Statistics.Builder into) {
    into.addRecords(
        NAME,
        records.stream().filter(record -> isValid(record, planes)).toList(),
        Math.min(MOST_OF_A_PLANE, MOST_PATCHES / planes));
  }

  /** To be called once for each image, so that a pool is known for one. */
  static void addImage(Statistics.Builder into) {
    into.tally(IMAGES).addZeros(1);
    into.flush();
  }

  /** Whether the patches are of several images. */
  boolean isPool() {
    return images > 1;
  }

  private static boolean isValid(float[] record, int planes) {
    for (int plane = 0; plane < planes; plane++) {
      if (new Patch(record, plane).isValid()) {
        return true;
      }
    }
    return false;
  }

  int planes() {
    return planes;
  }

  /** The patches of a plane that can show noise, and are not swamped by a few samples. */
  List<Patch> usable(int plane) {
    List<Patch> usable = patches(plane, Patch::isUsable);
    double[] ranges = usable.stream().mapToDouble(Patch::range).sorted().toArray();
    return usable.stream()
        .filter(p -> p.range() <= (p.isSpiked() ? SPIKE : WILD) * ranges[ranges.length / 10])
        .toList();
  }

  /** Those, and the flat ones. */
  List<Patch> valid(int plane) {
    return patches(plane, Patch::isValid);
  }

  private List<Patch> patches(int plane, Predicate<Patch> wanted) {
    return records.stream().map(record -> new Patch(record, plane)).filter(wanted).toList();
  }
}
