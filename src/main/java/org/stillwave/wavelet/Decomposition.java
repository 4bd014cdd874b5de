package org.stillwave.wavelet;

import java.util.List;
import java.util.Optional;
import org.stillwave.raster.Plane;

/** The coefficients that {@link Transform#analyse} computed for one tile. */
public final class Decomposition {
  private final Transform transform;
  private final List<List<Coefficients>> details;
  private final List<Plane> lowPasses;

  Decomposition(Transform transform, List<List<Coefficients>> details, List<Plane> lowPasses) {
    this.transform = transform;
    this.details = details;
    this.lowPasses = lowPasses;
  }

  public Transform transform() {
    return transform;
  }

  public Coefficients of(Subband subband) {
    return details.get(subband.level() - 1).get(subband.orientation());
  }

  /** The same orientation one level coarser; the coarsest level has none. */
  public Optional<Coefficients> parentOf(Subband subband) {
    return subband.level() == details.size()
        ? Optional.empty()
        : Optional.of(details.get(subband.level()).get(subband.orientation()));
  }

  /** The low-pass beside a subband, if the analysis was told to keep it. */
  public Plane lowPassBeside(Subband subband) {
    return lowPasses.get(subband.level() - 1);
  }
}
