package org.stillwave.testing;

import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** What some tests need beyond a JDK. Where it is missing they skip, or fail when CI=true. */
public final class Prerequisites {
  private Prerequisites() {}

  /** A file or folder of the reference data, which lies beside the project. */
  public static Path sharedData(String name) {
    Path path = Path.of("..", "shared", "data", name).toAbsolutePath().normalize();
    require(Files.exists(path), "the reference data ../shared/data/" + name + " is missing");
    return path;
  }

  /** Requires a command on the PATH, such as gdalinfo. */
  public static void command(String name) {
    require(
        Arrays.stream(System.getenv("PATH").split(File.pathSeparator, -1))
            .anyMatch(folder -> Files.isExecutable(Path.of(folder, name))),
        "the command " + name + " is not installed");
  }

  /** Skips the test with that reason unless the condition holds; fails it when CI=true. */
  public static void require(boolean condition, String reason) {
    if (condition) {
      return;
    }
    if ("true".equals(System.getenv("CI"))) {
      fail(reason);
    }
    abort(reason);
  }
}
