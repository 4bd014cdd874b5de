package org.stillwave.job;

import java.io.IOException;

/** A reason to give up on one image that trying again will not change. */
final class ImageFault extends IOException {
  private static final long serialVersionUID = 1;

  ImageFault(String causeAndAdvice) {
    super(causeAndAdvice);
  }
}
