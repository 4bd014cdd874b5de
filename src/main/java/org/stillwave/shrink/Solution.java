package org.stillwave.shrink;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/** All that a method chose for one plane, by the name of the subband or step, in order. */
public record Solution(Map<String, Values> parts) {
  /** Stands for a plane that is left as it is. */
  public static final Solution NONE = new Solution(Map.of());

  public Solution {
    parts = Collections.unmodifiableMap(new LinkedHashMap<>(parts));
  }

  public Values of(String name) {
    Values values = parts.get(name);
    if (values == null) {
      throw new IllegalArgumentException("the parameters lack subband " + name);
    }
    return values;
  }
}
