package org.stillwave.format;

import java.io.IOException;
import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.stillwave.raster.ImageTraits;
import org.stillwave.raster.Raster;
import org.stillwave.raster.RasterLender;
import org.stillwave.raster.RasterSource;
import org.stillwave.raster.Rect;
import org.stillwave.raster.TileGrid;

/**
 * One image of a file. All pages of a file are used by one thread at a time, while it is open.
 *
 * <p>{@link #read} works for every kind of {@link #access}. A small sequential page is decoded once
 * and kept; a large one is decoded again from its top whenever a read goes back up.
 */
public final class Page implements RasterSource {
  /** Takes rasters, which it then owns. What it throws reaches the caller unchanged. */
  @FunctionalInterface
  public interface RowSink {
    void accept(Raster rows) throws IOException;
  }

  /** The most that is decoded beyond what a caller asked for. */
  private static final long SPARE_BYTES = 64 << 20;

  private final CheckedSource input;
  private final ImageTraits traits;
  private final Metadata metadata;
  private final Quantity quantity;
  private final long address;
  private final int series;
  private final Optional<Integer> channel;
  private final int shardSide;
  private final PixelReader pixels;
  private final @Nullable Mask mask;
  private final @Nullable ColourKey key;

  /** Soft, as a file may have thousands of pages. */
  private SoftReference<@Nullable Raster> whole = new SoftReference<>(null);

  public Page(PageDraft draft, CheckedSource input) {
    this.input = input;
    metadata = draft.metadata.finish();
    quantity = draft.quantity;
    address = draft.address;
    series = draft.series;
    channel = draft.channel;
    shardSide = draft.shardSide;
    pixels = draft.pixels;
    mask = draft.mask;
    key = mask == null ? ColourKey.of(metadata, draft.bands).orElse(null) : null;
    boolean continuousTone =
        draft.bits > 1
            && (metadata.photometric(draft.bands) != Photometric.PALETTE
                || metadata.paletteIsRamp(draft.bits));
    traits =
        new ImageTraits(
            draft.width,
            draft.height,
            draft.bands,
            draft.type,
            draft.bits,
            draft.nodata,
            metadata.alphaBand(draft.bands),
            mask != null || key != null,
            continuousTone);
  }

  private Page(Page own, List<Page> others, List<Integer> shared) {
    input = own.input;
    metadata = own.metadata;
    quantity = own.quantity;
    address = own.address;
    series = own.series;
    channel = own.channel;
    shardSide = own.shardSide;
    mask = own.mask;
    key = own.key;
    pixels =
        new StackedPixels(
            own.pixels,
            own.traits.bands(),
            others.stream().map(other -> other.pixels).toList(),
            shared);
    traits = own.traits.withBands(own.traits.bands() + others.size() * shared.size());
  }

  @Override
  public ImageTraits traits() {
    return traits;
  }

  public Metadata metadata() {
    return metadata;
  }

  public Quantity quantity() {
    return quantity;
  }

  public Access access() {
    return pixels.access();
  }

  /** The width of the file's tiles, or else of the image. */
  public int blockWidth() {
    return pixels.blockWidth();
  }

  /** The height of the file's tiles or strips; 1 where rows are not grouped. */
  public int blockHeight() {
    return pixels.blockHeight();
  }

  /** Where the page is in its file, by which it can be opened alone. */
  public long address() {
    return address;
  }

  /** The same for the pages of one time series or z-stack, as far as the file tells. */
  public int series() {
    return series;
  }

  /**
   * The same for all planes of one channel, at every depth and time, if the file declares that its
   * pages are such planes. It is only known when all pages are opened.
   */
  public Optional<Integer> channel() {
    return channel;
  }

  /**
   * In a store, the least power of two whose squares are whole files of this page alone; else 0.
   */
  public int shardSide() {
    return shardSide;
  }

  /**
   * This page with some bands of each of those after its own. They must be of its size and type.
   */
  public Page stacked(List<Page> others, List<Integer> shared) {
    return others.isEmpty() ? this : new Page(this, others, shared);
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

  /**
   * Hands over rows {@code [y0, y1)} in order, as full-width rasters of {@code rowsPerChunk} rows
   * (the last may have fewer), in memory that does not depend on the image's height.
   */
  public void stream(int y0, int y1, int rowsPerChunk, RowSink sink) throws IOException {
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
