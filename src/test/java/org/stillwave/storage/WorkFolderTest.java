package org.stillwave.storage;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WorkFolderTest {
  private static final Instant LONG_AGO = Instant.parse("2020-01-01T00:00:00Z");

  private final Storage storage = new Storage(Configuration::new);

  @TempDir Path parent;

  private Path runOnAnotherMachine(Instant renewed) throws IOException {
    Path run =
        Files.createDirectories(
            parent.resolve(".stillwave/work/" + RunId.startingAt(LONG_AGO).name()));
    Path lease =
        Files.writeString(run.resolve("lease"), "stillwave-lease 1\nelsewhere\n4194303\nend");
    Files.setLastModifiedTime(lease, FileTime.from(renewed));
    return run;
  }

  @Test
  void onlyTheFoldersOfRunsWhoseLeaseHasRunOutAreCleared() throws IOException {
    Location location = Location.parse(parent.toString());
    Path dead = runOnAnotherMachine(LONG_AGO);
    Path alive = runOnAnotherMachine(Instant.now());
    Path notARun = Files.createDirectories(parent.resolve(".stillwave/work/mine"));

    try (WorkFolder own = WorkFolder.create(storage, location, RunId.startingAt(LONG_AGO))) {
      assertThat(WorkFolder.clearAbandoned(storage, location)).isEqualTo(1);
      assertThat(Path.of(own.location().path())).exists();
    }

    assertThat(dead).doesNotExist();
    assertThat(alive.getParent().toFile().listFiles())
        .containsExactlyInAnyOrder(alive.toFile(), notARun.toFile());
  }

  @Test
  void aFileIsAbsentUntilCommittedAndAnAbandonedOneLeavesNothing() throws IOException {
    Location location = Location.parse(parent.toString());
    Store store = storage.at(location);

    try (WorkFolder work = WorkFolder.create(storage, location, RunId.startingAt(Instant.now()));
        PendingFile kept = store.begin(location.resolve("kept"), work.location());
        PendingFile dropped = store.begin(location.resolve("dropped"), work.location())) {
      kept.output().write('k');
      dropped.output().write('d');
      assertThat(parent.resolve("kept")).doesNotExist();
      kept.commit();
    }

    assertThat(parent.toFile().list()).containsExactly("kept");
    assertThat(parent.resolve("kept")).hasContent("k");
  }
}
