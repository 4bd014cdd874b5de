package org.stillwave.testing;

import java.util.Collections;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import org.stillwave.noise.GaussianNoise;
import org.stillwave.raster.Plane;
import org.stillwave.raster.Rect;
import org.stillwave.raster.Scratch;
import org.stillwave.wavelet.Decomposition;
import org.stillwave.wavelet.Transform;

/** Endless planes given by a formula, and their transforms. */
public final class Planes {
  /** A sample from its column and row. */
  public interface Formula extends ToDoubleBiFunction<Integer, Integer> {}

  private Planes() {}

  public static Formula noise(long seed) {
    GaussianNoise noise = new GaussianNoise(seed);
    return (x, y) -> noise.at(0, x, y);
  }

  public static Plane of(Rect bounds, Formula formula) {
    Plane plane = Plane.zeros(bounds);
    for (int y = bounds.y0(); y < bounds.y1(); y++) {
      for (int x = bounds.x0(); x < bounds.x1(); x++) {
        plane.set(x, y, (float) formula.applyAsDouble(x, y));
      }
    }
    return plane;
  }

  /** The same rectangle of coefficients at every level. */
  public static Decomposition analyse(
      Transform transform, Formula image, Rect area, Scratch scratch) {
    return analyse(transform, image, Collections.nCopies(transform.depth(), area), scratch);
  }

  public static Decomposition analyse(
      Transform transform, Formula image, List<Rect> areas, Scratch scratch) {
    return transform.analyse(of(transform.input(areas), image), areas, false, scratch);
  }

  /** The samples of an area, row after row. */
  public static double[] samples(Plane plane, Rect area) {
    double[] samples = new double[Math.toIntExact(area.area())];
    for (int i = 0; i < samples.length; i++) {
      samples[i] = plane.get(area.x0() + i % area.width(), area.y0() + i / area.width());
    }
    return samples;
  }
}
