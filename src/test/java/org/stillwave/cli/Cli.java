package org.stillwave.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.util.List;
import java.util.stream.Stream;

/** How one command ended. */
public record Cli(int status, String out, String err) {
  public static final ObjectMapper JSON = new ObjectMapper();

  /** Runs a command in this process. A list among the words stands for its items. */
  public static Cli run(Object... words) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Console console =
        new Console(new PrintStream(out, true, UTF_8), new PrintStream(err, true, UTF_8), 0);
    int status = Main.run(flat(words), console);
    return new Cli(status, out.toString(UTF_8), err.toString(UTF_8));
  }

  /** Runs a command that must succeed. */
  public static Cli ok(Object... words) {
    return run(words).expect(0);
  }

  public static List<String> flat(Object... words) {
    return Stream.of(words)
        .flatMap(
            word ->
                word instanceof List<?> list
                    ? flat(list.toArray()).stream()
                    : Stream.of(word.toString()))
        .toList();
  }

  public Cli expect(int expected) {
    assertThat(status).as("the exit status, after%n%s%s", out, err).isEqualTo(expected);
    return this;
  }

  /** The one line on standard error of a command that ended with that status and no result. */
  public String complaint(int expected) {
    expect(expected);
    assertThat(out).isEmpty();
    assertThat(err.lines()).hasSize(1);
    assertThat(err).startsWith("stillwave: ").doesNotContain("Exception");
    return err.strip();
  }

  public JsonNode json() throws IOException {
    return JSON.readTree(out);
  }
}
