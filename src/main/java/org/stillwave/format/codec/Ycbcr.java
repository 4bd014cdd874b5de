package org.stillwave.format.codec;

import java.util.List;

/** Converts 8-bit YCbCr to RGB in 16-bit fixed point, with the rounding of libtiff and libjpeg. */
public final class Ycbcr {
  /** The luma weights of red, green and blue in ITU-R BT.601. */
  public static final List<Double> USUAL_WEIGHTS = List.of(0.299, 0.587, 0.114);

  /** The codes for black and white of Y, and for zero and full of Cb and Cr, as JPEG has them. */
  public static final List<Double> FULL_RANGE = List.of(0.0, 255.0, 128.0, 255.0, 128.0, 255.0);

  public static final Ycbcr JPEG = new Ycbcr(USUAL_WEIGHTS, FULL_RANGE);

  private static final int HALF = 1 << 15;

  private final int[] luma = new int[256];
  private final int[] red = new int[256];
  private final int[] blue = new int[256];
  private final int[] greenOfCr = new int[256];
  private final int[] greenOfCb = new int[256];

  public Ycbcr(List<Double> weights, List<Double> range) {
    double redGain = 2 - 2 * weights.get(0);
    double blueGain = 2 - 2 * weights.get(2);
    for (int code = 0; code < 256; code++) {
      luma[code] = scaled(code, range.get(0), range.get(1), 255);
      int cb = scaled(code, range.get(2), range.get(3), 127);
      int cr = scaled(code, range.get(4), range.get(5), 127);
      red[code] = (fixed(redGain) * cr + HALF) >> 16;
      blue[code] = (fixed(blueGain) * cb + HALF) >> 16;
      greenOfCr[code] = -fixed(weights.get(0) * redGain / weights.get(1)) * cr;
      greenOfCb[code] = -fixed(weights.get(2) * blueGain / weights.get(1)) * cb + HALF;
    }
  }

  private static int scaled(int code, double zero, double full, int span) {
    return (int) ((code - (int) zero) * (float) span / (full == zero ? 1 : (float) (full - zero)));
  }

  private static int fixed(double value) {
    return (int) (value * 65536 + 0.5);
  }

  /** Stores the red, green and blue of one pixel. */
  public void toRgb(byte y, byte cb, byte cr, byte[] into, int at) {
    int grey = luma[y & 0xff];
    into[at] = clamped(grey + red[cr & 0xff]);
    into[at + 1] = clamped(grey + ((greenOfCb[cb & 0xff] + greenOfCr[cr & 0xff]) >> 16));
    into[at + 2] = clamped(grey + blue[cb & 0xff]);
  }

  private static byte clamped(int value) {
    return (byte) Math.max(0, Math.min(255, value));
  }
}
