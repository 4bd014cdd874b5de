package org.stillwave.command;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.stillwave.job.DenoiseJob;
import org.stillwave.job.PreviewJob;
import org.stillwave.job.run.JobRun;
import org.stillwave.job.run.Outcome;
import org.stillwave.report.RunPage;
import org.stillwave.report.Totals;
import org.stillwave.storage.Location;

/** The page that {@code denoise --report FILE.html} writes. */
final class RunReport {
  private final Session session;
  private final Document file;
  private final DenoiseJob job;
  private final RunPage page;

  /** Checks the file before any work is done. */
  RunReport(Session session, String name, DenoiseJob job, Map<String, String> options)
      throws IOException {
    this.session = session;
    this.job = job;
    file =
        Document.checked(
            session, Location.parse(name), RunPage.MARKER, job.destinations().get(0).overwrite());
    page = new RunPage(session.id(), session.started(), options);
  }

  static boolean isPage(String name) {
    return name.toLowerCase(Locale.ROOT).matches("(?s).*\\.html?");
  }

  Location location() {
    return file.file();
  }

  /** Follows a run that has not begun. */
  void follow(JobRun run) {
    run.watchCurves(page::add);
  }

  void add(Outcome outcome) {
    page.add(outcome);
  }

  /**
   * Writes the page. An image that cannot be cropped is named, and goes without pictures.
   *
   * @param error what ended the run early, if anything did; no more tasks are run then
   */
  void write(Totals totals, @Nullable String error) throws IOException {
    double seconds = session.seconds();
    List<PreviewJob.Pair> pairs = page.toPreview();
    List<PreviewJob.Preview> previews = new ArrayList<>();
    if (error == null && !pairs.isEmpty()) {
      PreviewJob cropping = new PreviewJob(job.settings(), job.pooling(), job.saved().isPresent());
      session.run(
          List.of(job.destinations().get(0).folder()),
          false,
          0,
          outcome -> {},
          run -> previews.addAll(cropping.run(run, pairs)));
    }
    file.write(session, out -> page.write(totals, seconds, previews, error, out));
  }
}
