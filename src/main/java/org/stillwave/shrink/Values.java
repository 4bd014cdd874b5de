package org.stillwave.shrink;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/** The named numbers that a method chose for one subband, in the order it gave them. */
public record Values(Map<String, Double> numbers) {
  /** In the plane's own units. */
  public static final String THRESHOLD = "threshold";

  /** The side of a square of coefficients. */
  public static final String WINDOW = "window";

  /** The estimated mean squared error of a coefficient. */
  public static final String RISK = "risk";

  /** The standard deviation of the noise. */
  public static final String SIGMA = "sigma";

  public Values {
    numbers = Collections.unmodifiableMap(new LinkedHashMap<>(numbers));
  }

  public static Values of(String name, double value) {
    return new Values(Map.of(name, value));
  }

  public Values and(String name, double value) {
    Map<String, Double> more = new LinkedHashMap<>(numbers);
    more.put(name, value);
    return new Values(more);
  }

  public double get(String name) {
    Double value = numbers.get(name);
    if (value == null) {
      throw new IllegalArgumentException("the parameters lack a " + name);
    }
    return value;
  }

  /** A value as a kernel takes it: a float that is finite. */
  float single(String name) {
    return finite(get(name));
  }

  /** A value's square, likewise. */
  float squared(String name) {
    return finite(get(name) * get(name));
  }

  static float finite(double value) {
    return (float) Math.max(-Float.MAX_VALUE, Math.min(Float.MAX_VALUE, value));
  }
}
