package org.stillwave.job.run;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Gives each kind of note or warning once for a file, with the pages that it concerns. Remarks are
 * of one kind if they differ only in their figures.
 */
final class Remarks {
  /** A number or a list of them, with the plural ending that it gives the word before or after. */
  private static final Pattern FIGURES =
      Pattern.compile("s? ?-?\\d[\\d.,]*(?:[eE][-+]?\\d+)?(?: (\\p{L}+?)s?\\b)?");

  /** More runs of pages than this would crowd a line, so they are only counted. */
  private static final int MOST_RUNS = 6;

  /** The remarks of one kind are told apart by their order, as one page may have several. */
  private record RemarkKind(String wording, int order) {}

  private record Remark(int page, String text) {}

  private Remarks() {}

  /** Takes the remarks on each page of a file, and gives one for each kind. */
  static List<String> once(List<List<String>> byPage) {
    Map<RemarkKind, List<Remark>> kinds = new LinkedHashMap<>();
    for (int page = 0; page < byPage.size(); page++) {
      Map<String, Integer> seen = new HashMap<>();
      for (String text : byPage.get(page).stream().distinct().toList()) {
        String wording = FIGURES.matcher(text).replaceAll("#$1");
        kinds
            .computeIfAbsent(
                new RemarkKind(wording, seen.merge(wording, 1, Integer::sum)),
                absent -> new ArrayList<>())
            .add(new Remark(page + 1, text));
      }
    }
    return kinds.values().stream().map(alike -> sentence(alike, byPage.size())).toList();
  }

  private static String sentence(List<Remark> alike, int pageCount) {
    Remark first = alike.get(0);
    if (pageCount == 1) {
      return first.text;
    }
    boolean sameFigures = alike.stream().allMatch(remark -> remark.text.equals(first.text));
    return "%s (%s%s)"
        .formatted(
            first.text,
            name(alike.stream().map(Remark::page).toList(), pageCount),
            sameFigures ? "" : ", with the figures of page " + first.page);
  }

  /** Such as {@code page 3}, {@code pages 1-4,7} or {@code 45 of 128 pages}. */
  private static String name(List<Integer> pages, int pageCount) {
    if (pages.size() == pageCount) {
      return "all " + pageCount + " pages";
    }
    List<String> runs = new ArrayList<>();
    int start = 0;
    for (int i = 0; i < pages.size(); i++) {
      if (i + 1 == pages.size() || pages.get(i + 1) > pages.get(i) + 1) {
        runs.add((start == i ? "" : pages.get(start) + "-") + pages.get(i));
        start = i + 1;
      }
    }
    return runs.size() > MOST_RUNS
        ? pages.size() + " of " + pageCount + " pages"
        : (pages.size() == 1 ? "page " : "pages ") + String.join(",", runs);
  }
}
