package org.stillwave.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.stillwave.format.Quantity;
import org.stillwave.job.image.Pooling;
import org.stillwave.job.plan.SavedParameters;
import org.stillwave.pipeline.ImageParameters;
import org.stillwave.pipeline.ParsedRecipe;
import org.stillwave.raster.SampleType;

/** What {@code estimate} wrote and {@code --params} reads; docs/command-line.md has the format. */
public record ParametersFile(ParsedRecipe recipe, SavedParameters parameters) {
  public static final String FORMAT = "stillwave-parameters";

  /** A file is of version 1 unless it holds something that a reader of that would overlook. */
  static final int FIRST_VERSION = 1;

  static final int VERSION = 3;

  /**
   * Reads the file's text.
   *
   * @throws IllegalArgumentException that says what is wrong with it
   */
  public static ParametersFile parse(String text) {
    if (!(Json.parse(text) instanceof Map<?, ?> root) || !FORMAT.equals(root.get("format"))) {
      throw new IllegalArgumentException("it is not a parameters file; make one with estimate");
    }
    int version = whole(root.get("version"), "version");
    if (version < FIRST_VERSION || version > VERSION) {
      throw new IllegalArgumentException(
          "it is in version %s of the format, and this Stillwave reads up to version %d"
              .formatted(root.get("version"), VERSION));
    }
    Map<String, String> options = new HashMap<>();
    object(root.get("recipe"), "recipe")
        .forEach((name, value) -> options.put(name, String.valueOf(value)));
    boolean pooled = root.containsKey("pools");
    return new ParametersFile(
        ParsedRecipe.of(options),
        new SavedParameters(
            pooled ? Map.of() : images(list(root.get("images"), "images")),
            pooled ? pools(list(root.get("pools"), "pools")) : Map.of()));
  }

  private static Map<String, List<ImageParameters>> images(List<?> entries) {
    Map<String, List<ImageParameters>> images = new HashMap<>();
    for (Object entry : entries) {
      Map<String, ?> image = object(entry, "each of images");
      if (!(image.get("name") instanceof String name)) {
        throw new IllegalArgumentException("each of images must have a name");
      }
      List<ImageParameters> pages =
          list(image.get("pages"), "pages").stream()
              .map(page -> ImageParameters.fromTree(object(page, "each of pages")))
              .toList();
      if (images.put(name, pages) != null) {
        throw new IllegalArgumentException(
            "it has two images named " + name + "; estimate with --base to tell them apart");
      }
    }
    return images;
  }

  private static Map<Pooling.PoolKey, List<ImageParameters>> pools(List<?> entries) {
    Map<Pooling.PoolKey, List<ImageParameters>> pools = new HashMap<>();
    for (Object entry : entries) {
      Map<String, ?> pool = object(entry, "each of pools");
      SampleType type = named(SampleType.values(), pool.get("type"), "type must be a sample type");
      Quantity quantity =
          pool.containsKey("quantity")
              ? named(
                  Quantity.values(), pool.get("quantity"), "quantity must be coherent-intensity")
              : Quantity.UNKNOWN;
      int alpha = whole(pool.get("alpha_band"), "alpha_band") - 1;
      pools
          .computeIfAbsent(
              new Pooling.PoolKey(whole(pool.get("bands"), "bands"), type, alpha, quantity),
              kind -> new ArrayList<>())
          .add(ImageParameters.fromTree(object(pool.get("parameters"), "parameters")));
    }
    return pools;
  }

  private static <T> T named(T[] choices, @Nullable Object name, String complaint) {
    return Arrays.stream(choices)
        .filter(choice -> choice.toString().equals(name))
        .findAny()
        .orElseThrow(() -> new IllegalArgumentException(complaint));
  }

  private static Map<String, ?> object(@Nullable Object value, String name) {
    if (!(value instanceof Map<?, ?> map)) {
      throw new IllegalArgumentException(name + " must be an object");
    }
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    map.forEach((key, field) -> fields.put(key.toString(), field));
    return fields;
  }

  private static List<?> list(@Nullable Object value, String name) {
    if (value instanceof List<?> list) {
      return list;
    }
    throw new IllegalArgumentException(name + " must be a list");
  }

  private static int whole(@Nullable Object value, String name) {
    if (value instanceof Number number && number.doubleValue() == number.intValue()) {
      return number.intValue();
    }
    throw new IllegalArgumentException(name + " must be a whole number");
  }
}
