package org.stillwave.job.run;

import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import org.stillwave.job.cluster.Batches;
import org.stillwave.job.cluster.Cluster;
import org.stillwave.job.image.Image;
import org.stillwave.job.image.InputWork;
import org.stillwave.job.image.PageJob;
import org.stillwave.job.image.TaskScope;
import org.stillwave.job.run.Outcome.Status;
import org.stillwave.pipeline.RiskCurve;
import org.stillwave.storage.Input;
import org.stillwave.storage.Location;
import org.stillwave.storage.Storage;
import org.stillwave.storage.Transfers;

/**
 * The driver's account of one job. It runs stages in which each input succeeds or fails by itself,
 * and reports one {@link Outcome} for each input as soon as that is known.
 */
public final class JobRun {
  /** What a task does with one piece of work: a static method that is harmless to repeat. */
  public interface Step<T, V> extends Serializable {
    V run(TaskScope scope, T work) throws IOException;
  }

  /** A piece of work with its result. */
  public record Done<T, V>(T work, V value) {}

  private final Cluster cluster;
  private final Workspace workspace;
  private final Consumer<Outcome> observer;
  private final BitSet ended = new BitSet();
  private final Map<Integer, Long> nanos = new HashMap<>();
  private final List<BiConsumer<PageJob, List<RiskCurve>>> curveWatchers = new ArrayList<>();

  public JobRun(Cluster cluster, Workspace workspace, Consumer<Outcome> observer) {
    this.cluster = cluster;
    this.workspace = workspace;
    this.observer = observer;
  }

  public Cluster cluster() {
    return cluster;
  }

  public Workspace workspace() {
    return workspace;
  }

  /** Asks for the SURE curves of each page that is measured over tiles or in a pool. */
  public void watchCurves(BiConsumer<PageJob, List<RiskCurve>> watcher) {
    curveWatchers.add(watcher);
  }

  public boolean wantsCurves() {
    return !curveWatchers.isEmpty();
  }

  public void noteCurves(PageJob page, List<RiskCurve> curves) {
    curveWatchers.forEach(watcher -> watcher.accept(page, curves));
  }

  /**
   * Runs a task for each batch: Spark's {@code map} and {@code collect}. Inputs with any failure
   * are reported, and all their results are left out.
   */
  public <T extends InputWork, V> List<Done<T, V>> map(
      String stage, List<List<T>> batches, Step<T, V> step) {
    return accept(tryAll(stage, batches, step));
  }

  /** Runs a stage, and leaves it to the caller what to make of failures. */
  public <T extends InputWork, V> List<Done<T, Attempt<V>>> tryAll(
      String stage, List<List<T>> batches, Step<T, V> step) {
    Iterator<Attempt<V>> attempts =
        complete(cluster.map(stage, batches, new EachAlone<>(step))).iterator();
    List<Done<T, Attempt<V>>> all = new ArrayList<>();
    batches.forEach(batch -> batch.forEach(work -> all.add(new Done<>(work, attempts.next()))));
    return all;
  }

  public <T extends InputWork, V> List<Done<T, V>> accept(List<Done<T, Attempt<V>>> attempts) {
    attempts.forEach(done -> note(done.work().input(), done.value()));
    return attempts.stream()
        .filter(done -> isGoing(done.work()))
        .map(done -> new Done<T, V>(done.work(), Objects.requireNonNull(done.value().value())))
        .toList();
  }

  /** Replaces the files that tasks must not, a few at a time. */
  private <V> List<Attempt<V>> complete(List<Attempt<V>> attempts) {
    List<Attempt<V>> completed = Collections.synchronizedList(new ArrayList<>(attempts));
    try (Transfers transfers = new Transfers()) {
      for (int i = 0; i < attempts.size(); i++) {
        int index = i;
        if (!attempts.get(i).replacements().isEmpty()) {
          transfers.add(
              () -> completed.set(index, attempts.get(index).completed(cluster.storage())));
        }
      }
    } catch (IOException stopped) {
      throw new UncheckedIOException(stopped);
    }
    return completed;
  }

  private record EachAlone<T extends InputWork, V>(Step<T, V> step)
      implements Cluster.Task<T, Attempt<V>> {
    @Override
    public List<Attempt<V>> run(Storage storage, List<T> batch) throws IOException {
      List<Attempt<V>> attempts = new ArrayList<>();
      try (TaskScope scope = new TaskScope(storage)) {
        for (T work : batch) {
          attempts.add(Attempt.of(scope, work.input(), () -> step.run(scope, work)));
        }
      }
      return attempts;
    }
  }

  /**
   * Runs a stage whose results are merged by key, within each task and then by a tree: Spark's
   * {@code reduceByKey}. It gives the result of each key whose inputs have not failed.
   */
  public <T extends KeyedWork, V extends Mergeable<V>> Map<Integer, V> reduce(
      String stage, List<List<T>> batches, Step<T, V> step) {
    Map<Integer, Input> inputs = new HashMap<>();
    Map<Integer, Integer> tasksOfKey = new HashMap<>();
    for (List<T> batch : batches) {
      batch.forEach(work -> inputs.put(work.input().id(), work.input()));
      batch.stream()
          .map(KeyedWork::key)
          .distinct()
          .forEach(key -> tasksOfKey.merge(key, 1, Integer::sum));
    }
    int widest = tasksOfKey.values().stream().reduce(0, Math::max);
    List<Merged<V>> all = cluster.reduce(stage, batches, Merged.task(step), widest);
    all.forEach(
        whole ->
            whole
                .attempts()
                .forEach(
                    attempt -> note(Objects.requireNonNull(inputs.get(attempt.input())), attempt)));
    Map<Integer, V> results = new TreeMap<>();
    for (Merged<V> whole : all) {
      if (whole.attempts().stream().noneMatch(attempt -> ended.get(attempt.input()))) {
        whole.value().ifPresent(value -> results.put(whole.key(), value));
      }
    }
    return results;
  }

  void note(Input input, Attempt<?> attempt) {
    if (!ended.get(input.id())) {
      nanos.merge(input.id(), attempt.nanos(), Long::sum);
    }
    String failure = attempt.failure();
    if (failure != null) {
      fail(input, failure);
    }
  }

  /**
   * Does the driver's share of the work on an input, so that a fault in it fails that input alone.
   */
  public void alone(Input input, Runnable work) {
    try {
      work.run();
    } catch (RuntimeException e) {
      fail(input, Attempt.explain(input.location().toString(), e));
    }
  }

  /** What the driver does with one piece of work. */
  public interface DriverStep<T> {
    void run(Storage storage, T work) throws IOException;
  }

  /** Does what no task may, a few at a time, for the inputs that have not failed. */
  public <T extends InputWork> void onDriver(List<T> work, DriverStep<T> step) throws IOException {
    Map<Input, String> failures = new ConcurrentHashMap<>();
    try (Transfers transfers = new Transfers()) {
      for (T each : work.stream().filter(this::isGoing).toList()) {
        transfers.add(
            () -> {
              try {
                step.run(cluster.storage(), each);
              } catch (IOException e) {
                failures.put(each.input(), Attempt.explain(each.input().location().toString(), e));
              }
            });
      }
    }
    failures.forEach(this::fail);
  }

  /** Groups work that is weighed in samples into the tasks of a stage. */
  public <T> List<List<T>> tasks(List<T> work, ToLongFunction<T> samples) {
    return work.isEmpty() ? List.of() : Batches.balanced(work, samples, cluster.capacity().tasks());
  }

  /** Whether the input has no outcome yet. */
  public boolean isGoing(InputWork work) {
    return !ended.get(work.input().id());
  }

  public void fail(Input input, String causeAndAdvice) {
    skip(input, Status.FAILED, null, causeAndAdvice);
  }

  /** Ends an input on which nothing was done. */
  public void skip(Input input, Status status, @Nullable Location output, String detail) {
    end(input, status, output, detail, List.of(), 0);
  }

  public void written(Image image, Location output, long bytes) {
    end(image.input(), Status.WRITTEN, output, note(image), image.pages(), bytes);
  }

  public void measured(Image image) {
    end(image.input(), Status.MEASURED, null, note(image), image.pages(), 0);
  }

  private static String note(Image image) {
    return String.join("; ", Remarks.once(image.pages().stream().map(PageJob::notes).toList()));
  }

  private void end(
      Input input,
      Status status,
      @Nullable Location output,
      String detail,
      List<PageJob> pages,
      long bytes) {
    if (!ended.get(input.id())) {
      ended.set(input.id());
      double seconds = Objects.requireNonNullElse(nanos.remove(input.id()), 0L) / 1e9;
      observer.accept(new Outcome(input, status, output, detail, pages, bytes, seconds));
    }
  }
}
