package org.stillwave.denoise;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.stillwave.noise.PatchLattice;
import org.stillwave.noise.Patches;
import org.stillwave.noise.SpectrumFit;
import org.stillwave.noise.Survey;
import org.stillwave.raster.BandWindow;
import org.stillwave.raster.Coverage;
import org.stillwave.raster.RasterSource;
import org.stillwave.raster.Rect;
import org.stillwave.raster.Scratch;
import org.stillwave.stats.Statistics;

/** Gathers the records of a tile's sampled patches, from which noise models are fitted. */
final class PatchSampling {
  /** Enough patches at a time for loops to vectorise, and few enough to stay in cache. */
  private static final int BATCH = 256;

  private PatchSampling() {}

  /** The name under which a set's survey is kept. */
  static String scope(List<Group> set) {
    return set.get(0).scope(0);
  }

  /** Surveys sets of bands, reading only the regions that hold patches. */
  static void survey(
      List<List<Group>> sets, RasterSource source, Rect tile, Statistics.Builder into)
      throws IOException {
    Rect image = source.traits().bounds();
    List<List<float[]>> records =
        sets.stream().<List<float[]>>map(set -> new ArrayList<>()).toList();
    for (List<Rect> region : PatchLattice.within(tile, image)) {
      Rect around = around(region, image);
      try (WindowCache cache = new WindowCache(source, around, around)) {
        for (int s = 0; s < sets.size(); s++) {
          records.get(s).addAll(survey(sets.get(s), region, cache, around));
        }
      }
    }
    for (int s = 0; s < sets.size(); s++) {
      Survey.keep(records.get(s), into.within(scope(sets.get(s))));
    }
  }

  private static List<float[]> survey(
      List<Group> set, List<Rect> region, WindowCache cache, Rect around) throws IOException {
    cache.hold(set.get(0).firstBand(), set.get(set.size() - 1).firstBand());
    List<float[]> records = new ArrayList<>();
    for (List<Rect> batch : batches(region)) {
      try (Scratch scratch = Scratch.open()) {
        List<Patches> bands = new ArrayList<>();
        for (Group single : set) {
          bands.add(Patches.read(cache.window(single.firstBand(), around), batch, scratch));
        }
        records.addAll(Survey.records(bands));
      }
    }
    return records;
  }

  /** Samples the spectra of a group's channels, from windows that the pass reads in any case. */
  static void spectra(
      Group group, TileReader reader, Rect tile, Rect image, Statistics.Builder into)
      throws IOException {
    List<List<float[]>> records =
        group.channels().stream().<List<float[]>>map(c -> new ArrayList<>()).toList();
    List<Rect> patches = PatchLattice.within(tile, image).stream().flatMap(List::stream).toList();
    for (List<Rect> batch : batches(patches)) {
      try (Scratch scratch = Scratch.open()) {
        List<Patches> bands = new ArrayList<>();
        for (Group.Band band : group.bands()) {
          BandWindow window = reader.samples(band.index(), around(batch, image));
          bands.add(
              band.stabiliser()
                  .map(stabiliser -> Patches.read(window, batch, stabiliser, scratch))
                  .orElseGet(() -> Patches.read(window, batch, scratch)));
        }
        for (int k = 0; k < records.size(); k++) {
          Patches channel =
              group.rotation().isEmpty()
                  ? bands.get(0)
                  : Patches.combine(bands, group.rotation().get().toComponent(k), scratch);
          records.get(k).addAll(SpectrumFit.records(channel));
        }
      }
    }
    for (int k = 0; k < records.size(); k++) {
      SpectrumFit.keep(records.get(k), into.within(group.scope(k)));
    }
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
