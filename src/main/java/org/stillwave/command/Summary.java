package org.stillwave.command;

import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import org.stillwave.job.image.PageJob;
import org.stillwave.job.run.Outcome;
import org.stillwave.job.run.Outcome.Status;
import org.stillwave.noise.BandGroup;
import org.stillwave.raster.ImageTraits;
import org.stillwave.report.Totals;
import org.stillwave.storage.Listing;

/** Tells the user briefly how a run went. The run's record has the rest. */
final class Summary {
  static final int MOST_NOTES = 10;

  private final Reporter reporter;
  private final Totals totals;
  private final boolean singleFile;
  private int notes;
  private int warnings;
  private @Nullable Outcome last;

  Summary(Reporter reporter, Listing listing) {
    this.reporter = reporter;
    totals = new Totals(listing.passedOver());
    singleFile = listing.singleFile();
  }

  Totals totals() {
    return totals;
  }

  void add(Outcome outcome) {
    totals.add(outcome);
    reporter.ended(outcome);
    last = outcome;
    String input = outcome.input().location().toString();
    if (outcome.status() == Status.PLANNED) {
      reporter.result(input + " -> " + outcome.output() + " (" + outcome.detail() + ")");
    } else if (!outcome.pages().isEmpty() && !outcome.detail().isEmpty() && ++notes <= MOST_NOTES) {
      reporter.diagnostic(input + ": " + outcome.detail());
    }
    for (String warning : outcome.warnings()) {
      if (++warnings <= MOST_NOTES) {
        reporter.diagnostic(input + ": warning: " + warning);
      }
    }
  }

  boolean anyFailed() {
    return totals.count(Status.FAILED) > 0;
  }

  /** Whether the user named one file, and has been told why it failed. */
  boolean soleInputFailed() {
    return singleFile && anyFailed();
  }

  int exitStatus() {
    return anyFailed() ? Command.SOME_FAILED : Command.DONE;
  }

  /**
   * Prints the closing line.
   *
   * @param withNoise whether the noise that was found is of interest
   */
  void print(double seconds, boolean withNoise) {
    if (notes > MOST_NOTES) {
      reporter.diagnostic((notes - MOST_NOTES) + " more images have notes of this kind");
    }
    if (singleFile && last != null && last.status() == Status.CURRENT) {
      reporter.result(last.output() + " is current; --overwrite writes it again");
    } else if (singleFile && last != null && !last.pages().isEmpty()) {
      reporter.result(
          describe(last, withNoise)
              + String.format(Locale.ROOT, ", %.1f s", seconds)
              + warningCount());
    } else if (!soleInputFailed()) {
      reporter.result(counts() + rate(seconds) + warningCount());
    }
  }

  private static String describe(Outcome outcome, boolean withNoise) {
    PageJob page = outcome.pages().get(0);
    ImageTraits traits = outcome.output() == null ? page.traits() : page.outputTraits();
    int pages = outcome.pages().size();
    return (outcome.output() == null ? outcome.input().location() : outcome.output())
        + (pages > 1 ? ": " + pages + " pages, the first " : ": ")
        + (traits.width() + " x " + traits.height() + ", ")
        + (traits.bands() + (traits.bands() == 1 ? " band of " : " bands of ") + traits.type())
        + (withNoise ? ", " + page.knownParameters().describe() + models(outcome) : "");
  }

  /** How many noise models the pages have, if they have fewer than one each. */
  private static String models(Outcome outcome) {
    List<Set<Object>> models =
        outcome.pages().stream().map(Summary::model).filter(parts -> !parts.isEmpty()).toList();
    long count = models.stream().distinct().count();
    return count == models.size()
        ? ""
        : ", " + count + (count == 1 ? " noise model" : " noise models") + " in all";
  }

  /** The parts of a page's noise model, whatever the order in which its bands are stacked. */
  private static Set<Object> model(PageJob page) {
    Set<Object> parts = new HashSet<>();
    for (BandGroup group : page.knownParameters().groups()) {
      parts.addAll(group.channels());
      group.bands().forEach(band -> parts.add(List.of(band.stabiliser(), band.map())));
    }
    return parts;
  }

  private String warningCount() {
    if (warnings == 0) {
      return "";
    }
    return "; "
        + warnings
        + (warnings == 1 ? " warning" : " warnings")
        + (singleFile
            ? ""
            : " on " + totals.warned() + (totals.warned() == 1 ? " image" : " images"));
  }

  private String counts() {
    StringJoiner counts = new StringJoiner(", ");
    for (Status status : Status.values()) {
      int count = totals.count(status);
      if (count > 0) {
        counts.add(
            switch (status) {
              case PLANNED -> count + " would be written";
              case PASSED_OVER ->
                  count + " other " + (count == 1 ? "file" : "files") + " passed over";
              case WRITTEN, MEASURED, CURRENT, FAILED -> count + " " + status;
            });
      }
    }
    boolean noImages = totals.images() == 0;
    return noImages
        ? "no images found" + (counts.length() == 0 ? "" : ", " + counts)
        : counts.toString();
  }

  private String rate(double seconds) {
    double megapixels = totals.pixels() / 1e6;
    return megapixels == 0
        ? ""
        : String.format(
            Locale.ROOT,
            "; %.1f Mpx in %.1f s (%.1f Mpx/s)",
            megapixels,
            seconds,
            megapixels / seconds);
  }
}
