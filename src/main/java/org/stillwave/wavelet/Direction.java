package org.stillwave.wavelet;

/** The three details of a separable level, by the edges that they respond to. */
public enum Direction {
  HORIZONTAL(0, 1),
  VERTICAL(1, 0),
  DIAGONAL(1, 1);

  private final int across;
  private final int down;

  Direction(int across, int down) {
    this.across = across;
    this.down = down;
  }

  /** The detail with those channels, which are not both low-pass. */
  static Direction of(int across, int down) {
    return across == 0 ? HORIZONTAL : down == 0 ? VERTICAL : DIAGONAL;
  }

  /** Its place among the three, from 0, in the order that a level lists its subbands. */
  int index() {
    return across == 0 ? 0 : 1 + down;
  }

  /** The channel along a row: 0 for low-pass, 1 for high-pass. */
  public int across() {
    return across;
  }

  /** The channel along a column. */
  public int down() {
    return down;
  }
}
