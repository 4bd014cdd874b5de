package org.stillwave.cluster;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A Spark master and two workers on loopback, each a process of its own. */
final class StandaloneCluster implements AutoCloseable {
  private static final Path SCRIPTS = Path.of("submit-scripts").toAbsolutePath();

  private final SparkHome home;
  private final Path folder;
  private final String url;
  private final List<Child> daemons = new ArrayList<>();

  StandaloneCluster(SparkHome home, Path folder) throws Exception {
    this.home = home;
    this.folder = Files.createDirectories(folder);
    home.install();
    int port = Child.freePort();
    url = "spark://127.0.0.1:" + port;
    start("master.Master", "127.0.0.1", "--port", port).awaitLog("I have been elected leader");
    // Two names for loopback make two hosts, between which Spark will speculate.
    for (String host : List.of("127.0.0.1", "localhost")) {
      start(
          "worker.Worker",
          host,
          "--cores",
          2,
          "--memory",
          "3g",
          "--work-dir",
          folder.resolve(host),
          url);
    }
    for (Child worker : daemons.subList(1, 3)) {
      worker.awaitLog("Successfully registered with master");
    }
  }

  private Child start(String daemon, String host, Object... arguments) throws IOException {
    Child child =
        new Child(
            daemon,
            folder,
            home.environment(),
            List.of(
                Child.JAVA,
                "-XX:+UseSerialGC",
                "-Xmx256m",
                "--add-opens=java.base/sun.nio.ch=ALL-UNNAMED"),
            List.of(
                "-Dspark.master.rest.enabled=false", "-cp", home.folder().resolve("jars") + "/*"),
            List.of("org.apache.spark.deploy." + daemon, "--host", host, "--webui-port", 0),
            List.of(arguments));
    daemons.add(child);
    return child;
  }

  /** A file of settings for one executor with one core and 1 GB on each worker. */
  Path settings() throws IOException {
    return Files.writeString(
        folder.resolve("cluster.conf"),
        """
        spark.master %s
        spark.cores.max 2
        spark.executor.cores 1
        spark.executor.memory 1g
        spark.driver.memory 600m
        spark.scheduler.minRegisteredResourcesRatio 1
        spark.ui.enabled false
        """
            .formatted(url));
  }

  /** Starts one of the project's scripts against this cluster. */
  Child script(String name, Object... arguments) throws IOException {
    Map<String, String> environment = new HashMap<>(home.environment());
    environment.put("STILLWAVE_LOGS", folder.resolve("nightly").toString());
    environment.put("TMPDIR", folder.toString());
    return new Child(name, folder, environment, SCRIPTS.resolve(name), List.of(arguments));
  }

  /** Submits a command with further settings files and options. */
  Child submit(List<?> settings, Object... command) throws IOException {
    return script("submit", "standalone", settings(), settings, "--", List.of(command));
  }

  List<ProcessHandle> executors() {
    return daemons.stream().flatMap(daemon -> daemon.handle().children()).toList();
  }

  /** The logs of every executor so far, and of drivers in cluster mode. */
  List<String> logs() throws IOException {
    List<String> logs = new ArrayList<>();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file :
          files.filter(path -> path.endsWith("stderr") || path.endsWith("stdout")).toList()) {
        logs.add(Files.readString(file));
      }
    }
    return logs;
  }

  @Override
  public void close() {
    daemons.forEach(Child::close);
  }
}
