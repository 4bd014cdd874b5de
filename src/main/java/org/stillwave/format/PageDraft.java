package org.stillwave.format;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.stillwave.raster.ImageTraits;
import org.stillwave.raster.SampleType;

/** A page while its header and sidecars are being read. */
public final class PageDraft {
  public final PixelReader pixels;
  public final MetadataDraft metadata;
  public final int width;
  public final int height;
  public final int bands;
  public final SampleType type;
  public final int bits;
  public long address;

  /** See {@link Page#series}. */
  public int series;

  /** See {@link Page#channel}. */
  public Optional<Integer> channel = Optional.empty();

  /** See {@link Page#shardSide}. */
  public int shardSide;

  public Quantity quantity = Quantity.UNKNOWN;
  public @Nullable Double nodata;
  public @Nullable Mask mask;

  /** Takes the size, bands and type of {@code shape}, and the significant bits of a sample. */
  public PageDraft(PixelReader pixels, MetadataDraft metadata, ImageTraits shape, int bits) {
    this.pixels = pixels;
    this.metadata = metadata;
    this.width = shape.width();
    this.height = shape.height();
    this.bands = shape.bands();
    this.type = shape.type();
    this.bits = bits;
  }
}
