package org.stillwave.format;

/** Values of TIFF's PhotometricInterpretation, which also describe the other formats' colours. */
final class Photometric {
  static final int MIN_IS_WHITE = 0;
  static final int MIN_IS_BLACK = 1;
  static final int RGB = 2;
  static final int PALETTE = 3;
  static final int MASK = 4;
  static final int INKS = 5;
  static final int YCBCR = 6;

  /** The value of ExtraSamples for an alpha that the colours were multiplied by. */
  static final int PREMULTIPLIED_ALPHA = 1;

  /** The value of ExtraSamples for an independent alpha. */
  static final int ALPHA = 2;

  private Photometric() {}

  /** How many of an image's bands hold its colour; the rest are extra samples. */
  static int colourBands(int photometric, int bands) {
    return Math.min(bands, photometric == RGB ? 3 : photometric == INKS ? 4 : 1);
  }
}
