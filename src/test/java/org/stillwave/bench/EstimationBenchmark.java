package org.stillwave.bench;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.stillwave.pipeline.ParsedRecipe;
import org.stillwave.pipeline.Pipeline;
import org.stillwave.testing.Frame;

/**
 * Prints the time of a blind estimate over that of another build, in memory on one thread: {@code
 * EstimationBenchmark OTHER/target/classes}. The two take turns, and each one's best round counts.
 */
public final class EstimationBenchmark {
  private EstimationBenchmark() {}

  /** One estimate, by whichever build loaded this class. */
  public static final class Estimate implements Runnable {
    private final Frame noisy;

    public Estimate(int side, int bands) {
      noisy = Frame.scene(side, side, bands).plusNoise(15, 1);
    }

    @Override
    public void run() {
      try {
        new Pipeline(ParsedRecipe.defaults(), noisy.traits()).estimate(noisy.source());
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  public static void main(String[] args) throws IOException, ReflectiveOperationException {
    List<URL> path = new ArrayList<>(List.of(Path.of(args[0]).toUri().toURL()));
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      path.add(Path.of(entry).toUri().toURL());
    }
    try (URLClassLoader other =
        new URLClassLoader(path.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
      compare(other, 256, 1, 1000);
      compare(other, 256, 3, 200);
      compare(other, 4096, 1, 15);
    }
  }

  private static void compare(ClassLoader other, int side, int bands, int rounds)
      throws ReflectiveOperationException {
    Runnable ours = new Estimate(side, bands);
    Runnable theirs =
        other
            .loadClass(Estimate.class.getName())
            .asSubclass(Runnable.class)
            .getConstructor(int.class, int.class)
            .newInstance(side, bands);
    double ourBest = Double.POSITIVE_INFINITY;
    double theirBest = Double.POSITIVE_INFINITY;
    for (int round = 0; round < rounds; round++) {
      ourBest = Math.min(ourBest, millis(ours));
      theirBest = Math.min(theirBest, millis(theirs));
    }
    System.out.printf(
        Locale.ROOT,
        "%dx%dx%d: %.1f ms, %.2f of the other build's%n",
        side,
        side,
        bands,
        ourBest,
        ourBest / theirBest);
  }

  private static double millis(Runnable work) {
    long start = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    work.run();
    return (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - start) / 1e6;
  }
}
