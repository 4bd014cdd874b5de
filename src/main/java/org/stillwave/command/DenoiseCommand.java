package org.stillwave.command;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.stillwave.command.Command.Usage;
import org.stillwave.job.image.Pooling;
import org.stillwave.job.image.Settings;
import org.stillwave.options.UsageException;
import org.stillwave.pipeline.ParsedRecipe;
import org.stillwave.report.ParametersFile;
import org.stillwave.storage.Causes;
import org.stillwave.storage.Location;
import org.stillwave.storage.TextFile;

/** {@code stillwave denoise}. */
final class DenoiseCommand implements Command {

  @Override
  public Usage usage() {
    return new Usage(
        "denoise",
        "INPUT... -o OUTPUT",
        "Denoise a file, or folders, globs and @lists of them.",
        Options.of(
            List.of(
                Options.WRITING,
                Options.RECIPE,
                List.of(Options.STACK, Options.POOL, Options.PARAMS, Options.RESIDUAL),
                Options.READING,
                Options.SELECTION,
                Options.RUNNING)),
        List.of(
            "denoise scene.tif -o clean.tif",
            "denoise scans -o cleaned --exclude 'thumb*'",
            "denoise 's3a://bucket/2026/**.tif' -o s3a://bucket/clean"));
  }

  @Override
  public int run(Arguments arguments, Reporter reporter) throws IOException {
    ImageWriting writing = new ImageWriting(usage().name(), arguments, reporter);
    JobOptions options = new JobOptions(arguments);
    String params = arguments.text(Options.PARAMS).orElse(null);
    if (params == null) {
      Settings settings = options.settings(options.recipe(reporter::diagnostic));
      Pooling pool = options.pool(settings.recipe(), reporter::diagnostic);
      try (Session session = new Session(arguments, reporter)) {
        return writing.run(session, settings, pool, Optional.empty());
      }
    }
    if (arguments.typed().containsKey(Options.POOL.name())) {
      throw new UsageException("--params skips measuring, so give --pool to estimate instead");
    }
    try (Session session = new Session(arguments, reporter)) {
      ParametersFile saved = read(session, params);
      requireAgreement(saved.recipe(), options.recipeOptions(), params);
      Settings settings = options.settings(saved.recipe());
      return writing.run(session, settings, Pooling.IMAGE, Optional.of(saved.parameters()));
    }
  }

  private static ParametersFile read(Session session, String file) {
    try {
      return ParametersFile.parse(TextFile.read(session.storage(), Location.parse(file)));
    } catch (IOException | IllegalArgumentException e) {
      throw new UsageException("cannot use --params " + file + ": " + Causes.describe(e));
    }
  }

  /** Parameters hold only for the recipe that they were estimated with. */
  private static void requireAgreement(ParsedRecipe saved, Map<String, String> given, String file) {
    Map<String, String> merged = new HashMap<>(saved.options());
    merged.putAll(given);
    boolean agree;
    try {
      agree = ParsedRecipe.of(merged).equals(saved);
    } catch (IllegalArgumentException e) {
      agree = false;
    }
    if (!agree) {
      throw new UsageException(
          file
              + " was estimated with "
              + saved
              + "; leave out the options that differ, or estimate again");
    }
  }
}
