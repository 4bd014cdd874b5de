package org.stillwave.sample;

import java.util.Arrays;
import java.util.Random;

/** A smooth random field with values from -1 to 1 and features about one unit across. */
final class Texture {
  private static final int SIDE = 64;

  private final double[] lattice;

  Texture(Random random) {
    lattice = new double[SIDE * SIDE];
    Arrays.setAll(lattice, unused -> 2 * random.nextDouble() - 1);
  }

  double at(double x, double y) {
    int column = (int) Math.floor(x);
    int row = (int) Math.floor(y);
    double across = ease(x - column);
    double upper = mix(node(column, row), node(column + 1, row), across);
    double lower = mix(node(column, row + 1), node(column + 1, row + 1), across);
    return mix(upper, lower, ease(y - row));
  }

  /** The field with two finer, fainter and turned copies of itself added. */
  double rough(double x, double y) {
    return (4 * at(x, y)
            + 2 * at(1.7 * x + y + 9, 1.7 * y - x)
            + at(3 * x - 3 * y, 3 * y + 3 * x + 5))
        / 7;
  }

  private double node(int column, int row) {
    return lattice[Math.floorMod(row, SIDE) * SIDE + Math.floorMod(column, SIDE)];
  }

  private static double ease(double t) {
    return t * t * (3 - 2 * t);
  }

  static double mix(double from, double to, double share) {
    return from + (to - from) * share;
  }

  /** The share of a pixel that a shape covers, given how far inside the shape its centre is. */
  static double cover(double depth) {
    return ease(Math.max(0, Math.min(1, 0.5 + depth / 1.6)));
  }
}
