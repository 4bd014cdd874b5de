package org.stillwave.shrink;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** The methods by name. A line here is all that the job, the help and the tests need of one. */
public final class Methods {
  /** The name that copies the pixels. */
  public static final String NONE = "none";

  private static final Map<String, Function<Settings, Method>> FACTORIES = new LinkedHashMap<>();

  static {
    wavelet("neighshrink-sure", settings -> new NeighShrinkSure(), Basis.values());
    wavelet("bayesshrink", settings -> new BayesShrink(), Basis.values());
  }

  private Methods() {}

  private static void wavelet(String name, Function<Settings, Shrinker> shrinker, Basis... kinds) {
    FACTORIES.put(
        name, settings -> new WaveletMethod(Basis.read(settings, kinds), shrinker.apply(settings)));
  }

  /** All names, the default first. */
  public static List<String> names() {
    List<String> names = new ArrayList<>(FACTORIES.keySet());
    names.add(NONE);
    return List.copyOf(names);
  }

  /** The method that the settings name, with its options; empty for {@link #NONE}. */
  public static Optional<Method> read(Settings settings) {
    return Optional.ofNullable(FACTORIES.get(settings.choice("method", names())))
        .map(factory -> factory.apply(settings));
  }
}
