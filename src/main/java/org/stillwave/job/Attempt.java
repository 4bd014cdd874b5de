package org.stillwave.job;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.util.List;
import org.apache.hadoop.fs.ParentNotDirectoryException;
import org.apache.hadoop.security.AccessControlException;
import org.apache.spark.TaskContext;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.stillwave.format.FormatException;
import org.stillwave.storage.Causes;
import org.stillwave.storage.Input;

/**
 * How one piece of work ended: with a value or with a failure. A failure is data, because an
 * exception would end the stage for every other image too.
 *
 * @param input the id of the input that the work was on
 * @param failure one line for the user
 */
public record Attempt<V>(int input, @Nullable V value, @Nullable String failure, long nanos) {
  /** The waits before trying again after an error of remote storage. */
  private static final List<Long> PAUSES_MILLIS = List.of(500L, 2000L);

  /** Work that is harmless to do twice. */
  interface Action<V> {
    V run() throws IOException;
  }

  static <V> Attempt<V> of(TaskScope scope, Input input, Action<V> action) throws IOException {
    long start = System.nanoTime();
    for (int retries = 0; ; retries++) {
      try {
        return new Attempt<>(input.id(), action.run(), null, System.nanoTime() - start);
      } catch (IOException | RuntimeException | OutOfMemoryError e) {
        Throwable error =
            e instanceof UncheckedIOException && e.getCause() != null ? e.getCause() : e;
        scope.reset();
        requireNotKilled(e);
        if (retries == PAUSES_MILLIS.size() || !scope.storage().usedNetwork() || !mayPass(error)) {
          return new Attempt<>(
              input.id(), null, explain(scope, input, error), System.nanoTime() - start);
        }
        pause(PAUSES_MILLIS.get(retries));
      }
    }
  }

  /** This without its value, for the accounts alone. */
  Attempt<Boolean> summary() {
    return new Attempt<>(input, failure == null ? true : null, failure, nanos);
  }

  /** What breaks because Spark is killing the task says nothing about the image. */
  private static void requireNotKilled(Throwable error) throws IOException {
    TaskContext task = TaskContext.get();
    if (task != null && task.isInterrupted()) {
      throw new IOException("the task was stopped", error);
    }
  }

  private static boolean mayPass(Throwable error) {
    return error instanceof IOException
        && !(error instanceof FormatException
            || error instanceof ImageFault
            || error instanceof FileNotFoundException
            || error instanceof FileSystemException
            || error instanceof ParentNotDirectoryException
            || error instanceof AccessControlException);
  }

  private static void pause(long millis) throws InterruptedIOException {
    try {
      Thread.sleep(millis);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("the task was stopped");
    }
  }

  private static String explain(TaskScope scope, Input input, Throwable error) {
    try {
      // A file that changes under a reader looks damaged, which would mislead.
      if (input.file().isFile()) {
        scope.requireUnchanged(input);
      }
    } catch (ImageFault changed) {
      return Causes.describe(changed);
    } catch (IOException | RuntimeException unknown) {
      error.addSuppressed(unknown);
    }
    if (error instanceof OutOfMemoryError) {
      return "out of memory; give a larger heap (STILLWAVE_HEAP, or --executor-memory under"
          + " spark-submit) or a smaller --tile-size";
    }
    boolean expected = error instanceof IOException || error instanceof IllegalArgumentException;
    if (!expected) {
      LoggerFactory.getLogger(Attempt.class).error("Fault on {}", input.location(), error);
      return "internal error (--verbose shows where): "
          + error.getClass().getSimpleName()
          + ": "
          + Causes.describe(error);
    }
    String cause = Causes.describe(error);
    String ownName = input.location() + ": ";
    return cause.startsWith(ownName) ? cause.substring(ownName.length()) : cause;
  }
}
