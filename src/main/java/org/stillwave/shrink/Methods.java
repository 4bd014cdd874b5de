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
    wavelet("neighshrink", NeighShrink::new, Basis.values());
    wavelet("bishrink", BiShrink::square, Basis.values());
    wavelet("bishrink-variable", BiShrink::variable, Basis.values());
    wavelet("sureshrink", Thresholding::sureShrink, Basis.values());
    wavelet("bayesshrink", Thresholding::bayesShrink, Basis.values());
    wavelet("visushrink", Thresholding::visuShrink, Basis.values());
    wavelet("normalshrink", settings -> new NormalShrink(), Basis.values());
    wavelet("om-biswas", settings -> new OmBiswas(), Basis.values());
    wavelet("sure-let", SureLet::new, Basis.DWT);
    wavelet("probshrink", ProbShrink::new, Basis.UNDECIMATED, Basis.DWT);
    wavelet("lawmap", Lawmap::new, Basis.values());
    wavelet("threshold", Thresholding::read, Basis.values());
    FACTORIES.put("spatial", SpatialMethod::new);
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
