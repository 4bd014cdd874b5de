package org.stillwave.storage;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Optional;
import java.util.UUID;

/** The unique name of a run, such as {@code 20260131T020000Z-3fa9c1d2}. Names sort by time. */
public record RunId(String name) {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss'Z'").withZone(ZoneOffset.UTC);

  public static RunId startingAt(Instant start) {
    return new RunId(TIME.format(start) + "-" + UUID.randomUUID().toString().substring(0, 8));
  }

  /** When the run of that name began; empty if it is not the name of a run. */
  static Optional<Instant> startOf(String name) {
    if (!name.matches("\\w{16}-[0-9a-f]{8}")) {
      return Optional.empty();
    }
    try {
      return Optional.of(Instant.from(TIME.parse(name.substring(0, 16))));
    } catch (DateTimeParseException e) {
      return Optional.empty();
    }
  }
}
