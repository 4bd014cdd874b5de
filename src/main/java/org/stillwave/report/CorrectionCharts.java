package org.stillwave.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.stillwave.correction.Stripes;
import org.stillwave.job.image.PageJob;
import org.stillwave.noise.BandGroup;
import org.stillwave.noise.Explanation;
import org.stillwave.pipeline.ImageParameters;
import org.stillwave.report.Json.Fields;

/** What a run's report draws of an image's stripes and noise. */
final class CorrectionCharts {
  private static final int MOST_CHARTS = 6;
  private static final int MOST_NOISES = 4;

  /** A profile has at most this many points. Each then shows the extremes of a run of lines. */
  private static final int MOST_RUNS = 512;

  private CorrectionCharts() {}

  static List<Fields> stripes(PageJob page) {
    ImageParameters parameters = page.knownParameters();
    return parameters
        .corrections()
        .fitting(parameters.content().view(page.traits()).bounds())
        .stripes()
        .stream()
        .limit(MOST_CHARTS)
        .map(CorrectionCharts::profile)
        .toList();
  }

  private static Fields profile(Stripes stripes) {
    List<Double> offsets = stripes.offsets();
    int run = (offsets.size() - 1) / MOST_RUNS + 1;
    List<Object> points = new ArrayList<>();
    for (int from = 0; from < offsets.size(); from += run) {
      List<Double> part = offsets.subList(from, Math.min(offsets.size(), from + run));
      for (double offset :
          Stream.of(Collections.min(part), Collections.max(part)).distinct().toList()) {
        points.add(Arrays.asList(from, Html.brief(offset)));
      }
    }
    return new Fields()
        .with("band", stripes.band() + 1)
        .with("along", stripes.along())
        .with("period", stripes.period())
        .with("points", points);
  }

  static List<Fields> noise(PageJob page) {
    return page.knownParameters().explanations().stream()
        .limit(MOST_NOISES)
        .map(
            band ->
                new Fields()
                    .with("band", band.band() + 1)
                    .with("curve", points(band.curve()))
                    .with("spectrum", points(band.spectrum()))
                    .with("sigma", Html.brief(band.sigma()))
                    .with("certainty", band.sureness()))
        .toList();
  }

  private static List<List<Object>> points(List<Explanation.Point> points) {
    return points.stream()
        .map(point -> Arrays.<Object>asList(Html.brief(point.at()), Html.brief(point.sigma())))
        .toList();
  }

  static List<Fields> sigmaMaps(PageJob page) {
    List<Fields> maps = new ArrayList<>();
    for (BandGroup group : page.knownParameters().groups()) {
      for (int i = 0; i < group.bands().size() && maps.size() < MOST_CHARTS; i++) {
        BandGroup.Band band = group.bands().get(i);
        double sigma = group.sigma(i);
        band.map()
            .ifPresent(
                map ->
                    maps.add(
                        new Fields()
                            .with("band", band.index() + 1)
                            .with("side", map.side())
                            .with(
                                "sigmas",
                                map.factors().stream()
                                    .map(factor -> Html.brief(factor * sigma))
                                    .toList())));
      }
    }
    return maps;
  }
}
