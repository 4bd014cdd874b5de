package org.stillwave.shrink;

import java.util.ArrayList;
import java.util.List;
import org.stillwave.wavelet.Transform;
import org.stillwave.wavelet.Wavelets;

/** The kinds of transform, and the options {@code transform}, {@code wavelet}, {@code levels}. */
enum Basis {
  DUAL_TREE,
  DWT,
  UNDECIMATED;

  static final String DEFAULT_WAVELET = "sym8";
  static final int DEFAULT_LEVELS = 4;
  static final int MAX_LEVELS = 8;

  /** Reads the options for a method that works on those kinds, the first being its default. */
  static Transform read(Settings settings, Basis... kinds) {
    Basis kind =
        settings.choice(
            "transform", List.of(kinds), " with --method " + settings.taken().get("method"));
    if (kind == DUAL_TREE) {
      String context = " on the dual tree (other wavelets need --transform dwt or undecimated)";
      String filters = settings.choice("wavelet", Transform.DUAL_TREE_FILTERS, context);
      return Transform.dualTree(filters, levels(settings));
    }
    List<String> names = new ArrayList<>(Wavelets.names());
    names.remove(DEFAULT_WAVELET);
    names.add(0, DEFAULT_WAVELET);
    String wavelet = settings.choice("wavelet", names);
    return kind == DWT
        ? Transform.decimated(wavelet, levels(settings))
        : Transform.undecimated(wavelet, levels(settings));
  }

  private static int levels(Settings settings) {
    return settings.integer("levels", DEFAULT_LEVELS, 1, MAX_LEVELS);
  }

  @Override
  public String toString() {
    return Settings.spell(this);
  }
}
