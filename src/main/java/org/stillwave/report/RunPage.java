package org.stillwave.report;

import java.io.IOException;
import java.io.OutputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.stillwave.job.PreviewJob;
import org.stillwave.job.image.PageJob;
import org.stillwave.job.output.Stamp;
import org.stillwave.job.run.Outcome;
import org.stillwave.job.run.Outcome.Status;
import org.stillwave.pipeline.ImageParameters;
import org.stillwave.pipeline.RiskCurve;
import org.stillwave.raster.ImageTraits;
import org.stillwave.report.Json.Fields;
import org.stillwave.storage.RunId;

/**
 * A run's report for people, gathered as its outcomes come in. Every image gets a row, and a few
 * get pictures and SURE curves.
 */
public final class RunPage {
  private static final Html PAGE = new Html("stillwave-run-report", 1, "Stillwave run", "run.js");

  public static final String MARKER = PAGE.marker();

  private static final int MOST_SHOWN = 12;
  private static final int MOST_ROWS = 100_000;

  /** The subbands of three channels at the usual depth. */
  private static final int MOST_CURVES = 150;

  /** An image that may get pictures. */
  private record Shown(Outcome outcome, double sigma, List<RiskCurve> curves) {
    /** Images that this run wrote come first. The hash spreads them over the whole archive. */
    static final Comparator<Shown> PREFERENCE =
        Comparator.<Shown, Status>comparing(shown -> shown.outcome.status())
            .thenComparing(shown -> Stamp.digest(shown.outcome.input().name()));
  }

  private final Fields data;
  private final List<Fields> failures = new ArrayList<>();
  private final List<Fields> warnings = new ArrayList<>();
  private final List<List<@Nullable Object>> rows = new ArrayList<>();
  private final Map<Integer, List<RiskCurve>> curvesOfUnfinished = new HashMap<>();
  private final List<Shown> spread = new ArrayList<>();
  private @Nullable Shown noisiest;

  /**
   * Begins a report.
   *
   * @param options those that decide the outputs; never Spark's or Hadoop's settings
   */
  public RunPage(RunId run, Instant started, Map<String, String> options) {
    data = PAGE.data().with("run", run.name()).with("started", started).with("options", options);
  }

  /** Takes the curves of a page whose image has no outcome yet. Only its first page's are kept. */
  public void add(PageJob page, List<RiskCurve> curves) {
    if (page.traits().continuousTone()) {
      curvesOfUnfinished.putIfAbsent(page.input().id(), curves);
    }
  }

  public void add(Outcome outcome) {
    List<RiskCurve> curves =
        Objects.requireNonNullElse(curvesOfUnfinished.remove(outcome.input().id()), List.of());
    if (outcome.status() == Status.FAILED && failures.size() < MOST_ROWS) {
      failures.add(
          new Fields().with("input", outcome.input().location()).with("cause", outcome.detail()));
    }
    if (outcome.status() == Status.FAILED || outcome.status() == Status.PASSED_OVER) {
      return;
    }
    for (String warning : outcome.warnings()) {
      if (warnings.size() < MOST_ROWS) {
        warnings.add(new Fields().with("input", outcome.input().name()).with("cause", warning));
      }
    }
    double sigma = outcome.pages().isEmpty() ? Double.NaN : sigma(outcome.pages().get(0));
    if (rows.size() < MOST_ROWS) {
      rows.add(row(outcome, sigma));
    }
    if (outcome.status() != Status.PLANNED) {
      consider(new Shown(outcome, sigma, curves));
    }
  }

  private void consider(Shown image) {
    if (image.sigma > (noisiest == null ? 0 : noisiest.sigma)) {
      noisiest = image;
    }
    if (spread.size() < MOST_SHOWN
        || Shown.PREFERENCE.compare(image, spread.get(MOST_SHOWN - 1)) < 0) {
      spread.add(image);
      spread.sort(Shown.PREFERENCE);
      spread.subList(Math.min(MOST_SHOWN, spread.size()), spread.size()).clear();
    }
  }

  private List<Shown> shown() {
    return Stream.concat(Stream.ofNullable(noisiest), spread.stream())
        .distinct()
        .limit(MOST_SHOWN)
        .toList();
  }

  /** The images that are to have pictures: the noisiest, and an even spread of the others. */
  public List<PreviewJob.Pair> toPreview() {
    return shown().stream()
        .map(
            image ->
                new PreviewJob.Pair(
                    image.outcome.input(), Objects.requireNonNull(image.outcome.output())))
        .toList();
  }

  private static double sigma(PageJob page) {
    return IntStream.range(0, page.traits().bands())
        .mapToDouble(page.knownParameters()::sigma)
        .max()
        .orElse(0);
  }

  /** A row without field names, since there may be very many. */
  private static List<@Nullable Object> row(Outcome outcome, double sigma) {
    return Arrays.asList(
        outcome.input().name(),
        outcome.status(),
        shape(outcome),
        noise(outcome),
        Html.brief(sigma),
        RunRecord.rounded(outcome.seconds()),
        Html.brief(removed(outcome)),
        outcome.warnings().size());
  }

  /** The RMS removed from the first page's noisiest band, to stand beside that band's sigma. */
  private static double removed(Outcome outcome) {
    if (outcome.pages().isEmpty()) {
      return Double.NaN;
    }
    PageJob page = outcome.pages().get(0);
    return IntStream.range(0, page.traits().bands())
        .boxed()
        .max(Comparator.comparingDouble(page.knownParameters()::sigma))
        .map(page.removal()::rms)
        .orElseThrow();
  }

  private static String shape(Outcome outcome) {
    if (outcome.pages().isEmpty()) {
      return "";
    }
    ImageTraits traits = outcome.pages().get(0).traits();
    return traits.width()
        + " × "
        + traits.height()
        + " × "
        + traits.bands()
        + ", "
        + traits.type()
        + (outcome.pages().size() > 1 ? ", " + outcome.pages().size() + " pages" : "");
  }

  private static String noise(Outcome outcome) {
    if (outcome.pages().isEmpty()) {
      return "";
    }
    ImageParameters parameters = outcome.pages().get(0).knownParameters();
    if (!outcome.detail().isEmpty() && sigma(outcome.pages().get(0)) == 0) {
      return outcome.detail();
    }
    String found = parameters.describe();
    return outcome.detail().isEmpty() ? found : found + "; " + outcome.detail();
  }

  /**
   * Writes the page.
   *
   * @param error what ended the run early, if anything did
   */
  public void write(
      Totals totals,
      double seconds,
      List<PreviewJob.Preview> previews,
      @Nullable String error,
      OutputStream out)
      throws IOException {
    List<Fields> pictures = new ArrayList<>();
    for (Shown image : shown()) {
      previews.stream()
          .filter(preview -> preview.page().input() == image.outcome.input().id())
          .forEach(preview -> pictures.add(pictures(image, preview)));
    }
    PAGE.write(
        data.with("error", error)
            .with("totals", totals.tree(seconds))
            .with("failures", failures)
            .with("warnings", warnings)
            .with("previews", pictures)
            .with("images", rows),
        out);
  }

  private static Fields pictures(Shown image, PreviewJob.Preview preview) {
    List<RiskCurve> curves = preview.curves().isEmpty() ? image.curves : preview.curves();
    List<PageJob> pages = image.outcome.pages();
    return new Fields()
        .with("name", image.outcome.input().name())
        .with("output", image.outcome.output())
        .with("shape", shape(image.outcome))
        .with(
            "noise",
            pages.isEmpty()
                ? preview.noise()
                : pages.get(preview.page().page()).knownParameters().describe())
        .with("x", preview.area().x0())
        .with("y", preview.area().y0())
        .with("stretched", preview.contrast().stretched())
        .with("black", Html.brief(Collections.min(preview.contrast().lows())))
        .with("white", Html.brief(Collections.max(preview.contrast().highs())))
        .with("before", preview.before())
        .with("after", preview.after())
        .with("residual", preview.residual())
        .with("residualReach", Html.brief(preview.residualReach()))
        .with(
            "stripes",
            pages.isEmpty()
                ? List.of()
                : CorrectionCharts.stripes(pages.get(preview.page().page())))
        .with(
            "noises",
            pages.isEmpty() ? List.of() : CorrectionCharts.noise(pages.get(preview.page().page())))
        .with(
            "sigmaMaps",
            pages.isEmpty()
                ? List.of()
                : CorrectionCharts.sigmaMaps(pages.get(preview.page().page())))
        .with("curveCount", curves.size())
        .with("curves", curves.stream().limit(MOST_CURVES).map(RunPage::curve).toList());
  }

  private static Fields curve(RiskCurve curve) {
    return new Fields()
        .with("channel", curve.channel())
        .with("subband", curve.subband())
        .with("thresholds", curve.thresholds().stream().map(Html::brief).toList())
        .with("risks", curve.risks().stream().map(Html::brief).toList())
        .with(
            "chosen", List.of(Html.brief(curve.chosenThreshold()), Html.brief(curve.chosenRisk())));
  }
}
