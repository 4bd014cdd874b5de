package org.stillwave.pipeline;

import org.stillwave.correction.Corrections;

/**
 * The steps by which several images come to share a noise model, while each keeps its own fill,
 * stripes and thresholds. Each finds its content and stripes alone; their statistics are then
 * merged until the noise {@linkplain #isKnown is known}; and each goes on alone from there.
 */
public final class SharedNoise {
  private SharedNoise() {}

  /** The same parameters, whose next pass leaves the method for later. */
  public static ImageParameters beforeMethod(ImageParameters known) {
    return known.phase() == Phase.NOISE_AND_METHOD ? known.at(Phase.NOISE, known.groups()) : known;
  }

  /** Whether nothing but the method is left to solve. */
  public static boolean isKnown(ImageParameters known) {
    return known.phase() == Phase.METHOD || known.complete();
  }

  /** What is known of the shared noise, for the image that has found {@code own}. */
  public static ImageParameters forMember(ImageParameters shared, ImageParameters own) {
    Corrections common = shared.corrections();
    return shared
        .withContent(own.content())
        .withCorrections(
            new Corrections(own.corrections().stripes(), common.outlierSigmas(), common.hints()));
  }
}
