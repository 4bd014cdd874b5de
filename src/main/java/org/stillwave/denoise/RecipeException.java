package org.stillwave.denoise;

/** Options or parameters that are wrong, or that do not fit an image. The message is one line. */
public final class RecipeException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  RecipeException(String message) {
    super(message);
  }

  RecipeException(IllegalArgumentException cause) {
    super(cause.getMessage(), cause);
  }
}
