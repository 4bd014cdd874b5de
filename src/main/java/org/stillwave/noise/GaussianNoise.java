package org.stillwave.noise;

import org.stillwave.raster.Plane;
import org.stillwave.raster.Rect;

/**
 * White standard normal noise as a function of the seed and the position alone, so that every
 * tiling of an image draws the same noise, on any machine.
 */
public record GaussianNoise(long seed) {
  private static final long GOLDEN = 0x9e3779b97f4a7c15L;

  /** The value at a pixel of a band, by Marsaglia's polar method. */
  public double at(int band, int x, int y) {
    long state = mix(mix(mix(seed + GOLDEN) + band) + (((long) y << 32) | (x & 0xffffffffL)));
    while (true) {
      state += GOLDEN;
      long bits = mix(state);
      double u = ((int) bits + 0.5) * 0x1p-31;
      double v = ((int) (bits >> 32) + 0.5) * 0x1p-31;
      double radius = u * u + v * v;
      if (radius < 1) {
        return u * Math.sqrt(-2 * StrictMath.log(radius) / radius);
      }
    }
  }

  /** A band's values over an area, times a sigma. */
  public Plane plane(int band, Rect area, double sigma) {
    Plane plane = Plane.zeros(area);
    for (int y = area.y0(); y < area.y1(); y++) {
      for (int x = area.x0(); x < area.x1(); x++) {
        plane.set(x, y, (float) (sigma * at(band, x, y)));
      }
    }
    return plane;
  }

  /** The finaliser of SplitMix64 (Steele, Lea and Flood 2014), with Stafford's constants. */
  private static long mix(long value) {
    long bits = (value ^ (value >>> 30)) * 0xbf58476d1ce4e5b9L;
    bits = (bits ^ (bits >>> 27)) * 0x94d049bb133111ebL;
    return bits ^ (bits >>> 31);
  }
}
