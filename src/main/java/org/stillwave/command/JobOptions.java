package org.stillwave.command;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.stillwave.format.tiff.Compression;
import org.stillwave.format.tiff.Layout;
import org.stillwave.job.cluster.SparkSetup;
import org.stillwave.job.image.Pooling;
import org.stillwave.job.image.Settings;
import org.stillwave.job.image.Settings.AddedNoise;
import org.stillwave.job.image.Settings.Nodata;
import org.stillwave.options.OptionException;
import org.stillwave.options.UsageException;
import org.stillwave.pipeline.ParsedRecipe;
import org.stillwave.raster.SampleType;
import org.stillwave.storage.Glob;
import org.stillwave.storage.Location;
import org.stillwave.storage.Selection;

/** Turns arguments into the values that jobs take. */
record JobOptions(Arguments arguments) {
  /** For commands that denoise nothing. */
  static final ParsedRecipe NO_DENOISING = ParsedRecipe.of(Map.of("method", "none"));

  private static final int SMALLEST_TILE = 16;
  private static final int LARGEST_TILE = 16_384;

  Selection selection() {
    if (arguments.operands().isEmpty() && !arguments.host().hasPaths()) {
      throw new UsageException("name at least one input: a file, folder, glob or @list");
    }
    return new Selection(
        arguments.operands(),
        arguments.all(Options.INCLUDE).stream().map(Glob::new).toList(),
        arguments.all(Options.EXCLUDE).stream().map(Glob::new).toList(),
        arguments.text(Options.BASE).map(Location::parse));
  }

  /** The recipe's options as given, with the command line's over the config's. */
  Map<String, String> recipeOptions() {
    Map<String, String> options = new LinkedHashMap<>();
    Options.RECIPE.forEach(
        option -> arguments.text(option).ifPresent(value -> options.put(option.name(), value)));
    return options;
  }

  /**
   * The recipe. A sound config's options give way where they do not go with those that were typed,
   * as its wavelet does to {@code --method none}.
   */
  ParsedRecipe recipe(Consumer<String> notes) {
    Map<String, String> all = recipeOptions();
    Arguments configAlone =
        new Arguments(List.of(), Map.of(), arguments.configured(), arguments.host());
    if (isSound(all) || !isSound(new JobOptions(configAlone).recipeOptions())) {
      return ParsedRecipe.of(all);
    }
    Map<String, String> kept = new HashMap<>();
    List<String> dropped = new ArrayList<>();
    all.forEach(
        (name, value) -> {
          kept.put(name, value);
          if (!arguments.typed().containsKey(name) && !isSound(kept)) {
            kept.remove(name);
            dropped.add(name);
          }
        });
    ParsedRecipe recipe = ParsedRecipe.of(kept);
    notes.accept("the command line leaves no use for the config's " + String.join(", ", dropped));
    return recipe;
  }

  private static boolean isSound(Map<String, String> options) {
    try {
      return ParsedRecipe.of(options) != null;
    } catch (OptionException e) {
      return false;
    }
  }

  Settings settings(ParsedRecipe recipe) {
    long tile =
        arguments
            .whole(Options.TILE_SIZE, SMALLEST_TILE, LARGEST_TILE)
            .orElse((long) Settings.AUTOMATIC);
    Nodata nodata = arguments.text(Options.NODATA).map(JobOptions::nodata).orElse(Nodata.DECLARED);
    return new Settings(
        recipe,
        AddedNoise.NONE,
        nodata,
        arguments.whole(Options.STACK, 0, 1000).orElse(0L).intValue(),
        (int) tile,
        encoding());
  }

  private static Nodata nodata(String value) {
    return switch (value.toLowerCase(Locale.ROOT)) {
      case "none" -> Nodata.NONE;
      case "nan" -> Nodata.of(Double.NaN);
      case "inf", "+inf" -> Nodata.of(Double.POSITIVE_INFINITY);
      case "-inf" -> Nodata.of(Double.NEGATIVE_INFINITY);
      default -> Nodata.of(Arguments.number(Options.NODATA, value));
    };
  }

  private Settings.Encoding encoding() {
    List<Object> types = new ArrayList<>(List.of("same"));
    types.addAll(List.of(SampleType.values()));
    Compression compression = arguments.choice(Options.COMPRESSION, List.of(Compression.values()));
    Optional<Long> level =
        compression.mostLevel() > Compression.FASTEST
            ? arguments.whole(
                Options.COMPRESSION_LEVEL, Compression.FASTEST, compression.mostLevel())
            : Optional.empty();
    if (level.isEmpty() && arguments.text(Options.COMPRESSION_LEVEL).isPresent()) {
      throw new UsageException(
          Options.COMPRESSION_LEVEL + " has no effect with --compression " + compression);
    }
    return new Settings.Encoding(
        arguments.choice(Options.OUTPUT_TYPE, types) instanceof SampleType type
            ? Optional.of(type)
            : Optional.empty(),
        arguments.choice(Options.LAYOUT, List.of(Layout.values())),
        compression,
        level.map(Long::intValue).orElse(Compression.FASTEST));
  }

  /** Notes a choice that the recipe leaves no use for. */
  Pooling pool(ParsedRecipe recipe, Consumer<String> notes) {
    Pooling pool = arguments.choice(Options.POOL, List.of(Pooling.values()));
    if (pool == Pooling.PAGE && !recipe.isBlind()) {
      notes.accept("--pool page has no effect: only a blind noise estimate is shared by pages");
    }
    return pool;
  }

  /** Later sources win: properties files, the config's settings, then those typed. */
  SparkSetup sparkSetup() {
    Map<String, String> settings = new HashMap<>();
    for (String file : arguments.all(Options.PROPERTIES_FILE)) {
      PropertiesFile.read(arguments.host().setup(settings).storage(), file)
          .forEach((name, values) -> settings.put(name, values.get(values.size() - 1)));
    }
    for (Map<String, List<String>> source : List.of(arguments.configured(), arguments.typed())) {
      for (String setting : source.getOrDefault(Options.CONF.name(), List.of())) {
        String[] sides = setting.split("=", 2);
        if (sides.length < 2 || !sides[0].startsWith("spark.")) {
          throw new UsageException(
              "--conf takes spark.NAME=VALUE; a Hadoop setting is spark.hadoop.NAME=VALUE");
        }
        settings.put(sides[0].strip(), sides[1].strip());
      }
    }
    arguments
        .text(Options.MASTER)
        .ifPresent(master -> settings.put("spark.master", master(master)));
    if (arguments.host().hasMaster()) {
      settings.remove("spark.master");
    }
    return arguments.host().setup(settings);
  }

  private String master(String url) {
    if (arguments.host().hasMaster() && arguments.typed().containsKey(Options.MASTER.name())) {
      throw new UsageException(
          "the master is chosen already; give --master to spark-submit, before the jar, or to your own session");
    }
    if (!url.matches("local(\\[(\\*|[1-9]\\d{0,3})(, *\\d{1,3})?])?|spark://.+:\\d+")) {
      throw Arguments.wrong(
          Options.MASTER, "local[N] or spark://HOST:PORT (for others use spark-submit)", url);
    }
    return url;
  }
}
