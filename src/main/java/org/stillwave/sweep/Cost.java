package org.stillwave.sweep;

/**
 * The seconds that a recipe takes on one core.
 *
 * @param perSample for measuring and applying
 * @param perPage for solving, which does not grow with the page
 */
public record Cost(double perSample, double perPage) {
  static final Cost UNKNOWN = new Cost(Double.NaN, Double.NaN);

  Cost least(Cost other) {
    return new Cost(Math.min(perSample, other.perSample), Math.min(perPage, other.perPage));
  }

  /** As the journal holds it. */
  String toText() {
    return perSample + "\t" + perPage;
  }

  /** Throws an {@link IllegalArgumentException} unless {@link #toText} gave the text. */
  static Cost parse(String text) {
    int tab = Math.max(0, text.indexOf('\t'));
    return new Cost(
        Double.parseDouble(text.substring(0, tab)), Double.parseDouble(text.substring(tab)));
  }
}
