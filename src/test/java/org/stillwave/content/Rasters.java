package org.stillwave.content;

import java.util.Arrays;
import java.util.Random;
import org.stillwave.raster.SampleType;
import org.stillwave.testing.Frame;
import org.stillwave.testing.Noises;

/** Generated images of each kind of content, all of one odd size. */
public final class Rasters {
  public static final int WIDTH = 191;
  public static final int HEIGHT = 167;

  public static final String QUAD_BAYER = "RRGG RRGG GGBB GGBB";
  public static final String X_TRANS = "GGRGGB GGBGGR BRGRBG GGBGGR GGRGGB RBGBRG";

  /** Between 3,400 and 7,700. */
  public static final Frame SCENE = scene();

  private Rasters() {}

  private static Frame scene() {
    Frame plain = Frame.scene(WIDTH, HEIGHT, 1);
    return plain.map((band, x, y) -> 3000 + 20 * plain.get(0, x, y));
  }

  /** A smooth random field with a sigma of 1. */
  static Frame field(double blur, long seed) {
    return Noises.blurred(SCENE.map((band, x, y) -> 0), blur, 1, seed);
  }

  /** A smooth field cut into equally common classes with those codes. */
  public static Frame classes(double blur, double... codes) {
    Frame field = field(blur, codes.length);
    double[] sorted = Arrays.stream(field.samples()).sorted().toArray();
    return field.map(
        (band, x, y) ->
            codes[Arrays.binarySearch(sorted, field.get(0, x, y)) * codes.length / sorted.length]);
  }

  /** With that share of its pixels drawn again from the whole image. */
  static Frame sprinkled(Frame map, double share) {
    Random random = new Random(5);
    return map.map(
        (band, x, y) ->
            random.nextDouble() < share
                ? map.get(0, random.nextInt(WIDTH), random.nextInt(HEIGHT))
                : map.get(0, x, y));
  }

  /** Whether a pixel lies in the slanted gaps of that width. */
  public static boolean isGap(int x, int y, int width) {
    return (y + x / 7) % 37 < width;
  }

  public static Frame withGaps(Frame image, double fill, int width) {
    return image.map((band, x, y) -> isGap(x, y, width) ? fill : image.get(band, x, y));
  }

  /** The scene through a 2x2 pattern of gains. */
  public static Frame mosaic(double... gains) {
    return SCENE.map((band, x, y) -> SCENE.get(0, x, y) * gains[y % 2 * 2 + x % 2]);
  }

  /**
   * A scene whose colour changes across it, through filters that are given as rows of R, G and B.
   *
   * @param cut the columns, and half as many rows, that were cut from the frame's start
   */
  public static Frame mosaic(String filters, int cut) {
    String[] rows = filters.split(" ", -1);
    return SCENE.map(
        (band, x, y) ->
            SCENE.get(0, x, y)
                * switch (rows[(y + cut / 2) % rows.length].charAt((x + cut) % rows.length)) {
                  case 'R' -> 0.6 + 0.2 * Math.sin(x / 40.0);
                  case 'B' -> 0.7 + 0.2 * Math.cos(y / 30.0);
                  default -> 1;
                });
  }

  /** A smooth field that is given each code from one of the rising thresholds on, and else 0. */
  static Frame ranks(double blur, double[] thresholds, double... codes) {
    Frame field = field(blur, 9);
    return field
        .map(
            (band, x, y) -> {
              long passed = Arrays.stream(thresholds).filter(t -> field.get(0, x, y) > t).count();
              return passed == 0 ? 0 : codes[(int) passed - 1];
            })
        .as(SampleType.UINT8);
  }

  /** Two noisy bands, then one of classes. */
  public static Frame stack() {
    Frame classes = classes(1, 2, 4, 5, 6, 8, 9);
    Frame noisy = Frame.of(WIDTH, HEIGHT, 2, (band, x, y) -> SCENE.get(0, x, y)).plusNoise(150, 1);
    return Frame.of(
            WIDTH, HEIGHT, 3, (b, x, y) -> b < 2 ? noisy.get(b, x, y) : classes.get(0, x, y))
        .as(SampleType.UINT16);
  }

  /** Counts with that mean, as uint16. */
  public static Frame photons(double mean) {
    return photons(SCENE, mean);
  }

  /** Likewise, of another scene. */
  static Frame photons(Frame scene, double mean) {
    double scale = mean / scene.mean();
    Frame clean = scene.map((band, x, y) -> scale * scene.get(0, x, y));
    return Noises.poissonGaussian(clean, 1, 0, 1).as(SampleType.UINT16);
  }
}
