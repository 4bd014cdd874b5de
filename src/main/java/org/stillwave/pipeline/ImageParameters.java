package org.stillwave.pipeline;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.stillwave.content.Content;
import org.stillwave.correction.Corrections;
import org.stillwave.method.SubbandParameters;
import org.stillwave.method.shrink.Shrinkers;
import org.stillwave.method.spatial.SpatialMethod;
import org.stillwave.noise.BandGroup;
import org.stillwave.noise.Certainty;
import org.stillwave.noise.Explanation;
import org.stillwave.noise.NoiseCurve;
import org.stillwave.noise.NoiseKind;
import org.stillwave.noise.NoiseLevels;
import org.stillwave.noise.PoissonGaussian;
import org.stillwave.noise.Speckle;
import org.stillwave.noise.Spectrum;
import org.stillwave.raster.ImageTraits;

/**
 * What was measured and chosen for an image, or for a collection of images. Bands count from 0.
 *
 * @param content what the image holds besides plain measurements
 * @param corrections the sensor's faults in the content's view
 * @param groups the bands of the content's view that are denoised, with their noise
 * @param solutions what the method chose for each channel, under the band in that channel's place
 * @param doublings how many times a large image's sample is doubled for the next pass
 */
public record ImageParameters(
    Phase phase,
    Content content,
    Corrections corrections,
    List<BandGroup> groups,
    Map<Integer, Map<String, SubbandParameters>> solutions,
    int doublings) {
  /** The records that stand behind the interfaces in it. */
  public static final List<Class<?>> PARTS =
      Stream.<Class<?>>concat(
              Shrinkers.PARAMETERS.stream(),
              Stream.of(
                  SpatialMethod.Sigma.class,
                  NoiseLevels.White.class,
                  Spectrum.class,
                  NoiseCurve.class,
                  PoissonGaussian.class,
                  Speckle.class))
          .toList();

  public ImageParameters {
    groups = groups.stream().sorted(Comparator.comparingInt(BandGroup::firstBand)).toList();
    solutions = Map.copyOf(solutions);
  }

  /** With the usual sample for any pass that is still to come. */
  public ImageParameters(
      Phase phase,
      Content content,
      Corrections corrections,
      List<BandGroup> groups,
      Map<Integer, Map<String, SubbandParameters>> solutions) {
    this(phase, content, corrections, groups, solutions, 0);
  }

  /** Before the method has chosen anything. */
  ImageParameters(Phase phase, Content content, List<BandGroup> groups) {
    this(phase, content, Corrections.NONE, groups, Map.of());
  }

  /** The same image at another step, with what is known of its noise by then. */
  ImageParameters at(Phase next, List<BandGroup> noise) {
    return new ImageParameters(next, content, corrections, noise, Map.of(), doublings);
  }

  /** The same step again, with a sample that is doubled that many more times. */
  ImageParameters withSampleDoubled(int times) {
    return new ImageParameters(phase, content, corrections, groups, solutions, doublings + times);
  }

  ImageParameters withCorrections(Corrections other) {
    return new ImageParameters(phase, content, other, groups, solutions, doublings);
  }

  ImageParameters solved(
      List<BandGroup> noise, Map<Integer, Map<String, SubbandParameters>> chosen) {
    return new ImageParameters(Phase.COMPLETE, content, corrections, noise, chosen);
  }

  /** Reads what {@link #toTree} gave, or throws an {@link OptionException} on what is wrong. */
  public static ImageParameters fromTree(Map<String, ?> tree) {
    return ParameterReader.read(tree);
  }

  /** Everything, as the maps, lists, strings and numbers of JSON. */
  public Map<String, Object> toTree() {
    return ParameterWriter.write(this);
  }

  /** The first version of the parameter file that can hold them. */
  public int version() {
    if (content.period() > 2 || groups.stream().anyMatch(ImageParameters::needsThirdVersion)) {
      return 3;
    }
    boolean isPlain =
        content.equals(Content.PLAIN)
            && corrections.equals(Corrections.NONE)
            && groups.stream().noneMatch(BandGroup::isMapped);
    return isPlain ? 1 : 2;
  }

  private static boolean needsThirdVersion(BandGroup group) {
    return group.certainty().isPresent()
        || group.has(NoiseCurve.class)
        || group.bands().stream()
            .anyMatch(
                band ->
                    band.least().isPresent()
                        || (band.stabiliser().orElse(null) instanceof Speckle speckle
                            && speckle.keepsTargets()));
  }

  /** Whether they can be applied; if not, the image must be measured once more. */
  public boolean complete() {
    return phase == Phase.COMPLETE;
  }

  /** The noise's sigma in a band at its mean level, in its own units; 0 if the band is copied. */
  public double sigma(int band) {
    if (!content.mosaic()) {
      return viewedSigma(band);
    }
    double variance =
        bands().stream().mapToDouble(this::viewedSigma).map(s -> s * s).average().orElse(0);
    return band == 0 ? Math.sqrt(variance) : 0;
  }

  private double viewedSigma(int band) {
    return ofBand(band, BandGroup::sigma).orElse(0.0);
  }

  /** Whether a band has noise that is white, and the same at every level. */
  public boolean isWhite(int band) {
    return ofBand(band, BandGroup::model).filter(NoiseKind.WHITE.toString()::equals).isPresent();
  }

  private <T> Optional<T> ofBand(int band, BiFunction<BandGroup, Integer, T> figure) {
    for (BandGroup group : groups) {
      for (int i = 0; i < group.bands().size(); i++) {
        if (group.bands().get(i).index() == band) {
          return Optional.of(figure.apply(group, i));
        }
      }
    }
    return Optional.empty();
  }

  /** One line on the noise that was found, such as {@code white noise, sigma 12.3}. */
  public String describe() {
    return groups.isEmpty() ? "pixels copied" : BandGroup.describe(groups);
  }

  /** The noise of each band of the content's view that is denoised, in order. */
  public List<Explanation> explanations() {
    return groups.stream()
        .flatMap(group -> Explanation.of(group).stream())
        .sorted(Comparator.comparingInt(Explanation::band))
        .toList();
  }

  /** The same noise and choices, for an image that differs in its fill. */
  public ImageParameters withContent(Content other) {
    return new ImageParameters(phase, other, corrections, groups, solutions, doublings);
  }

  /** What was found in that image besides noise, and what is done about it, a clause for each. */
  public List<String> notes(ImageTraits image) {
    List<String> notes = new ArrayList<>(content.notes());
    notes.addAll(corrections.fitting(content.view(image).bounds()).notes());
    if (!groups.isEmpty()
        && groups.stream()
            .allMatch(g -> g.certainty().filter(Certainty::isNegligible).isPresent())) {
      notes.add("nothing worth removing");
    }
    return notes;
  }

  /** The doubts about the noise that was found, a sentence for each. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    doubted(Certainty::mayHarm)
        .map(
            bands ->
                bands
                    + ": some of the noise found may be texture; look at the --residual, or give --sigma")
        .ifPresent(warnings::add);
    doubted(Certainty::mayMiss)
        .map(
            bands ->
                bands
                    + ": there may be more noise than was found; if you see some, try --noise correlated")
        .ifPresent(warnings::add);
    return warnings;
  }

  /** The name of the bands whose estimate has that doubt, if any has. */
  private Optional<String> doubted(Predicate<Certainty> doubt) {
    List<Integer> bands =
        groups.stream()
            .filter(group -> group.certainty().filter(doubt).isPresent())
            .flatMap(group -> group.bands().stream())
            .map(band -> content.mosaic() ? 0 : band.index())
            .distinct()
            .sorted()
            .toList();
    return bands.isEmpty() ? Optional.empty() : Optional.of(Content.name(bands));
  }

  /** The bands of that image that are left out of denoising by content or by choice. */
  public List<Integer> copiedBands(ImageTraits image) {
    List<Integer> denoised = bands();
    return denoised.isEmpty()
        ? content.classBands()
        : IntStream.range(0, image.bands())
            .filter(band -> band != image.alphaBand() && !denoised.contains(band))
            .boxed()
            .toList();
  }

  /** The bands that are denoised, in order. */
  List<Integer> bands() {
    return groups.stream()
        .flatMap(group -> group.bands().stream())
        .map(BandGroup.Band::index)
        .sorted()
        .toList();
  }

  /** That of a group's k-th channel, which is empty until the method has solved. */
  Map<String, SubbandParameters> solution(BandGroup group, int k) {
    return solutions.getOrDefault(group.bands().get(k).index(), Map.of());
  }

  @Override
  public String toString() {
    return toTree().toString();
  }
}
