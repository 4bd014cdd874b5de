package org.stillwave.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.stillwave.cluster.S3Server.BUCKET;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.stillwave.cli.Cli;
import org.stillwave.cluster.Relay.Verdict;
import org.stillwave.testing.Pictures;

/** What the default recipe moves for a 16384x16384 image on S3, counted on the wire. */
class TrafficIT {
  @Test
  void eachPassReadsAtMostHalfAsMuchAgainAsTheInputAndNextToNothingIsShuffled(@TempDir Path folder)
      throws Exception {
    Path input = Pictures.write(folder.resolve("in.tif"), Pictures.noisy(16_384, 16_384, 300, 1));
    Path record = folder.resolve("run.json");
    double size = (double) Files.size(input);
    AtomicLong beforeApply = new AtomicLong();
    long inAll;
    try (S3Server s3 = new S3Server(folder.resolve("s3"));
        StandaloneCluster cluster =
            new StandaloneCluster(SparkHome.SPARK_4, folder.resolve("spark"))) {
      s3.put("in.tif", input);
      // With the output elsewhere, the input is all that comes back. Applying is the first stage
      // that needs the work folder.
      Path work = folder.resolve("out/.stillwave");
      s3.relay()
          .reset(
              request -> {
                if (Files.exists(work)) {
                  beforeApply.compareAndSet(0, s3.relay().bytesBack());
                }
                return Verdict.PASS;
              });
      cluster
          .submit(
              List.of(
                  "s3",
                  s3.settings(),
                  "--conf",
                  "spark.executor.extraJavaOptions=-XX:+UseParallelGC -XX:TieredStopAtLevel=4"),
              "denoise",
              BUCKET + "in.tif",
              "-o",
              folder.resolve("out/a.tif"),
              "--report",
              record)
          .finish()
          .expect(0);
      inAll = s3.relay().bytesBack();
    }

    JsonNode stages = Cli.JSON.readTree(record.toFile()).get("stages");
    double shuffled =
        stages.findValues("shuffle_bytes").stream().mapToLong(JsonNode::asLong).sum() / size;
    double measuring = beforeApply.get() / size;
    double applying = (inAll - beforeApply.get()) / size;
    System.out.printf(
        "Of %.0f MB: measuring read %.2f times, applying %.2f times, and %.3f%% was shuffled%n",
        size / 1e6, measuring, applying, 100 * shuffled);
    assertThat(measuring).isBetween(1.0, 1.5);
    assertThat(applying).isBetween(1.0, 1.5);
    assertThat(shuffled).isPositive().isLessThan(0.01);
  }
}
