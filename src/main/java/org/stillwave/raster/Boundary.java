package org.stillwave.raster;

import java.util.Locale;

/** How an image continues beyond its edges, to an endless plane. */
public enum Boundary {
  /** {@code c b a | a b c}. */
  SYMMETRIC,
  /** {@code c b | a b c}. */
  REFLECT,
  /** {@code x y z | a b c}. */
  PERIODIC,
  /** {@code a a a | a b c}. */
  CONSTANT,
  /** {@code 0 0 0 | a b c}. */
  ZERO;

  /** What {@link #source} gives where the plane is zero. */
  public static final int NOWHERE = -1;

  /** The index in {@code [0, length)} whose sample stands at {@code index}, or {@link #NOWHERE}. */
  public int source(int index, int length) {
    if (index >= 0 && index < length) {
      return index;
    }
    return switch (this) {
      case SYMMETRIC -> fold(index, 2L * length, 2L * length - 1);
      case REFLECT -> length == 1 ? 0 : fold(index, 2L * length - 2, 2L * length - 2);
      case PERIODIC -> Math.floorMod(index, length);
      case CONSTANT -> index < 0 ? 0 : length - 1;
      case ZERO -> NOWHERE;
    };
  }

  private static int fold(int index, long period, long mirror) {
    long phase = Math.floorMod((long) index, period);
    return (int) Math.min(phase, mirror - phase);
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
