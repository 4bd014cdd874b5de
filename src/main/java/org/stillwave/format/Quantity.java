package org.stillwave.format;

import java.util.Locale;

/** What a page's samples measure, as they are read, where its file leaves no doubt of that. */
public enum Quantity {
  UNKNOWN,
  /** The squared magnitude of a coherent wave, as in a radar image. Its noise is speckle. */
  COHERENT_INTENSITY;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
