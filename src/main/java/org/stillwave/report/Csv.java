package org.stillwave.report;

import static java.util.stream.Collectors.joining;

import java.util.Collection;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Rows of RFC 4180, whose text a spreadsheet never runs as a formula. */
final class Csv {
  /** Some spreadsheets skip blanks, and some take the full-width signs too. */
  private static final Pattern FORMULA =
      Pattern.compile("[\\t\\r\\n]|[\\h\\v\\p{Cc}]*[=+\\-@\\uFF1D\\uFF0B\\uFF0D\\uFF20]");

  /** Spreadsheets in many languages part cells at semicolons or tabs. */
  private static final Pattern NEEDS_QUOTES = Pattern.compile("[\",;\\t\\r\\n]");

  private Csv() {}

  /** One row with its line ending. Null and NaN are empty cells. */
  static String row(Collection<? extends @Nullable Object> cells) {
    return cells.stream().map(Csv::cell).collect(joining(",", "", "\n"));
  }

  private static String cell(@Nullable Object value) {
    if (value instanceof Double number) {
      return number(number);
    }
    String text = Objects.toString(value, "");
    String safe = FORMULA.matcher(text).lookingAt() ? "'" + text : text;
    return NEEDS_QUOTES.matcher(safe).find() ? '"' + safe.replace("\"", "\"\"") + '"' : safe;
  }

  /** Minus infinity is left out, as "-inf" would be a formula. */
  private static String number(double value) {
    if (Double.isFinite(value)) {
      return Double.toString(value).replaceFirst("\\.0$", "");
    }
    return value > 0 ? "inf" : "";
  }
}
