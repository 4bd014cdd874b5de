package org.stillwave.raster;

/** Correlates a plane with one odd-length kernel down its columns and another along its rows. */
public final class SeparableFilter {
  private SeparableFilter() {}

  /** Filters an area; the input must cover it and half a kernel around it. */
  public static Plane apply(Plane input, float[] across, float[] down, Rect area, Scratch scratch) {
    Plane output = scratch.plane(area);
    int from = area.x0() - across.length / 2 - input.bounds().x0();
    int to = from + area.width() + across.length - 1;
    WeightedSum sum = new WeightedSum();
    try (Scratch rows = Scratch.open()) {
      float[] column = rows.row(to);
      float[][] shifted = rows.rows(across.length, area.width());
      for (int y = area.y0(); y < area.y1(); y++) {
        for (int k = 0; k < down.length; k++) {
          sum.add(down[k], input.row(y + k - down.length / 2));
        }
        sum.into(column, from, to);
        for (int k = 0; k < across.length; k++) {
          System.arraycopy(column, from + k, shifted[k], 0, area.width());
          sum.add(across[k], shifted[k]);
        }
        sum.into(output.row(y), 0, area.width());
      }
    }
    return output;
  }
}
