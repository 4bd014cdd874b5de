package org.stillwave.wavelet;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.stillwave.testing.Planes;

/** The transform straight from its definition: one coefficient at a time, in doubles. */
final class NaiveTransform {
  private final Transform transform;
  private final Planes.Formula image;
  private final Map<List<Integer>, Double> known = new HashMap<>();

  NaiveTransform(Transform transform, Planes.Formula image) {
    this.transform = transform;
    this.image = image;
  }

  double coefficient(Subband subband, int part, int x, int y) {
    Direction direction = subband.direction();
    double sum = 0;
    for (int tree = 0; tree < transform.level(1).trees(); tree++) {
      sum +=
          subband.mix(part, tree)
              * filtered(subband.level(), tree, direction.across(), direction.down(), x, y);
    }
    return sum / subband.gain(part);
  }

  /** What the coarsest low-pass alone gives back at a pixel. */
  double approximation(int x, int y) {
    double sum = 0;
    for (int tree = 0; tree < transform.level(1).trees(); tree++) {
      sum += approximation(0, tree, x, y) / transform.level(1).trees();
    }
    return sum;
  }

  private double approximation(int depth, int tree, int x, int y) {
    if (depth == transform.depth()) {
      return lowPass(depth, tree, x, y);
    }
    Level level = transform.level(depth + 1);
    Filter across = level.across(tree).lowSynthesis();
    Filter down = level.down(tree).lowSynthesis();
    int step = 1 << level.decimation();
    double sum = 0;
    for (int q = down.first(); q <= down.last(); q++) {
      for (int p = across.first(); p <= across.last(); p++) {
        double weight = across.tap(p) * down.tap(q);
        if (weight != 0 && (x - p) % step == 0 && (y - q) % step == 0) {
          sum += weight * approximation(depth + 1, tree, (x - p) / step, (y - q) / step);
        }
      }
    }
    return sum;
  }

  private double lowPass(int depth, int tree, int x, int y) {
    List<Integer> key = List.of(depth, tree, 1024 * x, y);
    Double value = known.get(key);
    if (value == null) {
      value = depth == 0 ? image.applyAsDouble(x, y) : filtered(depth, tree, 0, 0, x, y);
      known.put(key, value);
    }
    return value;
  }

  private double filtered(int depth, int tree, int acrossChannel, int downChannel, int x, int y) {
    Level level = transform.level(depth);
    Filter across = level.across(tree).analysis().get(acrossChannel);
    Filter down = level.down(tree).analysis().get(downChannel);
    int step = 1 << level.decimation();
    double sum = 0;
    for (int q = down.first(); q <= down.last(); q++) {
      for (int p = across.first(); p <= across.last(); p++) {
        double weight = across.tap(p) * down.tap(q);
        sum += weight == 0 ? 0 : weight * lowPass(depth - 1, tree, step * x + p, step * y + q);
      }
    }
    return sum;
  }
}
