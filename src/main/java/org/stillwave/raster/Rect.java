package org.stillwave.raster;

/**
 * The half-open rectangle {@code [x0, x1) x [y0, y1)} in the coordinates of a whole image, or of a
 * whole subband. It may reach outside the image.
 */
public record Rect(int x0, int y0, int x1, int y1) {
  /** The rectangle of that size at the origin. */
  public static Rect ofSize(int width, int height) {
    return new Rect(0, 0, width, height);
  }

  public int width() {
    return Math.max(0, x1 - x0);
  }

  public int height() {
    return Math.max(0, y1 - y0);
  }

  public long area() {
    return (long) width() * height();
  }

  public boolean isEmpty() {
    return x1 <= x0 || y1 <= y0;
  }

  public boolean contains(Rect other) {
    return x0 <= other.x0 && y0 <= other.y0 && x1 >= other.x1 && y1 >= other.y1;
  }

  /** The common part, which may be empty. */
  public Rect intersect(Rect other) {
    return new Rect(
        Math.max(x0, other.x0),
        Math.max(y0, other.y0),
        Math.min(x1, other.x1),
        Math.min(y1, other.y1));
  }

  /** The smallest rectangle that holds both; an empty one adds nothing. */
  public Rect union(Rect other) {
    if (isEmpty() || other.isEmpty()) {
      return isEmpty() ? other : this;
    }
    return new Rect(
        Math.min(x0, other.x0),
        Math.min(y0, other.y0),
        Math.max(x1, other.x1),
        Math.max(y1, other.y1));
  }

  /** This with a margin on every side; an empty rectangle stays empty. */
  public Rect grow(int margin) {
    return isEmpty() ? this : new Rect(x0 - margin, y0 - margin, x1 + margin, y1 + margin);
  }

  /** The cells of side {@code 2^levels}, anchored at the origin, that this touches. */
  public Rect coarser(int levels) {
    return new Rect(x0 >> levels, y0 >> levels, -(-x1 >> levels), -(-y1 >> levels));
  }

  /** The points that these cells of side {@code 2^levels} cover. */
  public Rect finer(int levels) {
    return new Rect(x0 << levels, y0 << levels, x1 << levels, y1 << levels);
  }
}
