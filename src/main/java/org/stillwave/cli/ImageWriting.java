package org.stillwave.cli;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.stillwave.job.DenoiseJob;
import org.stillwave.job.Destination;
import org.stillwave.job.Outcome;
import org.stillwave.job.Pool;
import org.stillwave.job.SavedParameters;
import org.stillwave.job.Settings;
import org.stillwave.report.RunRecord;
import org.stillwave.storage.Causes;
import org.stillwave.storage.Listing;
import org.stillwave.storage.Location;
import org.stillwave.storage.Selection;
import org.stillwave.storage.WorkFolder;

/** What {@code denoise} and {@code add-noise} share: list, write, record and sum up. */
final class ImageWriting {
  private final String command;
  private final Arguments arguments;
  private final Console console;
  private final Selection selection;
  private final String output;
  private final boolean overwrite;
  private final boolean dryRun;

  /** Checks what can be checked before anything starts. */
  ImageWriting(String command, Arguments arguments, Console console) {
    this.command = command;
    this.arguments = arguments;
    this.console = console;
    selection = new JobOptions(arguments).selection();
    output = arguments.required(Options.OUTPUT);
    overwrite = arguments.flag(Options.OVERWRITE);
    dryRun = arguments.flag(Options.DRY_RUN);
  }

  int run(Session session, Settings settings, Pool pool, @Nullable SavedParameters saved)
      throws IOException {
    Listing listing = Listing.of(session.storage(), selection, Location.parse(output));
    Destination destination = Destination.of(session.storage(), output, listing, overwrite);
    DenoiseJob job = new DenoiseJob(settings, destination, pool, saved, dryRun);
    JsonTarget recordFile = recordFile(session, destination.folder());
    boolean recordAsked = arguments.text(Options.REPORT).isPresent();
    Summary summary = new Summary(console, listing);
    try (RunRecord record = new RunRecord(session.id(), session.started(), command, options(job))) {
      Recording recording = new Recording(session, recordFile, record, summary);
      Consumer<Outcome> observer = summary::add;
      try {
        session.run(
            destination.folder(),
            !dryRun,
            listing.inputs().size(),
            observer.andThen(record::add),
            run -> job.run(run, listing.inputs()));
      } catch (Exception e) { // Spark throws checked exceptions that it does not declare.
        if (recordAsked || !dryRun) {
          recording.writeAfter(e);
        }
        throw e;
      }
      summary.print(session.seconds(), settings.output().noise() == null);
      if (recordAsked || !(dryRun || summary.soleInputFailed())) {
        recording.write(null);
        if (!listing.singleFile()) {
          console.result("record: " + recordFile.file());
        }
      }
    }
    return summary.exitStatus();
  }

  private JsonTarget recordFile(Session session, Location folder) throws IOException {
    Optional<String> named = arguments.text(Options.REPORT);
    return named.isPresent()
        ? JsonTarget.named(session, named.get(), RunRecord.FORMAT, overwrite)
        : new JsonTarget(
            folder.resolve(WorkFolder.HIDDEN + "/runs/" + session.id().name() + ".json"), folder);
  }

  private Map<String, String> options(DenoiseJob job) {
    Map<String, String> options = new LinkedHashMap<>(job.settings().options());
    options.put(Options.POOL.name(), job.pool().toString());
    for (Option option : List.of(DenoiseCommand.PARAMS, Options.OUTPUT)) {
      arguments
          .text(option)
          .ifPresent(path -> options.put(option.name(), Location.parse(path).toString()));
    }
    return options;
  }

  private record Recording(Session session, JsonTarget file, RunRecord record, Summary summary) {
    void write(@Nullable String error) throws IOException {
      file.write(
          session,
          out ->
              record.write(
                  summary.totals(), session.seconds(), session.cluster().costs(), error, out));
    }

    /** Records a run that broke off, if its storage still works. */
    void writeAfter(Exception error) {
      try {
        write(Causes.describe(error));
      } catch (IOException | RuntimeException e) {
        error.addSuppressed(e);
      }
    }
  }
}
