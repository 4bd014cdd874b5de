package org.stillwave.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.stillwave.storage.Input;

/**
 * The line in an output that says what it was made from, by which a later run knows that it is
 * current. It holds nothing that varies between runs of the same work, and no path.
 */
public final class Stamp {
  private static final String FORMAT = "stamp=1";
  private static final String VERSION = " stillwave=";

  private final String settings;

  Stamp(Settings settings) {
    StringJoiner words = new StringJoiner(" ").add(FORMAT);
    settings.options().forEach((name, value) -> words.add(name + "=" + value));
    this.settings = words.toString();
  }

  /**
   * The stamp of an input's output.
   *
   * @param parameters a digest of where the parameters come from; empty if from the image alone
   */
  String of(Input input, String parameters) {
    return settings
        + (parameters.isEmpty() ? "" : " parameters=" + parameters)
        + " source="
        + digest(identity(input))
        + VERSION
        + Version.NUMBER;
  }

  /** Whether two stamps stand for the same work. An upgrade alone does not redo an archive. */
  static boolean agree(String one, String other) {
    return withoutVersion(one).equals(withoutVersion(other));
  }

  private static String withoutVersion(String stamp) {
    int end = stamp.lastIndexOf(VERSION);
    return end < 0 ? stamp : stamp.substring(0, end);
  }

  /** Changes when any image joins, leaves or changes. */
  static String digestOfCollection(List<Image> images) {
    return digest(
        images.stream()
            .map(image -> digest(identity(image.input())))
            .sorted()
            .collect(Collectors.joining()));
  }

  /** Changes when the input or one of its sidecars does. */
  public static String identity(Input input) {
    StringBuilder text = new StringBuilder(input.location() + "\n" + input.file().version());
    input.sidecars().forEach(file -> text.append("\n" + file.location().name() + file.version()));
    return text.toString();
  }

  /** A short name for a text. */
  public static String digest(String text) {
    return HexFormat.of().formatHex(sha256(text), 0, 16);
  }

  public static byte[] sha256(String text) {
    try {
      return MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JVM has SHA-256", e);
    }
  }
}
