package org.stillwave.pipeline;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.stillwave.correction.Corrections;
import org.stillwave.noise.BandGroup;
import org.stillwave.noise.Rotation;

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

  /**
   * What is known of the shared noise, for the image that has found {@code own}.
   *
   * @param ownBand for a band of the shared model, the band of that image which it describes
   */
  public static ImageParameters forMember(
      ImageParameters shared, ImageParameters own, IntUnaryOperator ownBand) {
    Map<Integer, Double> outlierSigmas = new HashMap<>();
    shared
        .corrections()
        .outlierSigmas()
        .forEach((band, sigma) -> outlierSigmas.put(ownBand.applyAsInt(band), sigma));
    return shared
        .at(shared.phase(), shared.groups().stream().map(g -> renumbered(g, ownBand)).toList())
        .withContent(own.content())
        .withCorrections(
            new Corrections(
                own.corrections().stripes(), outlierSigmas, shared.corrections().hints()));
  }

  /** The same channels, made of bands with other numbers, which a group lists in rising order. */
  private static BandGroup renumbered(BandGroup group, IntUnaryOperator number) {
    List<BandGroup.Band> bands =
        group.bands().stream()
            .map(
                b ->
                    new BandGroup.Band(
                        number.applyAsInt(b.index()), b.stabiliser(), b.map(), b.least()))
            .toList();
    List<Integer> order =
        IntStream.range(0, bands.size())
            .boxed()
            .sorted(Comparator.comparingInt(place -> bands.get(place).index()))
            .toList();
    return new BandGroup(
        inOrder(bands, order),
        group.rotation().map(rotation -> inOrder(rotation, order)),
        group.channels(),
        group.certainty());
  }

  private static Rotation inOrder(Rotation rotation, List<Integer> order) {
    return new Rotation(
        inOrder(rotation.scales(), order),
        rotation.axes().stream().map(axis -> inOrder(axis, order)).toList());
  }

  private static <T> List<T> inOrder(List<T> byBand, List<Integer> order) {
    return order.stream().map(byBand::get).toList();
  }
}
