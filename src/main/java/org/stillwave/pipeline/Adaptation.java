package org.stillwave.pipeline;

import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.stillwave.content.Content;
import org.stillwave.correction.Corrections;
import org.stillwave.method.Method;
import org.stillwave.method.SubbandParameters;
import org.stillwave.noise.BandGroup;
import org.stillwave.noise.NoiseLevels;
import org.stillwave.options.OptionException;
import org.stillwave.raster.ImageTraits;
import org.stillwave.stats.Statistics;

/** Fits saved parameters, which a user may have edited or made from another image, to an image. */
final class Adaptation {
  private Adaptation() {}

  /** Throws unless they have the bands of a fresh start, and the shape of the method's solution. */
  static void check(ImageParameters saved, ImageParameters start, Method method) {
    if (!saved.complete()) {
      throw new OptionException("the parameters are unfinished; estimate them again");
    }
    if (!saved.bands().equals(start.bands())) {
      throw new OptionException(
          "the parameters are for bands " + fromOne(saved) + ", not for " + fromOne(start));
    }
    Map<String, SubbandParameters> expected =
        method.solve(Statistics.empty(), NoiseLevels.white(1));
    for (int band : saved.bands()) {
      Map<String, SubbandParameters> solution = saved.solutions().getOrDefault(band, Map.of());
      if (!solution.keySet().equals(expected.keySet())) {
        throw new OptionException("the parameters are for other subbands than this recipe's");
      }
      solution.forEach(
          (name, one) -> check(name, one, Objects.requireNonNull(expected.get(name)), method));
    }
  }

  private static void check(
      String subband, SubbandParameters saved, SubbandParameters expected, Method method) {
    List<String> keys = SubbandTree.keys(expected.getClass());
    if (saved.getClass() != expected.getClass()) {
      throw new OptionException("subband " + subband + " of the parameters must have " + keys);
    }
    int window = saved.window();
    int widest = method.widestWindow();
    if (keys.contains("window")
        && (window % 2 == 0 || window > widest || window < Math.min(3, widest))) {
      throw new OptionException(
          "subband %s of the parameters has a window of %d, which this recipe cannot use"
              .formatted(subband, window));
    }
  }

  /** Throws unless an image can have the content that parameters were made for. */
  static void check(Content content, ImageTraits image) {
    if (content.mosaic() && !Content.allowsMosaic(image)) {
      throw new OptionException(
          "the parameters are for a colour mosaic, which has one band and no mask");
    }
    if (content.classBands().stream().anyMatch(band -> band >= image.bands())) {
      throw new OptionException("the parameters name a class band that the image lacks");
    }
  }

  /** Of several sets, that for the same classes and mosaic, or else one for plain measurements. */
  static ImageParameters nearest(List<ImageParameters> offered, Content content) {
    return offered.stream()
        .min(
            Comparator.comparing(
                    (ImageParameters one) ->
                        !one.content().withoutFill().equals(content.withoutFill()))
                .thenComparing(one -> !one.content().withoutFill().equals(Content.PLAIN)))
        .orElseThrow();
  }

  /** Another image's parameters, for one with that content. Its class bands lose theirs. */
  static ImageParameters adapt(ImageParameters saved, Content content, ImageTraits image) {
    List<Integer> classes = content.classBands();
    if (classes.size() == image.bands()) {
      return new ImageParameters(saved.phase(), content, List.of());
    }
    List<BandGroup> kept =
        saved.groups().stream()
            .filter(
                group -> !group.bands().stream().allMatch(band -> classes.contains(band.index())))
            .toList();
    Map<Integer, Map<String, SubbandParameters>> solutions = new HashMap<>(saved.solutions());
    classes.forEach(solutions::remove);
    Corrections own = saved.corrections().fitting(content.view(image).bounds());
    // The hints were another image's.
    ImageParameters adapted =
        new ImageParameters(
            saved.phase(),
            content,
            new Corrections(own.stripes(), own.outlierSigmas(), List.of()),
            kept,
            solutions);
    if (saved.content().period() != content.period()
        || !classes.containsAll(saved.content().classBands())
        || !Collections.disjoint(adapted.bands(), classes)) {
      throw new OptionException(
          "the parameters are for %s, and this is %s; estimate it by itself"
              .formatted(kind(saved.content()), kind(content)));
    }
    return adapted;
  }

  private static String kind(Content content) {
    if (content.mosaic()) {
      return "a colour mosaic of period " + content.period();
    }
    return content.classBands().isEmpty()
        ? "an image of plain measurements"
        : "an image with classes in " + Content.name(content.classBands());
  }

  private static List<Integer> fromOne(ImageParameters parameters) {
    return parameters.bands().stream().map(band -> band + 1).toList();
  }
}
