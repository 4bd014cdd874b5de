package org.stillwave.command;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.stillwave.command.Command.Usage;
import org.stillwave.job.EstimateJob;
import org.stillwave.job.cluster.InputBatches;
import org.stillwave.job.image.Settings;
import org.stillwave.job.run.Outcome;
import org.stillwave.noise.Explanation;
import org.stillwave.report.ParametersFile;
import org.stillwave.report.ParametersWriter;
import org.stillwave.storage.Listing;
import org.stillwave.storage.Location;
import org.stillwave.storage.Selection;

/** {@code stillwave estimate}. */
final class EstimateCommand implements Command {
  private static final Option OUTPUT =
      Option.value("output", "FILE", "The .json file to write (default: standard output).");
  private static final Option OVERWRITE =
      Option.flag("overwrite", "Replace a file that is not a parameters file.");
  private static final Option EXPLAIN =
      Option.flag(
          "explain", "Print each band's noise in words, in place of the JSON on standard output.");

  @Override
  public Usage usage() {
    return new Usage(
        "estimate",
        "INPUT... [-o params.json]",
        "Measure the noise and choose parameters, for denoise --params.",
        Options.of(
            List.of(
                List.of(OUTPUT, OVERWRITE, EXPLAIN),
                Options.RECIPE,
                List.of(Options.STACK, Options.POOL),
                Options.READING,
                Options.SELECTION,
                Options.RUNNING)),
        List.of("estimate scene.tif", "estimate mosaic --pool collection -o mosaic.json"));
  }

  @Override
  public int run(Arguments arguments, Reporter reporter) throws IOException {
    JobOptions options = new JobOptions(arguments);
    Selection selection = options.selection();
    Settings settings = options.settings(options.recipe(reporter::diagnostic));
    EstimateJob job =
        new EstimateJob(settings, options.pool(settings.recipe(), reporter::diagnostic));
    Optional<String> output = arguments.text(OUTPUT);
    try (Session session = new Session(arguments, reporter);
        ParametersWriter parameters = new ParametersWriter(settings.recipe(), job.pool())) {
      InputBatches inputs =
          session.list(selection, job.pool(), List.of(), output.stream().toList());
      Listing listing = inputs.first();
      Optional<Document> target =
          output.isEmpty()
              ? Optional.empty()
              : Optional.of(
                  Document.json(
                      session, output.get(), ParametersFile.FORMAT, arguments.flag(OVERWRITE)));

      if (listing.inputs().isEmpty()) {
        reporter.diagnostic("no images found");
        return SOME_FAILED;
      }
      Location near =
          target.map(Document::home).orElse(listing.inputs().get(0).location().parent());
      Summary summary = new Summary(reporter, listing);
      Consumer<Outcome> observer = summary::add;
      if (arguments.flag(EXPLAIN)) {
        observer = observer.andThen(outcome -> explain(outcome, reporter));
      }
      session.run(
          List.of(session.temporaryHome(near)),
          true,
          inputs.size(),
          observer.andThen(parameters::add),
          run -> inputs.forEach(batch -> job.run(run, batch)));
      if (summary.totals().count(Outcome.Status.MEASURED) == 0) {
        if (!summary.anyFailed()) {
          reporter.diagnostic("no images found");
        }
        return SOME_FAILED;
      }
      if (target.isPresent()) {
        target.get().write(session, parameters::write);
        summary.print(session.seconds(), true);
      } else if (!arguments.flag(EXPLAIN)) {
        parameters.write(reporter.document());
      }
      return summary.exitStatus();
    }
  }

  /** Pages that share a model are explained once. */
  private static void explain(Outcome outcome, Reporter reporter) {
    if (outcome.status() != Outcome.Status.MEASURED) {
      return;
    }
    Map<List<Explanation>, List<Integer>> pages = new LinkedHashMap<>();
    for (int page = 0; page < outcome.pages().size(); page++) {
      List<Explanation> bands = outcome.pages().get(page).knownParameters().explanations();
      pages.computeIfAbsent(bands, any -> new ArrayList<>()).add(page + 1);
    }
    pages.forEach(
        (bands, numbers) -> {
          String more = numbers.size() > 1 ? " and " + (numbers.size() - 1) + " more" : "";
          String which = pages.size() > 1 ? ", page " + numbers.get(0) + more : "";
          reporter.result(
              outcome.input().name() + which + (bands.isEmpty() ? ": pixels copied" : ""));
          bands.forEach(band -> band.lines().forEach(line -> reporter.result("  " + line)));
        });
  }
}
