package org.stillwave.storage;

import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;

/** Keeps credentials out of messages, which storage clients and mistyped options may echo. */
public final class Secrets {
  /** Matches within the name of a setting that holds a credential. */
  public static final String SETTING_NAMES =
      "(?i)secret|password|token|access[._]?key|account[.]key|private[.]key|encryption[.]key";

  /** Not every setting that speaks of tokens holds one: its name must end with the word. */
  private static final Pattern SETTING =
      Pattern.compile(
          "(?i)(?:" + SETTING_NAMES + ")(?:[._](?:key|id))?(?:$|[.].*[.]windows[.]net$)");

  private static final Pattern ASSIGNMENT =
      Pattern.compile("((?:" + SETTING_NAMES + "|[?&]sig|Signature|Credential)[\\w.-]*=)[^\\s'&]+");

  /** {@code user:password@} in a URI, as distinct from {@code host:port/path@}. */
  private static final Pattern LOGIN = Pattern.compile("(?<=://)[^/@:\\[\\s]+:(?!\\d+/)[^@\\s]*@");

  /** Shorter values, such as "true", would blank out ordinary words. */
  private static final int SHORTEST = 8;

  private static final Set<String> known = ConcurrentHashMap.newKeySet();

  private Secrets() {}

  /** Notes the credentials among these settings, so that this process hides them from now on. */
  public static void learn(Iterable<Map.Entry<String, String>> settings) {
    for (Map.Entry<String, String> setting : settings) {
      String value = setting.getValue().strip();
      boolean isPath = value.startsWith("/") || value.contains("://");
      if (value.length() >= SHORTEST && !isPath && SETTING.matcher(setting.getKey()).find()) {
        known.add(value);
      }
    }
  }

  /** The text with every credential replaced by asterisks. */
  public static String hide(String text) {
    String hidden = text;
    for (String secret : known) {
      hidden = hidden.replace(secret, "***");
    }
    hidden = LOGIN.matcher(hidden).replaceAll("***@");
    return ASSIGNMENT.matcher(hidden).replaceAll("$1***");
  }

  static boolean holdsLogin(String text) {
    return LOGIN.matcher(text).find();
  }
}
