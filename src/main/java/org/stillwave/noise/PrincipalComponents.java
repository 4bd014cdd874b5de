package org.stillwave.noise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/**
 * The axes along which the detail of some bands, whitened by their noise, is uncorrelated. Most of
 * the signal then lies in a few components, and the others can be shrunk much harder.
 *
 * @param bands those that take part, counted from 0 among the surveyed ones
 * @param gain the geometric mean of the bands' variances over that of the components'
 * @param weakest the least variance of a component, which is near 1 if it is independent noise
 */
record PrincipalComponents(List<Integer> bands, Rotation rotation, double gain, double weakest) {
  /** Bands that are this alike are copies, and share their noise. */
  private static final double DUPLICATE = 1 - 1e-6;

  /** With fewer, the weak components are mostly chance. */
  private static final int VECTORS_A_BAND = 6;

  /**
   * Finds the components. Constant bands and copies of each other stay out, so that they stay
   * constant and equal.
   *
   * @param scales the noise level of each surveyed band; 0 leaves a band out
   */
  static Optional<PrincipalComponents> of(
      Survey survey, List<Optional<Stabiliser>> stabilisers, List<Double> scales) {
    List<Integer> noisy =
        IntStream.range(0, scales.size())
            .filter(band -> scales.get(band) > 0 && !survey.usable(band).isEmpty())
            .boxed()
            .toList();
    if (noisy.size() < 2) {
      return Optional.empty();
    }
    double[][] all = covariance(survey, noisy, stabilisers, scales);
    List<Integer> bands =
        IntStream.range(0, all.length)
            .filter(i -> isDistinct(all, i))
            .mapToObj(noisy::get)
            .toList();
    if (bands.size() < 2) {
      return Optional.empty();
    }
    double[][] covariance = covariance(survey, bands, stabilisers, scales);
    // Of a covariance matrix these are the eigenvectors, in falling order.
    SingularValueDecomposition axes =
        new SingularValueDecomposition(new Array2DRowRealMatrix(covariance));
    double[] variances = axes.getSingularValues();
    List<List<Double>> rows = new ArrayList<>();
    // This is the gain that chance alone gives to independent bands.
    double logGain = -(bands.size() - 1) / (2.0 * vectors(survey, bands, stabilisers).size());
    for (int k = 0; k < bands.size(); k++) {
      rows.add(Arrays.stream(axes.getU().getColumn(k)).boxed().toList());
      logGain += StrictMath.log(covariance[k][k] / variances[k]) / bands.size();
    }
    Rotation rotation = new Rotation(bands.stream().map(scales::get).toList(), rows);
    return Optional.of(
        new PrincipalComponents(
            bands, rotation, StrictMath.exp(logGain), variances[bands.size() - 1]));
  }

  /** All zeros if the bands share too few usable patches. */
  private static double[][] covariance(
      Survey survey,
      List<Integer> bands,
      List<Optional<Stabiliser>> stabilisers,
      List<Double> scales) {
    int size = bands.size();
    double[][] covariance = new double[size][size];
    List<double[]> vectors = vectors(survey, bands, stabilisers);
    for (double[] vector : vectors) {
      for (int i = 0; i < size; i++) {
        vector[i] /= scales.get(bands.get(i));
      }
      for (int i = 0; i < size; i++) {
        for (int j = 0; j < size; j++) {
          covariance[i][j] += vector[i] * vector[j] / vectors.size();
        }
      }
    }
    return covariance;
  }

  /** The stabilised probes of those bands, from the patches that are usable in them all. */
  private static List<double[]> vectors(
      Survey survey, List<Integer> bands, List<Optional<Stabiliser>> stabilisers) {
    List<double[]> vectors = new ArrayList<>();
    for (Patch first : survey.usable(bands.get(0))) {
      if (bands.stream().allMatch(band -> first.in(band).isUsable())) {
        double[][] probes = new double[Patch.PROBES][bands.size()];
        for (int i = 0; i < bands.size(); i++) {
          Patch patch = first.in(bands.get(i));
          double slope = stabilisers.get(bands.get(i)).map(s -> s.slope(patch.level())).orElse(1.0);
          for (int k = 0; k < Patch.PROBES; k++) {
            probes[k][i] = slope * patch.probe(k);
          }
        }
        vectors.addAll(List.of(probes));
      }
    }
    return vectors.size() < VECTORS_A_BAND * bands.size() ? List.of() : vectors;
  }

  private static boolean isDistinct(double[][] covariance, int i) {
    for (int j = 0; j < covariance.length; j++) {
      double most = DUPLICATE * Math.sqrt(covariance[i][i] * covariance[j][j]);
      if (j != i && covariance[j][j] > 0 && Math.abs(covariance[i][j]) >= most) {
        return false;
      }
    }
    return covariance[i][i] > 0;
  }
}
