package org.stillwave.job.plan;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.stillwave.format.ImageFile;
import org.stillwave.format.Page;
import org.stillwave.format.open.ImageFormats;
import org.stillwave.job.cluster.Batches;
import org.stillwave.job.image.Image;
import org.stillwave.job.image.InputWork;
import org.stillwave.job.image.Neighbours;
import org.stillwave.job.image.PageJob;
import org.stillwave.job.image.Settings;
import org.stillwave.job.image.TaskScope;
import org.stillwave.job.output.Fingerprint;
import org.stillwave.job.output.Target;
import org.stillwave.job.run.JobRun;
import org.stillwave.job.run.Outcome.Status;
import org.stillwave.storage.Entry;
import org.stillwave.storage.Input;
import org.stillwave.storage.Location;
import org.stillwave.storage.RangeFile;

/** Reads the headers of inputs, and of the outputs that they already have, on the executors. */
public final class Headers {
  /** Up to about this many headers are read before Spark would have started. */
  private static final int FEW_LOCAL = 500;

  private static final int FEW_REMOTE = 8;
  private static final int LARGEST_BATCH = 2000;
  private static final int WORTH_LISTING = 32;

  /**
   * What to look at.
   *
   * @param trustStamp whether current outputs make the input's header unnecessary
   */
  record Request(Input input, Settings settings, List<Target> targets, boolean trustStamp)
      implements InputWork {}

  /**
   * What was found of an image.
   *
   * @param image empty if it was not opened, because its outputs are current
   */
  record Findings(Input input, Optional<Image> image, List<Target> targets) {}

  private Headers() {}

  /** The images among the inputs. The rest are reported as failed or passed over. */
  public static List<Image> images(JobRun run, List<Input> inputs, Settings settings) {
    List<Request> requests =
        inputs.stream().map(input -> new Request(input, settings, List.of(), false)).toList();
    return of(run, requests).stream().map(found -> found.image().orElseThrow()).toList();
  }

  /**
   * A request, and whether its outputs have so many neighbours that their folder is worth listing.
   */
  record Lookup(Request request, boolean amongMany) implements InputWork {
    @Override
    public Input input() {
      return request.input();
    }
  }

  /** The findings on every input that is an image, in the order of the inputs. */
  static List<Findings> of(JobRun run, List<Request> requests) {
    boolean local = !run.cluster().storage().usedNetwork();
    if (requests.size() > (local ? FEW_LOCAL : FEW_REMOTE)) {
      run.cluster().engage();
    }
    Map<Location, Integer> neighbours = new HashMap<>();
    requests.forEach(
        request ->
            request
                .targets()
                .forEach(target -> neighbours.merge(target.file().parent(), 1, Integer::sum)));
    List<Lookup> files = new ArrayList<>();
    for (Request request : requests) {
      objection(request.input().file())
          .ifPresentOrElse(
              cause -> run.fail(request.input(), cause),
              () ->
                  files.add(
                      new Lookup(
                          request,
                          !request.targets().isEmpty()
                              && request.targets().stream()
                                  .allMatch(
                                      target ->
                                          neighbours.getOrDefault(target.file().parent(), 0)
                                              >= WORTH_LISTING))));
    }
    if (files.isEmpty()) {
      return List.of();
    }
    int tasks = run.cluster().capacity().slots() * (local ? 1 : 4);
    if (!local && files.stream().allMatch(Lookup::amongMany)) {
      // Each task lists the folder, which pays only for enough names.
      tasks = Math.max(1, Math.min(tasks, files.size() / WORTH_LISTING));
    }
    List<Findings> findings = new ArrayList<>();
    for (var done :
        run.map(
            "read headers",
            Batches.balanced(files, file -> 1, tasks, LARGEST_BATCH),
            Headers::look)) {
      if (done.value().isEmpty()) {
        run.skip(done.work().input(), Status.PASSED_OVER, null, "");
      } else {
        findings.add(done.value().get());
      }
    }
    findings.sort(Comparator.comparingInt(found -> found.input().id()));
    return findings;
  }

  /** Why something cannot even be opened, if so. */
  public static Optional<String> objection(Entry file) {
    return switch (file.kind()) {
      case FILE, STORE, VRT -> Optional.empty();
      case UNREADABLE -> Optional.of(file.version());
      case FOLDER, SPECIAL -> Optional.of("it is not a regular file; save it as one first");
    };
  }

  /** Gives nothing for a file that is no image. */
  private static Optional<Findings> look(TaskScope scope, Lookup lookup) throws IOException {
    Request request = lookup.request;
    Input input = request.input();
    if (!input.mustBeImage() && !isImage(scope, input)) {
      return Optional.empty();
    }
    Fingerprint source =
        request.targets().isEmpty() ? Fingerprint.NONE : Fingerprint.of(scope, input);
    List<Target> targets = new ArrayList<>();
    for (Target target : request.targets()) {
      if (lookup.amongMany) {
        scope.outputs().list(target.file().parent());
      }
      targets.add(target.surveyed(scope, source));
    }
    if (request.trustStamp() && targets.stream().noneMatch(Target::isDue)) {
      return Optional.of(new Findings(input, Optional.empty(), targets));
    }
    try (ImageFile file = scope.openImage(input)) {
      Image image =
          image(
              input,
              file,
              request.settings(),
              page -> targets.isEmpty() ? List.of() : targets.get(0).format().losses(input, page));
      for (Target target : targets) {
        for (PageJob page : image.pages()) {
          page.requireWritable();
        }
        target.format().requireWritable(image, file);
      }
      return Optional.of(new Findings(input, Optional.of(image), targets));
    }
  }

  public static boolean isImage(TaskScope scope, Input input) throws IOException {
    try (RangeFile file = scope.open(input.file())) {
      byte[] head = new byte[(int) Math.min(ImageFormats.HEAD_BYTES, file.length())];
      file.read(0, head, 0, head.length);
      return ImageFormats.recognises(head);
    }
  }

  public static Image image(Input input, ImageFile file, Settings settings) {
    return image(input, file, settings, page -> List.of());
  }

  private static Image image(
      Input input, ImageFile file, Settings settings, Function<Page, List<String>> losses) {
    List<Page> all = List.copyOf(file.pages());
    List<PageJob> pages = new ArrayList<>();
    for (Neighbours neighbours : Neighbours.of(all, settings)) {
      List<String> lost = losses.apply(all.get(pages.size()));
      pages.add(PageJob.of(input, all, pages.size(), neighbours, lost, settings));
    }
    return new Image(input, pages);
  }
}
