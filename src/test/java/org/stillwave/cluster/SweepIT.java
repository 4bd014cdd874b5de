package org.stillwave.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.stillwave.cli.Cli;
import org.stillwave.testing.Pictures;

/** A sweep on two workers, with inputs, references, state and results on S3. */
class SweepIT {
  private static final List<Object> OPTIONS =
      List.of(
          "--vary",
          "method=bishrink,bayesshrink",
          "--vary",
          "transform=dwt,dual-tree",
          "--levels",
          2,
          "--also-blind",
          "--tile-size",
          256);

  /** The rows, less what must differ between two runs. */
  private static JsonNode scores(Path results) throws IOException {
    JsonNode rows = Cli.JSON.readTree(results.toFile()).get("results");
    rows.forEach(
        row ->
            ((com.fasterxml.jackson.databind.node.ObjectNode) row)
                .remove(List.of("seconds", "reference")));
    return rows;
  }

  @Test
  void itScoresAsALocalRunDoesAndResumesFromTheBucket(@TempDir Path folder) throws Exception {
    for (String side : List.of("noisy", "clean")) {
      double sigma = side.equals("noisy") ? 300 : 0;
      Pictures.write(folder.resolve(side + "/large.tif"), Pictures.noisy(700, 600, sigma, 1));
      Pictures.write(folder.resolve(side + "/scan.png"), Pictures.noisy(400, 300, sigma, 2));
      Pictures.write(folder.resolve(side + "/sub/small.tif"), Pictures.noisy(60, 50, sigma, 3));
    }
    List<String> files = Pictures.filesIn(folder);
    Cli.ok(
        "sweep",
        folder.resolve("noisy"),
        "--reference",
        folder.resolve("clean"),
        "-o",
        folder.resolve("local"),
        OPTIONS);

    try (S3Server s3 = new S3Server(folder.resolve("s3"));
        StandaloneCluster cluster =
            new StandaloneCluster(SparkHome.SPARK_3, folder.resolve("spark"))) {
      for (String name : files) {
        s3.put(name, folder.resolve(name));
      }
      List<Object> settings = List.of("s3", s3.settings());
      List<Object> sweep =
          List.of(
              "sweep",
              S3Server.BUCKET + "noisy",
              "--reference",
              S3Server.BUCKET + "clean",
              "-o",
              S3Server.BUCKET + "out",
              OPTIONS);

      Cli first = cluster.submit(settings, sweep).finish().expect(0);

      assertThat(first.err()).contains("(executor 0)", "(executor 1)");
      assertThat(scores(s3.get("out/results.json")))
          .hasSize(12)
          .isEqualTo(scores(folder.resolve("local/results.json")));
      assertThat(s3.get("out/best.properties"))
          .hasSameTextualContentAs(folder.resolve("local/best.properties"));
      assertThat(s3.keys("out/"))
          .filteredOn(key -> !key.startsWith(".stillwave/sweep/"))
          .containsExactly("best.properties", "report.html", "results.csv", "results.json");
      assertThat(s3.uploads()).isEmpty();
      assertThat(Files.readString(s3.get("out/report.html")))
          .contains("large.tif")
          .doesNotContain(S3Server.SECRET_KEY);

      assertThat(cluster.submit(settings, sweep).finish().expect(0).out())
          .contains("12 scores from an earlier run");
    }
  }
}
