package org.stillwave.sweep;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.stillwave.cli.Cli;

/** A sweep that has run, and what it wrote. */
record Swept(Cli cli, Path folder) {
  static Swept run(Path folder, Object... words) {
    return new Swept(Cli.run("sweep", List.of(words), "-o", folder), folder);
  }

  static Swept ok(Path folder, Object... words) {
    Swept swept = run(folder, words);
    swept.cli.expect(0);
    return swept;
  }

  JsonNode json() throws IOException {
    return Cli.JSON.readTree(folder.resolve("results.json").toFile());
  }

  List<JsonNode> rows() throws IOException {
    List<JsonNode> rows = new ArrayList<>();
    json().get("results").forEach(rows::add);
    return rows;
  }

  /** One field of every row. */
  List<Double> numbers(String field) throws IOException {
    return rows().stream().map(row -> row.get(field).asDouble(Double.NaN)).toList();
  }

  List<String> texts(String field) throws IOException {
    return rows().stream().map(row -> row.get(field).asText("")).toList();
  }

  String csv() throws IOException {
    return Files.readString(folder.resolve("results.csv"));
  }

  /** A row's recipe as a command line has it. */
  static List<String> options(JsonNode row) {
    return Stream.of(row.get("recipe").asText().split(" ")).map("--"::concat).toList();
  }
}
