package org.stillwave.job.output;

import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * A correction of results, which makes the outputs that it concerns due again. An output's stamp
 * holds the number of the last one that concerns it, or 1 if none does.
 *
 * @param reason what a dry run says of an output from before it
 * @param concerns picks the work whose results it changed
 */
record Revision(int number, String reason, Predicate<Making> concerns) {
  /** That of a stamp which names none. */
  static final int FIRST = 1;

  /** To change results, add a line with the next number. A released line never changes. */
  private static final List<Revision> ALL =
      List.of(
          new Revision(2, "made with an earlier blind noise estimate", Making::estimatesNoise),
          new Revision(
              3,
              "made with an earlier nonlocal refinement",
              making -> "nonlocal".equals(making.options.get("refine"))),
          new Revision(4, "made with an earlier blind noise estimate", Making::estimatesNoise));

  /**
   * How an output is made.
   *
   * @param options those of {@link Settings#options}
   * @param saved whether its parameters come from a file
   */
  record Making(Map<String, String> options, boolean saved) {
    /**
     * Whether the noise is found by Stillwave's own estimate, and not given or found as in a paper.
     */
    boolean estimatesNoise() {
      return !saved
          && options.containsKey("noise")
          && Stream.of("sigma", "looks", "sigma-from").noneMatch(options::containsKey)
          && options.getOrDefault("sigma-estimator", "percentile").equals("percentile");
    }
  }

  static int of(Making work) {
    return ALL.stream()
        .filter(one -> one.concerns.test(work))
        .mapToInt(Revision::number)
        .max()
        .orElse(FIRST);
  }

  static int latest() {
    return ALL.get(ALL.size() - 1).number;
  }

  static String reasonFor(int number) {
    return ALL.stream().filter(one -> one.number == number).findAny().orElseThrow().reason;
  }
}
