package org.stillwave.command;

import java.util.List;
import java.util.stream.Stream;
import org.stillwave.pipeline.ParsedRecipe;

/** The options that several commands share. Those of a recipe come from its catalogue. */
public final class Options {
  public static final List<Option> RECIPE =
      ParsedRecipe.catalogue().stream()
          .map(option -> Option.value(option.name(), option.label(), option.description()))
          .toList();

  static final Option INCLUDE =
      Option.repeated("include", "GLOB", "Read only files that match. May be repeated.");
  static final Option EXCLUDE =
      Option.repeated(
          "exclude", "GLOB", "Leave out files and folders that match. May be repeated.");
  static final Option BASE =
      Option.value("base", "FOLDER", "Mirror each input's path from this folder.");
  static final List<Option> SELECTION = List.of(INCLUDE, EXCLUDE, BASE);

  static final Option NODATA =
      Option.value(
          "nodata", "VALUE", "The value of missing pixels, in place of the file's; or none.");
  static final Option STACK =
      Option.value(
          "stack",
          "N",
          "Denoise each page together with up to N around it, as in a time series or z-stack (default: 0).");
  static final Option TILE_SIZE =
      Option.value(
          "tile-size",
          "N",
          "The side of a tile (default: by memory and cores). It changes no pixel.");
  static final List<Option> READING = List.of(NODATA, TILE_SIZE);

  public static final Option OUTPUT =
      Option.value("output", "OUTPUT", "A .tif, .png or .zarr for one input; otherwise a folder.");
  static final Option FORMAT =
      Option.value(
          "format", "NAME", "That of the outputs in a folder: tiff (default), png or zarr.");
  static final Option OUTPUT_TYPE =
      Option.value(
          "output-type",
          "TYPE",
          "same (default), uint8, int8, uint16, int16, uint32, int32, float32 or float64. Values"
              + " are rounded and clamped, never rescaled.");
  static final Option LAYOUT =
      Option.value("layout", "NAME", "cog (default), or tiled for no overviews.");
  static final Option COMPRESSION =
      Option.value("compression", "NAME", "deflate (default), zstd, lzw or none.");
  static final Option COMPRESSION_LEVEL =
      Option.value(
          "compression-level",
          "N",
          "From 1, the fastest (default), to the smallest: 12 for deflate, 19 for zstd.");
  static final Option OVERWRITE =
      Option.flag("overwrite", "Write every output, even if it is current or not Stillwave's.");
  static final Option DRY_RUN =
      Option.flag("dry-run", "Show what would be written, and write nothing.");
  static final Option REPORT =
      Option.repeated(
          "report",
          "FILE",
          "A .html file gets a page with pictures. A .json file gets the run's record, which otherwise goes to .stillwave/runs beside the outputs. Give both for both.");
  static final List<Option> WRITING =
      List.of(
          OUTPUT,
          FORMAT,
          OUTPUT_TYPE,
          LAYOUT,
          COMPRESSION,
          COMPRESSION_LEVEL,
          OVERWRITE,
          DRY_RUN,
          REPORT);

  static final Option RESIDUAL =
      Option.value(
          "residual", "PATH", "Also write what was removed, as float32, to this file or folder.");

  static final Option POOL =
      Option.value(
          "pool",
          "NAME",
          "image (default), in which a series of pages shares its noise model; page to keep pages apart; or collection to give all inputs the same parameters.");
  static final Option JSON = Option.flag("json", "Print JSON.");

  public static final Option MASTER =
      Option.value("master", "URL", "local[N] for N cores (default: all), or spark://HOST:PORT.");
  static final Option SCRATCH =
      Option.value("scratch", "FOLDER", "Where temporary files go. Every executor must reach it.");
  static final List<Option> RUNNING = List.of(MASTER, SCRATCH);

  static final Option CONFIG =
      Option.value("config", "FILE", "A properties file of long options. The command line wins.");
  static final Option CONF =
      Option.repeated(
          "conf", "KEY=VALUE", "A Spark setting; spark.hadoop.* reaches storage. May be repeated.");
  static final Option PROPERTIES_FILE =
      Option.repeated(
          "properties-file", "FILE", "Spark settings, as for spark-submit. May be repeated.");
  static final Option VERBOSE = Option.flag("verbose", "Show Spark's log and stack traces.");
  static final List<Option> EVERYWHERE = List.of(CONFIG, CONF, PROPERTIES_FILE, VERBOSE);

  static final Option PARAMS =
      Option.value(
          "params",
          "FILE",
          "Apply the recipe and parameters that estimate saved, without measuring.");
  static final Option GRID =
      Option.value("grid", "FILE", "A file of lines KEY = A,B,..., such as those in conf/sweeps.");

  /** Those that name a file for the driver to read. */
  static final List<Option> TEXT_FILES = List.of(CONFIG, PROPERTIES_FILE, PARAMS, GRID);

  private Options() {}

  /** The options of these groups, and those that every command has. */
  public static List<Option> of(List<List<Option>> groups) {
    return Stream.concat(groups.stream().flatMap(List::stream), EVERYWHERE.stream()).toList();
  }
}
