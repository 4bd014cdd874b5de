package org.stillwave.report;

import static java.util.stream.Collectors.joining;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.stillwave.sweep.Grid;
import org.stillwave.sweep.Ranking;
import org.stillwave.sweep.Results;
import org.stillwave.sweep.Scoring;
import org.stillwave.sweep.SweepJob;

/** What a sweep prints. */
public final class SweepText {
  private static final int MOST_RANKED = 15;
  private static final int MOST_REASONS = 8;

  private SweepText() {}

  /** How many recipes there are, and how many combinations were left out. */
  public static String recipes(Grid grid) {
    long leftOut = grid.combinations() - grid.size();
    return count(grid.size(), "recipe")
        + (leftOut == 0
            ? ""
            : " (" + leftOut + " of " + grid.combinations() + " combinations left out)");
  }

  /** What a dry run tells. */
  public static List<String> plan(Grid grid, Scoring scoring, SweepJob.Size size) {
    List<String> lines = new ArrayList<>(List.of(recipes(grid) + ":"));
    IntStream.range(0, grid.size())
        .forEach(candidate -> lines.add("  " + grid.shortLabel(candidate)));
    grid.leftOut().entrySet().stream()
        .limit(MOST_REASONS)
        .forEach(reason -> lines.add(reason.getValue() + " left out: " + reason.getKey()));
    long others =
        grid.leftOut().values().stream().skip(MOST_REASONS).mapToLong(Long::longValue).sum();
    if (others > 0) {
      lines.add(others + " left out for other reasons");
    }
    lines.add(
        count(size.images(), "image")
            + String.format(Locale.ROOT, " (%.1f million samples), ", size.samples() / 1e6)
            + mode(scoring)
            + ": "
            + count(size.scores(), "score")
            + (size.resumed() == 0 ? "" : ", of which " + size.resumed() + " are known"));
    return lines;
  }

  /** How the recipes are scored, in a few words. */
  static String mode(Scoring scoring) {
    String sigmas = scoring.addedSigmas().stream().map(SweepText::plain).collect(joining(", "));
    return switch (scoring.mode()) {
          case BLIND -> "scored blind";
          case REFERENCE -> "scored against references";
          case ADD_NOISE -> "with added noise of sigma " + sigmas;
        }
        + (scoring.repeats() > 1 ? ", " + scoring.repeats() + " draws each" : "")
        + (scoring.sample() < 1 ? ", on " + plain(100 * scoring.sample()) + "% of the tiles" : "");
  }

  /** One line on what was swept. */
  static String headline(Results results) {
    return recipes(results.grid())
        + " on "
        + count(results.images().size(), "image")
        + ", "
        + mode(results.scoring());
  }

  /** The headline and the top of the ranking. */
  public static List<String> ranking(Results results) {
    boolean blind = results.scoring().isBlind();
    List<List<String>> table = new ArrayList<>();
    table.add(
        List.of(
            "rank",
            blind ? "est. PSNR" : "PSNR",
            "behind",
            blind ? "est. MSE" : "SSIM",
            "s/Msample",
            "recipe"));
    for (Ranking.Standing one : results.ranking().stream().limit(MOST_RANKED).toList()) {
      table.add(
          List.of(
              Integer.toString(table.size()),
              decibels(one.quality(), one.error(), results),
              table.size() == 1 ? "" : decibels(one.behind(), one.behindError(), results),
              blind ? plain(Html.brief(one.estimatedMse())) : number("%.4f", one.ssim()),
              number("%.3f", results.secondsPerMegasample(one.candidate())),
              results.grid().shortLabel(one.candidate())));
    }
    String resumed =
        results.resumed() == 0
            ? ""
            : "; " + count(results.resumed(), "score") + " from an earlier run";
    List<String> lines = new ArrayList<>(List.of(headline(results) + resumed));
    table.forEach(row -> lines.add(aligned(row, table)));
    if (results.ranking().size() > MOST_RANKED) {
      lines.add("and " + (results.ranking().size() - MOST_RANKED) + " more");
    }
    return lines;
  }

  private static String aligned(List<String> row, List<List<String>> table) {
    StringBuilder line = new StringBuilder();
    for (int column = 0; column < row.size() - 1; column++) {
      int at = column;
      int width = table.stream().mapToInt(other -> other.get(at).length()).max().orElseThrow();
      line.append(" ".repeat(width - row.get(at).length())).append(row.get(at)).append("  ");
    }
    return line + row.get(row.size() - 1);
  }

  private static String decibels(double value, double error, Results results) {
    return number("%.3f", value) + (results.hasErrors() ? " +/- " + number("%.3f", error) : "");
  }

  private static String number(String format, double value) {
    return Double.isNaN(value) ? "-" : String.format(Locale.ROOT, format, value);
  }

  /** A number as a user would type it. */
  public static String plain(double value) {
    return new BigDecimal(value, new MathContext(12)).stripTrailingZeros().toPlainString();
  }

  private static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }
}
