package org.stillwave.wavelet;

/**
 * One orientation at one level. Its coefficients are scaled by their exact noise gain: white noise
 * of unit variance in the image has unit variance in each part.
 */
public final class Subband {
  /** Neighbours further off than this are taken as uncorrelated. */
  static final int MAX_LAG = 3;

  private final String name;
  private final int level;
  private final int orientation;
  private final Direction direction;
  private final int shift;
  private final double[][] mix;
  private final double[] gains;
  private final double[] coupling;
  private final Passband across;
  private final Passband down;

  Subband(
      String name,
      int level,
      int orientation,
      Direction direction,
      int shift,
      double[][] mix,
      double[] gains,
      double[] coupling,
      Passband[] channels) {
    across = channels[direction.across()];
    down = channels[direction.down()];
    this.name = name;
    this.level = level;
    this.orientation = orientation;
    this.direction = direction;
    this.shift = shift;
    this.mix = mix;
    this.gains = gains;
    this.coupling = coupling;
  }

  /** Such as {@code 1-diagonal}, or {@code 2-horizontal-rising} on the dual tree. */
  public String name() {
    return name;
  }

  /** From 1, the finest. */
  public int level() {
    return level;
  }

  /** Its index among the subbands of its level, which its parent has too. */
  public int orientation() {
    return orientation;
  }

  public Direction direction() {
    return direction;
  }

  /** Its coefficients are {@code 2^shift} pixels apart. */
  public int shift() {
    return shift;
  }

  /** 1 for real coefficients, 2 for complex ones. */
  public int parts() {
    return gains.length;
  }

  /**
   * The sum of the squared correlations, under white noise, between one part of a coefficient and
   * all parts in a window around it, itself included. It is 1 in an orthonormal basis.
   */
  public double coupling(int window) {
    return coupling[Math.min(window / 2, MAX_LAG)];
  }

  /** The frequencies along a row that it responds to. */
  public Passband across() {
    return across;
  }

  /** The frequencies along a column that it responds to. */
  public Passband down() {
    return down;
  }

  /** The standard deviation of a part, before scaling, under unit white noise. */
  double gain(int part) {
    return gains[part];
  }

  /** The weight of a separable tree in a part. Over a level these form an orthogonal matrix. */
  double mix(int part, int tree) {
    return mix[part][tree];
  }

  @Override
  public String toString() {
    return name;
  }
}
