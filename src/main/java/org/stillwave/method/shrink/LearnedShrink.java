package org.stillwave.method.shrink;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.stillwave.method.Floats;
import org.stillwave.method.Method;
import org.stillwave.method.SubbandParameters;
import org.stillwave.method.network.GainNetwork;
import org.stillwave.method.network.Model;
import org.stillwave.noise.NoiseLevels;
import org.stillwave.options.OptionException;
import org.stillwave.options.OptionReader;
import org.stillwave.raster.Coverage;
import org.stillwave.raster.Plane;
import org.stillwave.raster.Rect;
import org.stillwave.raster.Rows;
import org.stillwave.raster.Scratch;
import org.stillwave.stats.Histogram;
import org.stillwave.stats.Statistics;
import org.stillwave.stats.Tally;
import org.stillwave.wavelet.Coefficients;
import org.stillwave.wavelet.Decomposition;
import org.stillwave.wavelet.Subband;
import org.stillwave.wavelet.Transform;

/**
 * The {@link GainNetwork}, with SURE in charge. Each subband blends the network's gain, that of
 * {@link NeighShrinkSure} and the untouched coefficient, by the shares that minimise {@link
 * BlendRisk}. On data unlike its training the network so gives way to the default.
 */
final class LearnedShrink implements TileShrinker<LearnedShrink.Blend> {
  /**
   * A subband's parameters.
   *
   * @param network the share of what the network would remove
   * @param neighshrink that of what NeighShrink would, with the threshold and the window
   * @param weights the {@link Model#DIGEST} that the shares were chosen for
   */
  record Blend(
      double sigma,
      double network,
      double neighshrink,
      double threshold,
      int window,
      double risk,
      String weights)
      implements SubbandParameters {
    Blend {
      Model.require(weights);
      if (network < 0 || neighshrink < 0 || network + neighshrink > 1 + 1e-9) {
        throw new OptionException(
            "the shares of network and neighshrink must be from 0 to 1, as must their sum");
      }
    }
  }

  /** The size of the {@link Probe}, in sigmas. */
  private static final float STEP = 1f / 32;

  /** In sigmas. A larger part only overflows: the network removes nothing of it. */
  private static final float LARGEST = 1e6f;

  /**
   * The prior's weight, in variances. In a subband of a few hundred coefficients SURE's own scatter
   * would decide the shares; in one of many thousands this does not count.
   */
  private static final double PRIOR = 200;

  /**
   * A spectrum is one figure for the image, and a camera's noise is stronger where there is detail.
   * The shares are chosen for correlated noise of this many times that variance.
   */
  private static final double ABOVE_SPECTRUM = 1.3;

  /** Added to terms of which only the sum matters. They then fill a few bins, and merge quickly. */
  private static final float OFFSET = 48;

  private static final String REMOVED = "removed";
  private static final String DIVERGENCE = "divergence";
  private static final String RESPONSE = "response";

  private final NeighShrinkSure classic = new NeighShrinkSure();

  /** Reads the method's options, which can name only the transform that it was trained in. */
  static Method read(OptionReader options) {
    String context = " with --method learned";
    options.choice("transform", List.of(Basis.DUAL_TREE), context);
    options.choice("wavelet", List.of(Model.FILTERS), context);
    options.choice("levels", List.of(Model.TRANSFORM.depth()), context);
    Model.readOption(options);
    return new WaveletMethod<>(Model.TRANSFORM, new LearnedShrink());
  }

  @Override
  public int reach() {
    return classic.reach();
  }

  @Override
  public List<Rect> input(Transform transform, List<Rect> worked) {
    List<Rect> read = GainNetwork.input(worked);
    return IntStream.range(0, worked.size())
        .mapToObj(i -> read.get(i).union(worked.get(i).grow(reach())))
        .toList();
  }

  @Override
  public boolean needsNoiseToGather() {
    return true;
  }

  @Override
  public List<Rect> measured(Rect tile, Rect image) {
    return SampleBlocks.within(tile, image);
  }

  @Override
  public int widestCounted() {
    return SampleBlocks.SIDE;
  }

  /** A fraction for each complex coefficient, and what each level hands to the next. */
  @Override
  public double extraFloats() {
    return 3;
  }

  @Override
  public void gather(
      Decomposition tile, Coverage coverage, NoiseLevels noise, Statistics.Builder into) {
    List<Rect> owned =
        IntStream.rangeClosed(1, Model.TRANSFORM.depth())
            .mapToObj(level -> coverage.owned(Model.TRANSFORM.shift(level)))
            .toList();
    try (Scratch scratch = Scratch.open()) {
      Function<Subband, Plane> plain = fractions(tile, noise::sigma, 0, owned, scratch);
      Function<Subband, Plane> probed = fractions(tile, noise::sigma, STEP, owned, scratch);
      SubbandSample.gatherEach(
          tile,
          coverage,
          noise,
          into,
          (sample, sums) -> {
            Subband subband = sample.subband();
            classic.gather(sample, sums, Optional.of(plain.apply(subband)));
            gatherNetwork(
                sample,
                Floats.finite(1 / noise.sigma(subband)),
                plain.apply(subband),
                probed.apply(subband),
                sums);
          });
    }
  }

  /** The network's fractions for the coefficients plus that much of the probe. */
  private static Function<Subband, Plane> fractions(
      Decomposition tile,
      ToDoubleFunction<Subband> sigma,
      float step,
      List<Rect> wanted,
      Scratch scratch) {
    int width = GainNetwork.input(wanted).stream().mapToInt(Rect::width).max().orElseThrow();
    float[][] sigmas = new float[wanted.size()][GainNetwork.ORIENTATIONS];
    Model.TRANSFORM
        .subbands()
        .forEach(
            s -> sigmas[s.level() - 1][s.orientation()] = Floats.finite(sigma.applyAsDouble(s)));
    float[][] parts = scratch.rows(2, width);
    float[] probe = scratch.row(width);
    GainNetwork.Energies energies =
        (subband, y, area, into) -> {
          float deviation = sigmas[subband.level() - 1][subband.orientation()];
          tile.of(subband).copyRow(y, area, parts);
          for (int part = 0; part < parts.length && step > 0; part++) {
            Probe.copyRow(subband, part, y, area, probe);
            Rows.mix(1, parts[part], step * deviation, probe, parts[part], area.width());
          }
          Rows.sumOfSquares(parts[0], parts[1], into, area.width());
          Rows.affine(into, Floats.squared(1.0 / deviation), 0, into, area.width());
        };
    return new GainNetwork(sigma).fractions(energies, wanted, scratch);
  }

  /**
   * For {@code w} in sigmas and the probe {@code p}: {@code |w L|^2}, {@code L} and {@code p.w dL}.
   */
  private static void gatherNetwork(
      SubbandSample sample, float scale, Plane plain, Plane probed, Statistics.Builder into) {
    Rect area = sample.area();
    int width = area.width();
    float[][] parts = sample.scratch().rows(2, width);
    float[] fraction = sample.scratch().row(width);
    float[] term = sample.scratch().row(width);
    float[] probe = sample.scratch().row(width);
    Tally removed = into.tally(REMOVED);
    Tally divergence = into.tally(DIVERGENCE);
    Tally response = into.tally(RESPONSE);
    for (int y = area.y0(); y < area.y1(); y++) {
      plain.copyRow(y, area, fraction);
      tally(sample, y, fraction, probe, divergence);
      sample.coefficients().copyRow(y, area, parts);
      for (float[] part : parts) {
        Rows.affine(part, scale, 0, part, width);
        Rows.clamp(part, -LARGEST, LARGEST, part, width);
      }
      Rows.sumOfSquares(parts[0], parts[1], term, width);
      Rows.multiply(term, fraction, term, width);
      Rows.multiply(term, fraction, term, width);
      tally(sample, y, term, probe, removed);
      probed.copyRow(y, area, term);
      Rows.subtract(term, fraction, fraction, width);
      Arrays.fill(term, 0, width, 0);
      for (int part = 0; part < parts.length; part++) {
        Probe.copyRow(sample.subband(), part, y, area, probe);
        Rows.addProduct(probe, parts[part], term, width);
      }
      Rows.multiply(term, fraction, term, width);
      tally(sample, y, term, probe, response);
    }
  }

  private static void tally(SubbandSample sample, int y, float[] terms, float[] spare, Tally into) {
    Rows.affine(terms, 1, OFFSET, spare, sample.area().width());
    sample.tally(y, spare, into);
  }

  private static double sum(Histogram terms) {
    return terms.sum() - (double) OFFSET * terms.total();
  }

  @Override
  public Blend solve(Subband subband, Evidence evidence) {
    Threshold chosen = classic.solve(subband, evidence);
    double variance = evidence.variance(subband);
    Statistics sums = evidence.of(subband);
    double samples = (double) subband.parts() * sums.histogram(DIVERGENCE).total();
    if (variance == 0 || samples == 0) {
      return new Blend(
          evidence.sigma(subband),
          1,
          0,
          chosen.threshold(),
          chosen.window(),
          variance,
          Model.DIGEST);
    }
    // The probe is white. Noise of another colour couples neighbours more, as for NeighShrink.
    double coupling =
        evidence.noise().coupling(subband, chosen.window()) / subband.coupling(chosen.window());
    NeighShrinkSure.Removed other = NeighShrinkSure.removed(subband, evidence, chosen);
    double energy = other.energy() / variance;
    BlendRisk risk =
        new BlendRisk(
            sum(sums.histogram(REMOVED)),
            other.weighted() / variance,
            energy,
            subband.parts() * sum(sums.histogram(DIVERGENCE))
                + coupling * sum(sums.histogram(RESPONSE)) / STEP,
            (energy + samples * (1 - chosen.risk() / variance)) / 2);
    double excess = evidence.noise().isWhite() ? 1 : ABOVE_SPECTRUM;
    BlendRisk.Shares shares = risk.withNoise(excess).leaningToFirst(PRIOR).best();
    return new Blend(
        evidence.sigma(subband),
        shares.first(),
        shares.second(),
        chosen.threshold(),
        chosen.window(),
        variance * (1 + risk.at(shares) / samples),
        Model.DIGEST);
  }

  @Override
  public Transform.Details removed(
      Decomposition tile, Rect pixels, Function<Subband, Blend> solution, Scratch scratch) {
    Function<Subband, Plane> fractions =
        fractions(
            tile,
            subband -> solution.apply(subband).sigma,
            0,
            Model.TRANSFORM.reaching(pixels),
            scratch);
    return (subband, area, rows) ->
        removed(tile.of(subband), fractions.apply(subband), area, solution.apply(subband), rows);
  }

  private static Transform.DetailRows removed(
      Coefficients coefficients, Plane fractions, Rect area, Blend blend, Scratch scratch) {
    int width = area.width();
    float[] fraction = scratch.row(width);
    IntFunction<float[]> other =
        NeighShrink.fractions(coefficients, area, blend.threshold, blend.window, scratch);
    return (y, parts) -> {
      fractions.copyRow(y, area, fraction);
      if (blend.neighshrink > 0) {
        Rows.mix(
            (float) blend.network,
            fraction,
            (float) blend.neighshrink,
            other.apply(y),
            fraction,
            width);
      } else {
        Rows.affine(fraction, (float) blend.network, 0, fraction, width);
      }
      coefficients.scaledRow(y, area, fraction, parts);
    };
  }
}
