package org.stillwave.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * The file by which a run shows that its work folder is in use. The run rewrites it regularly. It
 * also names the process, so that a later run on the same machine need not wait for it to expire.
 */
final class Lease {
  /** A folder whose lease is older than this is abandoned. */
  static final Duration TERM = Duration.ofMinutes(15);

  static final Duration RENEWAL = Duration.ofMinutes(1);

  private static final String FILE = "lease";
  private static final String FORMAT = "stillwave-lease 1";
  private static final String UNKNOWN = "unknown";
  private static final String MACHINE = machine();

  private Lease() {}

  /** What tells this set of process ids from those of other machines, boots and containers. */
  private static String machine() {
    try {
      return Files.readString(Path.of("/proc/sys/kernel/random/boot_id")).strip()
          + " "
          + Files.readSymbolicLink(Path.of("/proc/self/ns/pid"));
    } catch (IOException notLinux) {
      return UNKNOWN;
    }
  }

  static void renew(Store store, Location folder) throws IOException {
    String process = Long.toString(ProcessHandle.current().pid());
    try (OutputStream out = store.create(folder.resolve(FILE))) {
      out.write(String.join("\n", FORMAT, MACHINE, process, "end").getBytes(UTF_8));
    }
  }

  /**
   * Whether the run that made a folder is over.
   *
   * @param started when that run began, which counts while it has no lease yet
   */
  static boolean isAbandoned(Store store, Location folder, Instant started) throws IOException {
    Optional<Entry> lease = store.find(folder.resolve(FILE));
    Instant renewed = lease.map(file -> Instant.ofEpochMilli(file.modified())).orElse(started);
    if (renewed.plus(TERM).isBefore(Instant.now())) {
      return true;
    }
    if (lease.isEmpty() || MACHINE.equals(UNKNOWN)) {
      return false;
    }
    List<String> lines = TextFile.read(store, lease.get()).lines().toList();
    return lines.size() == 4
        && lines.subList(0, 2).equals(List.of(FORMAT, MACHINE))
        && lines.get(2).matches("\\d{1,18}")
        && ProcessHandle.of(Long.parseLong(lines.get(2))).isEmpty();
  }
}
