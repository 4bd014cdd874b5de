package org.stillwave.content;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.stillwave.raster.BandWindow;
import org.stillwave.raster.ImageTraits;
import org.stillwave.raster.Raster;
import org.stillwave.raster.RasterLender;
import org.stillwave.raster.RasterSource;
import org.stillwave.raster.Rect;
import org.stillwave.stats.Statistics;

/**
 * What an image holds besides plain measurements, and the {@linkplain #view view} of it in which
 * the rest is denoised. Bands count from 0.
 *
 * @param classBands those that hold classes, flags or labels, and are copied
 * @param fills by band, a value that marks missing samples although the file does not say so
 * @param period the side in pixels of the pattern of colour filters, if the only band is a raw
 *     colour mosaic: one of {@link #MOSAIC_PERIODS}. Otherwise {@link #NO_MOSAIC}
 */
public record Content(List<Integer> classBands, Map<Integer, Double> fills, int period) {
  public static final int NO_MOSAIC = 1;

  /** The period of Bayer's pattern. */
  public static final int BAYER = 2;

  /** The periods of Bayer's pattern, quad Bayer and X-Trans. */
  public static final List<Integer> MOSAIC_PERIODS = List.of(BAYER, 4, 6);

  public static final Content PLAIN = ofClasses(List.of());

  private static final String BLOCKS = "blocks of band ";

  public Content {
    if (period != NO_MOSAIC && !MOSAIC_PERIODS.contains(period)) {
      throw new IllegalArgumentException("no colour mosaic has a period of " + period);
    }
    classBands = classBands.stream().distinct().sorted().toList();
    fills = Collections.unmodifiableMap(new TreeMap<>(fills));
  }

  public static Content ofClasses(List<Integer> bands) {
    return new Content(bands, Map.of(), NO_MOSAIC);
  }

  /** Whether the only band is a raw colour mosaic. */
  public boolean mosaic() {
    return period != NO_MOSAIC;
  }

  /** Samples a band within some of an image's patches, which are 16 pixels a side. */
  public static void gather(
      BandWindow window, int band, List<Rect> patches, Statistics.Builder into) {
    into.addRecords(
        BLOCKS + band,
        Block.places(patches, window.traits()).stream()
            .map(place -> Block.record(window, place))
            .toList());
  }

  /**
   * This with what the merged samples of some bands show.
   *
   * @param mayBeClasses false if the bands are to be denoised whatever their values
   */
  public Content plusFindings(
      ImageTraits image, List<Integer> bands, boolean mayBeClasses, Statistics merged) {
    List<Integer> classes = new ArrayList<>(classBands);
    Map<Integer, Double> found = new TreeMap<>(fills);
    int foundPeriod = NO_MOSAIC;
    for (int band : bands) {
      List<Block> all =
          merged.records(BLOCKS + band).stream().map(r -> Block.of(r, image.type())).toList();
      OptionalDouble fill = Fill.find(all);
      List<Block> blocks =
          fill.isEmpty() ? all : all.stream().map(b -> b.without(fill.getAsDouble())).toList();
      if (mayBeClasses && Classes.areIn(blocks, image) && !Counts.areSparse(blocks)) {
        classes.add(band);
      } else {
        fill.ifPresent(value -> found.put(band, value));
        foundPeriod = allowsMosaic(image) ? MosaicPeriod.of(blocks) : NO_MOSAIC;
      }
    }
    return new Content(classes, found, foundPeriod);
  }

  public static boolean allowsMosaic(ImageTraits image) {
    return image.bands() == 1 && !image.masked();
  }

  /** What images must agree in to share parameters. Each keeps its own fill. */
  public Content withoutFill() {
    return new Content(classBands, Map.of(), period);
  }

  /** The image as it is denoised: fill is invalid, and each lattice of a mosaic is a band. */
  public RasterSource view(RasterSource image) {
    RasterSource filled = fills.isEmpty() ? image : new Filled(image, fills);
    return mosaic() ? new Mosaic(filled, period) : filled;
  }

  /** The traits of the view of such an image. */
  public ImageTraits view(ImageTraits image) {
    return mosaic() ? Mosaic.lattices(image, period) : image;
  }

  /** A tile's share of the view, which may be empty. No two tiles' shares overlap. */
  public Rect owned(Rect tile) {
    return Mosaic.owned(tile, period);
  }

  /** The part of the view that holds a tile's pixels. */
  public Rect covering(Rect tile) {
    return Mosaic.covering(tile, period);
  }

  /** Turns the part of a view that covers a tile into the tile, for which it may ask a blank. */
  public Raster restore(Raster viewed, Supplier<Raster> blank) {
    return mosaic() ? Mosaic.interleave(viewed, period, blank.get()) : viewed;
  }

  /** What was found and what is done about it, a clause for each finding. */
  public List<String> notes() {
    List<String> notes = new ArrayList<>();
    if (!classBands.isEmpty()) {
      notes.add(name(classBands) + " copied unchanged, as classes, flags or labels");
    }
    fills.keySet().stream()
        .collect(groupingBy(fills::get, TreeMap::new, toList()))
        .forEach(
            (value, bands) ->
                notes.add(
                    "the value %s in %s kept, as undeclared fill"
                        .formatted(
                            BigDecimal.valueOf(value).stripTrailingZeros().toPlainString(),
                            name(bands))));
    if (mosaic()) {
      notes.add(
          "a raw colour mosaic, whose %s lattices are denoised as bands"
              .formatted(period == BAYER ? "four" : Integer.toString(period * period)));
    }
    return notes;
  }

  /** Such as {@code band 3} or {@code bands 1,2}, for bands from 0. */
  public static String name(List<Integer> bands) {
    return (bands.size() == 1 ? "band " : "bands ")
        + bands.stream().map(band -> Integer.toString(band + 1)).collect(joining(","));
  }

  private record Filled(RasterSource image, Map<Integer, Double> fills) implements RasterSource {
    @Override
    public ImageTraits traits() {
      return image.traits();
    }

    @Override
    public double fill(int band) {
      return fills.getOrDefault(band, Double.NaN);
    }

    @Override
    public Raster read(Rect area, int[] bands) throws IOException {
      return image.read(area, bands);
    }

    @Override
    public Raster view(Rect area, int[] bands, RasterLender lender) throws IOException {
      return image.view(area, bands, lender);
    }
  }
}
