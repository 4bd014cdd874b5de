package org.stillwave.job.image;

import java.util.Locale;
import org.stillwave.format.Quantity;
import org.stillwave.raster.ImageTraits;
import org.stillwave.raster.SampleType;

/** Over what statistics are merged. */
public enum Pooling {
  /** The pages of a volume or a time series share a noise model, if that is found blind. */
  IMAGE,
  /** Each page is measured by itself. */
  PAGE,
  /** All pages of a {@link PoolKey} share parameters, if they agree in class bands and mosaic. */
  COLLECTION;

  /** Pages whose samples are comparable. */
  public record PoolKey(int bands, SampleType type, int alphaBand, Quantity quantity) {
    public static PoolKey of(PageJob page) {
      ImageTraits traits = page.traits();
      return new PoolKey(
          traits.bands(), traits.type(), traits.alphaBand(), page.header().quantity());
    }

    public PoolKey withoutQuantity() {
      return new PoolKey(bands, type, alphaBand, Quantity.UNKNOWN);
    }
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
