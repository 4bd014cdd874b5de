package org.stillwave.format;

import java.io.IOException;
import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.stillwave.raster.ImageTraits;
import org.stillwave.raster.Raster;
import org.stillwave.raster.RasterLender;
import org.stillwave.raster.Rect;
import org.stillwave.raster.TileGrid;

/** A page of any format: its decoder, its mask, and what makes their reads safe and cheap. */
final class FilePage implements Page {
  /** The most that is decoded beyond what a caller asked for. */
  private static final long SPARE_BYTES = 64 << 20;

  private final Input input;
  private final ImageTraits traits;
  private final Metadata metadata;
  private final long address;
  private final Pixels pixels;
  private final @Nullable Mask mask;
  private final @Nullable ColourKey key;

  /** Soft, as a file may have thousands of pages. */
  private SoftReference<@Nullable Raster> whole = new SoftReference<>(null);

  FilePage(
      Input input,
      ImageTraits traits,
      Metadata metadata,
      long address,
      Pixels pixels,
      @Nullable Mask mask,
      @Nullable ColourKey key) {
    this.input = input;
    this.traits = traits;
    this.metadata = metadata;
    this.address = address;
    this.pixels = pixels;
    this.mask = mask;
    this.key = key;
  }

  @Override
  public ImageTraits traits() {
    return traits;
  }

  @Override
  public Metadata metadata() {
    return metadata;
  }

  @Override
  public Access access() {
    return pixels.access();
  }

  @Override
  public int blockWidth() {
    return pixels.blockWidth();
  }

  @Override
  public int blockHeight() {
    return pixels.blockHeight();
  }

  @Override
  public long address() {
    return address;
  }

  @Override
  public Raster read(Rect area, int[] bands) throws IOException {
    requireInside(area, bands);
    Raster kept = whole.get();
    boolean small = traits.pixels() * traits.pixelBytes() <= SPARE_BYTES;
    boolean everything = area.equals(traits.bounds()) && bands.length == traits.bands();
    if (kept == null && access() == Access.SEQUENTIAL && small && !everything) {
      kept = decode(traits.bounds(), allBands());
      whole = new SoftReference<>(kept);
    }
    return kept == null ? decode(area, bands) : kept.copy(area, bands);
  }

  @Override
  public Raster view(Rect area, int[] bands, RasterLender lender) throws IOException {
    if (access() == Access.SEQUENTIAL || key != null || area.isEmpty()) {
      return read(area, bands);
    }
    requireInside(area, bands);
    Raster raster = lender.raster(area, traits.type(), bands.length, traits.masked());
    return input.guard(() -> fill(raster, bands));
  }

  @Override
  public void stream(int y0, int y1, int rowsPerChunk, Sink sink) throws IOException {
    Rect all = new Rect(0, y0, traits.width(), y1);
    requireInside(all, allBands());
    // Chunks lower than a block are read several at a time, or each would decode the block again.
    long chunkBytes = (long) rowsPerChunk * traits.width() * traits.pixelBytes();
    long together =
        access() == Access.SEQUENTIAL
            ? 1
            : Math.min(blockHeight() / rowsPerChunk, SPARE_BYTES / chunkBytes);
    for (Rect band :
        new TileGrid(all, traits.width(), rowsPerChunk * (int) Math.max(1, together)).tiles()) {
      Raster rows = decode(band, allBands());
      for (Rect chunk : new TileGrid(band, traits.width(), rowsPerChunk).tiles()) {
        sink.accept(chunk.equals(band) ? rows : rows.copy(chunk));
      }
    }
  }

  private void requireInside(Rect area, int[] bands) {
    IntStream.of(bands).forEach(band -> Objects.checkIndex(band, traits.bands()));
    if (!traits.bounds().contains(area)) {
      throw new IllegalArgumentException(area + " is outside " + traits.bounds());
    }
  }

  private int[] allBands() {
    return IntStream.range(0, traits.bands()).toArray();
  }

  private Raster decode(Rect area, int[] bands) throws IOException {
    if (key != null && !Arrays.equals(bands, allBands())) {
      return decode(area, allBands()).copy(area, bands);
    }
    Raster raster = new Raster(area, traits.type(), bands.length, traits.masked());
    return area.isEmpty() ? raster : input.guard(() -> fill(raster, bands));
  }

  private Raster fill(Raster raster, int[] bands) throws IOException {
    pixels.read(raster, bands);
    if (mask != null) {
      mask.read(raster.bounds(), Objects.requireNonNull(raster.mask()));
    } else if (key != null) {
      key.mark(raster);
    }
    return raster;
  }
}
