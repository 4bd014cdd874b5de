package org.stillwave.denoise;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.stillwave.raster.Boundary;
import org.stillwave.shrink.Methods;
import org.stillwave.wavelet.Transform;
import org.stillwave.wavelet.Wavelets;

/** Every option that a recipe can have, with its help. */
final class Catalogue {
  static final List<RecipeOption> OPTIONS =
      List.of(
          listed("method", "The method", Methods.names()),
          listed("transform", "The transform", List.of("dual-tree", "dwt", "undecimated")),
          new RecipeOption(
              "wavelet",
              "NAME",
              "For dwt and undecimated: sym8 (default), haar, db1-10, sym2-10, coif1-5, biorM.N or"
                  + " rbioM.N. For the dual tree's first level: near_sym_b (default) or antonini.",
              Stream.concat(Wavelets.names().stream(), Transform.DUAL_TREE_FILTERS.stream())
                  .toList()),
          free("levels", "N", "The depth of the transform, 1 to 8 (default 4)."),
          listed("boundary", "How the image continues past its edges", names(Boundary.values())),
          free(
              "sigma",
              "S[,S...]",
              "The standard deviation of white noise in the file's own units, one value or one a"
                  + " band. Estimated if left out."),
          free("bands", "LIST", "The bands to denoise, such as 1,3-5. The others are copied."));

  private Catalogue() {}

  private static RecipeOption free(String name, String label, String description) {
    return new RecipeOption(name, label, description, List.of());
  }

  /** An option whose first choice is its default. */
  private static RecipeOption listed(String name, String subject, List<String> choices) {
    String others = String.join(", ", choices.subList(1, choices.size()));
    return new RecipeOption(
        name, "NAME", subject + ": " + choices.get(0) + " (default), " + others + ".", choices);
  }

  private static List<String> names(Enum<?>[] constants) {
    return Arrays.stream(constants).map(Object::toString).toList();
  }
}
