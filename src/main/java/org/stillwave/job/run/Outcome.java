package org.stillwave.job.run;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.stillwave.job.image.PageJob;
import org.stillwave.storage.Input;
import org.stillwave.storage.Location;

/**
 * What became of one input.
 *
 * @param detail why it failed or would be written, or what else the user should know; may be empty
 * @param pages if it was written or measured, its pages with their parameters
 * @param seconds the time of all tasks on it, added up
 */
public record Outcome(
    Input input,
    Status status,
    @Nullable Location output,
    String detail,
    List<PageJob> pages,
    long outputBytes,
    double seconds) {

  /** The ways in which a run can end for an input. */
  public enum Status {
    WRITTEN,
    MEASURED,
    /** Its output was up to date. */
    CURRENT,
    /** A dry run would have written it. */
    PLANNED,
    FAILED,
    /** It is no image. */
    PASSED_OVER;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  /** The doubts about its result: each kind once, with its pages if there are several. */
  public List<String> warnings() {
    return Remarks.once(pages.stream().map(PageJob::warnings).toList());
  }

  public long pixels() {
    return pages.stream().mapToLong(page -> page.header().traits().pixels()).sum();
  }
}
