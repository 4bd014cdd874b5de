package org.stillwave.job.plan;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.stillwave.job.image.Image;
import org.stillwave.job.image.Pooling;
import org.stillwave.job.image.Settings;
import org.stillwave.job.output.Destination;
import org.stillwave.job.output.Fingerprint;
import org.stillwave.job.output.SingleFileFormat;
import org.stillwave.job.output.Stamp;
import org.stillwave.job.output.Target;
import org.stillwave.job.run.JobRun;
import org.stillwave.job.run.Outcome.Status;
import org.stillwave.storage.Input;
import org.stillwave.storage.InputFiles;
import org.stillwave.storage.Location;

/** Decides which outputs are written: those that are due, and that would harm nothing. */
public final class Plan {
  private final JobRun run;
  private final Settings settings;
  private final List<Destination> destinations;

  /** For each image, one for each destination. */
  private final Map<Integer, List<Target>> targets = new HashMap<>();

  /** A plan for those destinations, of which the first is the one that outcomes name. */
  public Plan(JobRun run, Settings settings, List<Destination> destinations) {
    this.run = run;
    this.settings = settings;
    this.destinations = destinations;
  }

  /**
   * The images that are due, cut into tiles. The inputs that are current, are no images or cannot
   * be written are reported.
   *
   * @param pooling a pool needs every image, so the current ones are given too
   * @param saved the parameters that take the place of measuring, if any
   */
  public List<Image> survey(List<Input> inputs, Pooling pooling, Optional<SavedParameters> saved)
      throws IOException {
    boolean alone = pooling != Pooling.COLLECTION;
    List<Stamp> stamps =
        destinations.stream().map(to -> Stamp.of(stamped(to, pooling), saved.isPresent())).toList();
    List<Headers.Request> requests = new ArrayList<>();
    for (Input input : inputs) {
      Fingerprint parameters =
          saved.map(file -> Fingerprint.ofDigest(file.digest(input))).orElse(Fingerprint.NONE);
      List<Target> own = new ArrayList<>();
      for (int i = 0; i < stamps.size(); i++) {
        own.add(Target.of(destinations.get(i), input, stamps.get(i).withParameters(parameters)));
      }
      requests.add(new Headers.Request(input, settings, own, alone));
    }
    List<Headers.Findings> findings = Headers.of(run, requests);
    findings.forEach(found -> targets.put(found.input().id(), found.targets()));
    refuseCollisions(requests);
    List<Image> images = new ArrayList<>();
    for (Headers.Findings found : findings) {
      found.image().ifPresentOrElse(images::add, () -> skipAsCurrent(found.input()));
    }
    images.forEach(image -> refuseHarm(image.input()));
    followMoves(images.stream().filter(run::isGoing).map(Image::input).toList());
    List<Image> tiled =
        Tiling.layOut(
            run,
            alone ? skipCurrent(images) : images.stream().filter(run::isGoing).toList(),
            destinations.stream().map(Destination::product).toList());
    return saved.map(file -> file.applyTo(run, tiled)).orElse(tiled);
  }

  /** The options that decide an output. A collection shows in the stamp's parameters instead. */
  private Map<String, String> stamped(Destination destination, Pooling pooling) {
    Map<String, String> options = new LinkedHashMap<>(settings.options(destination.product()));
    if (pooling == Pooling.PAGE && settings.recipe().isBlind()) {
      options.put("pool", pooling.toString());
    }
    return options;
  }

  /** A stamp of version 1 knows its input by the full path, which the run records still hold. */
  private void followMoves(List<Input> inputs) throws IOException {
    List<Input> lost = new ArrayList<>(inputs);
    lost.removeIf(
        input ->
            destinations.get(0).overwrite()
                || !main(input).stamp().mayHaveMoved(main(input).occupant().stamp()));
    if (lost.isEmpty()) {
      return;
    }
    RecordedFolders recorded =
        new RecordedFolders(run.cluster().storage(), destinations.get(0).folder(), lost);
    while (!lost.isEmpty() && recorded.hasNext()) {
      for (String folder : recorded.next()) {
        lost.removeIf(input -> recognise(input, folder + input.name()));
      }
    }
  }

  /** Takes a path for the input's former one, if the stamp of its output bears that out. */
  private boolean recognise(Input input, String path) {
    Target target = main(input);
    Fingerprint then = target.stamp().source().formerlyAt(input, path);
    boolean same = target.stamp().withSource(then).isSourceOf(target.occupant().stamp());
    if (same) {
      restamp(input, stamp -> stamp.withSource(then));
    }
    return same;
  }

  private void restamp(Input input, UnaryOperator<Stamp> change) {
    targets.put(
        input.id(),
        targets(input).stream().map(target -> target.with(change.apply(target.stamp()))).toList());
  }

  private void refuseCollisions(List<Headers.Request> requests) {
    Map<Location, Input> claimed = new HashMap<>();
    for (Headers.Request request : requests) {
      Input input = request.input();
      // A damaged image keeps its claim, or its neighbour would replace its earlier output.
      if (targets.containsKey(input.id()) || (input.file().isFile() && input.mustBeImage())) {
        for (Target target : request.targets()) {
          Input rival = claimed.putIfAbsent(target.file(), input);
          if (rival != null) {
            run.fail(rival, collision(input, target.file()));
            run.fail(input, collision(rival, target.file()));
          }
        }
      }
    }
  }

  private static String collision(Input rival, Location output) {
    return "it and %s would both be written to %s; leave one out, or keep their folders with --base"
        .formatted(rival.location(), output);
  }

  private void refuseHarm(Input input) {
    InputFiles read = run.cluster().storage().inputs();
    for (Target target : targets(input)) {
      if (read.holds(target.file())) {
        run.fail(input, "its output " + target.file() + " is an input; write somewhere else");
      }
      for (Location sidecar : target.sidecars()) {
        if (read.holds(sidecar)) {
          run.fail(input, "its output's sidecar " + sidecar + " is an input; write somewhere else");
        }
      }
      target.objection().ifPresent(cause -> run.fail(input, cause));
    }
  }

  /** Makes every output depend on all of these images, whose statistics are pooled. */
  public void pool(List<Image> images) {
    Fingerprint collection =
        Fingerprint.ofCollection(
            images.stream().map(image -> main(image.input()).stamp().source()).toList());
    images.forEach(image -> restamp(image.input(), stamp -> stamp.withParameters(collection)));
  }

  /** Whether an output was made from the image as it is now, which so is known to be readable. */
  public boolean wasRead(Image image) {
    Target target = main(image.input());
    return target.stamp().isSourceOf(target.occupant().stamp());
  }

  /** The outputs that are to be written of an image. */
  public List<Target> due(Image image) {
    return targets(image.input()).stream().filter(Target::isDue).toList();
  }

  /** Whether one task can take an image through every step. A store also needs the driver. */
  public boolean isForOneTask(Image image) {
    return image.isSmall()
        && due(image).stream().allMatch(target -> target.format() instanceof SingleFileFormat);
  }

  /** Reports the images that are current, and gives the others. */
  public List<Image> skipCurrent(List<Image> images) {
    images.stream()
        .filter(image -> due(image).isEmpty())
        .forEach(image -> skipAsCurrent(image.input()));
    return images.stream().filter(run::isGoing).toList();
  }

  private void skipAsCurrent(Input input) {
    run.skip(input, Status.CURRENT, main(input).file(), "");
  }

  /** Reports that an image would be written, and why. */
  public void announce(Image image) {
    Target first = due(image).get(0);
    run.skip(image.input(), Status.PLANNED, first.file(), first.whyDue().orElseThrow());
  }

  /**
   * Reports that all that was due of an image is published.
   *
   * @param bytes the size of the first of those outputs
   */
  public void published(Image image, long bytes) {
    Target target = main(image.input());
    if (target.isDue()) {
      run.written(image, target.file(), bytes);
    } else {
      skipAsCurrent(image.input());
    }
  }

  private List<Target> targets(Input input) {
    return Objects.requireNonNull(targets.get(input.id()));
  }

  private Target main(Input input) {
    return targets(input).get(0);
  }
}
