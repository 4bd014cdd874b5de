package org.stillwave.format;

import org.jspecify.annotations.Nullable;
import org.stillwave.raster.ImageTraits;
import org.stillwave.raster.SampleType;

/** A page while its header and sidecars are being read. */
final class PageDraft {
  final Pixels pixels;
  final MetadataDraft metadata;
  final int width;
  final int height;
  final int bands;
  final SampleType type;
  final int bits;
  long address;
  @Nullable Double nodata;
  @Nullable Mask mask;

  PageDraft(
      Pixels pixels,
      MetadataDraft metadata,
      int width,
      int height,
      int bands,
      SampleType type,
      int bits) {
    this.pixels = pixels;
    this.metadata = metadata;
    this.width = width;
    this.height = height;
    this.bands = bands;
    this.type = type;
    this.bits = bits;
  }

  Page finish(Input input) {
    Metadata finished = metadata.finish();
    ColourKey key = mask == null ? ColourKey.of(finished, bands).orElse(null) : null;
    boolean continuousTone =
        bits > 1
            && (finished.photometric(bands) != Photometric.PALETTE || finished.paletteIsRamp(bits));
    ImageTraits traits =
        new ImageTraits(
            width,
            height,
            bands,
            type,
            bits,
            nodata,
            finished.alphaBand(bands),
            mask != null || key != null,
            continuousTone);
    return new FilePage(input, traits, finished, address, pixels, mask, key);
  }
}
