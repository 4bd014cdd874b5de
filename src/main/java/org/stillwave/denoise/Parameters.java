package org.stillwave.denoise;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.stillwave.shrink.Solution;

/** What was measured and chosen for an image, or for a collection of images. Immutable. */
public final class Parameters {
  /** What the next pass over the image is for. */
  enum Stage {
    NOISE,
    METHOD,
    NOISE_AND_METHOD,
    COMPLETE
  }

  /** One denoised band, numbered from 0. */
  record Band(int index, double sigma, Solution solution) {}

  private final Stage stage;
  private final List<Band> bands;

  Parameters(Stage stage, List<Band> bands) {
    this.stage = stage;
    this.bands = List.copyOf(bands);
  }

  /**
   * Reads what {@link #toTree} gave, or throws a {@link RecipeException} that says what is wrong.
   */
  public static Parameters fromTree(Map<String, ?> tree) {
    return ParameterTree.read(tree);
  }

  /** Everything, as the maps, lists, strings and numbers of JSON. */
  public Map<String, Object> toTree() {
    return ParameterTree.write(this);
  }

  /** Whether they can be applied; if not, the image must be measured once more. */
  public boolean complete() {
    return stage == Stage.COMPLETE;
  }

  /** The standard deviation of the noise in a band from 0, in its own units; 0 if it is copied. */
  public double sigma(int band) {
    return bands.stream().filter(b -> b.index() == band).mapToDouble(Band::sigma).sum();
  }

  /** One line on the noise, such as {@code sigma 12.3}. */
  public String describe() {
    if (bands.isEmpty()) {
      return "pixels copied";
    }
    DoubleSummaryStatistics sigmas = bands.stream().mapToDouble(Band::sigma).summaryStatistics();
    String low = brief(sigmas.getMin());
    String high = brief(sigmas.getMax());
    return "sigma " + (low.equals(high) ? low : low + " to " + high);
  }

  private static String brief(double value) {
    BigDecimal rounded = new BigDecimal(value, new MathContext(3)).stripTrailingZeros();
    return Math.abs(rounded.scale()) < 9 ? rounded.toPlainString() : rounded.toString();
  }

  Stage stage() {
    return stage;
  }

  List<Band> bands() {
    return bands;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Parameters that && stage == that.stage && bands.equals(that.bands);
  }

  @Override
  public int hashCode() {
    return bands.hashCode();
  }

  @Override
  public String toString() {
    return toTree().toString();
  }
}
