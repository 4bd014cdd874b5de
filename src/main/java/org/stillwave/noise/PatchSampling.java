package org.stillwave.noise;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.stillwave.raster.Coverage;
import org.stillwave.raster.RasterSource;
import org.stillwave.raster.Rect;
import org.stillwave.raster.Scratch;
import org.stillwave.raster.WindowCache;
import org.stillwave.stats.Statistics;

/** Gathers the records of a tile's sampled patches, from which noise models are fitted. */
public final class PatchSampling {
  /** Enough patches at a time for loops to vectorise, and few enough to stay in cache. */
  private static final int BATCH = 256;

  private PatchSampling() {}

  /** Surveys some single bands, reading only the regions that hold patches. */
  public static void survey(
      List<BandGroup> singles, RasterSource source, Rect tile, Statistics.Builder into)
      throws IOException {
    List<List<BandGroup>> sets = NoiseEstimator.sets(singles);
    Rect image = source.traits().bounds();
    List<List<float[]>> records =
        sets.stream().<List<float[]>>map(set -> new ArrayList<>()).toList();
    for (List<Rect> region : PatchLattice.forNoise(tile, image)) {
      Rect around = around(region, image);
      try (WindowCache cache = new WindowCache(source, around, around)) {
        for (int s = 0; s < sets.size(); s++) {
          List<BandGroup> set = sets.get(s);
          cache.hold(set.get(0).firstBand(), set.get(set.size() - 1).firstBand());
          records.get(s).addAll(measure(plain(set), cache, region, image));
        }
      }
    }
    for (int s = 0; s < sets.size(); s++) {
      Survey.add(records.get(s), sets.get(s).size(), into.within(sets.get(s).get(0).scope(0)));
    }
  }

  /** The bands as they are, whatever scale they have been given. */
  private static List<BandGroup> plain(List<BandGroup> singles) {
    return singles.stream()
        .map(
            single ->
                BandGroup.single(new BandGroup.Band(single.firstBand()), NoiseLevels.white(0)))
        .toList();
  }

  /** Samples a group's channels, from windows that the pass reads in any case. */
  public static void spectra(
      BandGroup group, WindowCache cache, Rect tile, Rect image, Statistics.Builder into)
      throws IOException {
    if (tile.x0() == 0 && tile.y0() == 0) {
      Survey.addImage(into.within(group.scope(0)));
    }
    List<Rect> places = PatchLattice.forNoise(tile, image).stream().flatMap(List::stream).toList();
    Survey.add(
        measure(List.of(group), cache, places, image),
        group.channels().size(),
        into.within(group.scope(0)));
  }

  /** A record for each place, with the channels of all the groups as its planes. */
  static List<float[]> measure(
      List<BandGroup> groups, WindowCache cache, List<Rect> places, Rect image) throws IOException {
    List<float[]> records = new ArrayList<>();
    for (List<Rect> batch : batches(places)) {
      try (Scratch scratch = Scratch.open()) {
        List<Patches> planes = new ArrayList<>();
        for (BandGroup group : groups) {
          planes.addAll(channels(group, cache, batch, image, scratch));
        }
        records.addAll(Patch.measure(planes, batch, image));
      }
    }
    return records;
  }

  /** Some patches of a group's channels: of its bands, stabilised, levelled and rotated. */
  static List<Patches> channels(
      BandGroup group, WindowCache cache, List<Rect> places, Rect image, Scratch scratch)
      throws IOException {
    Rect around = around(places, image);
    List<Patches> bands = new ArrayList<>();
    for (BandGroup.Band band : group.bands()) {
      Patches patches =
          Patches.read(cache.window(band.index(), around), places, band.stabiliser(), scratch);
      band.map().ifPresent(map -> patches.level(map, places, image));
      bands.add(patches);
    }
    return group
        .rotation()
        .map(
            rotation ->
                IntStream.range(0, bands.size())
                    .mapToObj(k -> Patches.combine(bands, rotation.toComponent(k), scratch))
                    .toList())
        .orElse(bands);
  }

  private static Rect around(List<Rect> patches, Rect image) {
    return patches.stream().reduce(Rect::union).orElseThrow().grow(Coverage.REACH).intersect(image);
  }

  private static List<List<Rect>> batches(List<Rect> patches) {
    List<List<Rect>> batches = new ArrayList<>();
    for (int from = 0; from < patches.size(); from += BATCH) {
      batches.add(patches.subList(from, Math.min(patches.size(), from + BATCH)));
    }
    return batches;
  }
}
