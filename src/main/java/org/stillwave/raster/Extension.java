package org.stillwave.raster;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/** Builds any rectangle of the endless plane that a boundary rule makes of an image. */
public record Extension(Boundary boundary, int width, int height) {
  /** Gives access to one rectangle inside the image. */
  public interface Loader {
    RowReader open(Rect area) throws IOException;
  }

  /** The rows of the rectangle that was opened. */
  public interface RowReader {
    /** Writes row {@code y} of the rectangle to {@code into}, starting at index {@code at}. */
    void read(int y, float[] into, int at);
  }

  /**
   * Loads a plane that covers {@code needed}. It is read-only: mirrored rows share an array.
   *
   * @param zero what stands for zero outside the image under {@link Boundary#ZERO}
   */
  public Plane load(Rect needed, Loader loader, float zero, Scratch scratch) throws IOException {
    Axis across = axis(needed.x0(), needed.x1(), width);
    Axis down = axis(needed.y0(), needed.y1(), height);
    Rect core = new Rect(across.from, down.from, across.to, down.to);
    Rect bounds = needed.union(core);
    float[][] rows = new float[bounds.height()][];
    Arrays.setAll(rows, i -> down.holds(bounds.y0() + i) ? scratch.row(bounds.width()) : null);
    Plane plane = new Plane(bounds, rows);
    for (Run ys : down.runs) {
      for (Run xs : across.runs) {
        RowReader reader = loader.open(new Rect(xs.from, ys.from, xs.to, ys.to));
        for (int y = ys.from; y < ys.to; y++) {
          reader.read(y, plane.row(y + ys.shift), xs.from + xs.shift - bounds.x0());
        }
      }
    }
    extendAcross(plane, core, bounds.x0(), core.x0(), zero);
    extendAcross(plane, core, core.x1(), bounds.x1(), zero);
    float[] blank = scratch.row(bounds.width());
    Arrays.fill(blank, zero);
    for (int y = bounds.y0(); y < bounds.y1(); y++) {
      if (!down.holds(y)) {
        int source = boundary.source(y, height);
        rows[y - bounds.y0()] = source == Boundary.NOWHERE ? blank : plane.row(source);
      }
    }
    return plane;
  }

  private void extendAcross(Plane plane, Rect core, int from, int to, float zero) {
    int origin = plane.bounds().x0();
    int[] sources = new int[to - from];
    Arrays.setAll(sources, i -> boundary.source(from + i, width) - origin);
    for (int y = core.y0(); y < core.y1(); y++) {
      float[] row = plane.row(y);
      if (boundary == Boundary.ZERO) {
        Arrays.fill(row, from - origin, to - origin, zero);
      } else {
        for (int i = 0; i < sources.length; i++) {
          row[from - origin + i] = row[sources[i]];
        }
      }
    }
  }

  /** Plans one axis of {@code [from, to)}, which must overlap the image. */
  private Axis axis(int from, int to, int length) {
    if (boundary == Boundary.PERIODIC && to - from < length && (from < 0 || to > length)) {
      // The far edge is read by itself, not with all that lies between.
      return from < 0
          ? new Axis(from, to, List.of(new Run(from + length, length, -length), new Run(0, to, 0)))
          : new Axis(from, to, List.of(new Run(from, length, 0), new Run(0, to - length, length)));
    }
    int low = Integer.MAX_VALUE;
    int high = 0;
    for (int i = from; i < to; i++) {
      int source = boundary.source(i, length);
      if (source != Boundary.NOWHERE) {
        low = Math.min(low, source);
        high = Math.max(high, source + 1);
      }
    }
    return new Axis(low, high, List.of(new Run(low, high, 0)));
  }

  /** Image indices {@code [from, to)}, which stand {@code shift} further on in the plane. */
  private record Run(int from, int to, int shift) {}

  /** The plane's indices {@code [from, to)} that the runs fill; the others are copies. */
  private record Axis(int from, int to, List<Run> runs) {
    boolean holds(int index) {
      return index >= from && index < to;
    }
  }
}
