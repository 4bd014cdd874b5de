package org.stillwave.pipeline;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.stillwave.content.Content;
import org.stillwave.correction.Corrections;
import org.stillwave.noise.BandGroup;
import org.stillwave.noise.NoiseCurve;
import org.stillwave.noise.PoissonGaussian;
import org.stillwave.noise.Rotation;
import org.stillwave.noise.Speckle;
import org.stillwave.noise.Spectrum;
import org.stillwave.noise.Stabiliser;
import org.stillwave.options.OptionReader;

/**
 * {@link ImageParameters} as parameter files and run records hold them. Bands count from 1 there.
 */
final class ParameterWriter {
  private ParameterWriter() {}

  static Map<String, Object> write(ImageParameters parameters) {
    SortedMap<Integer, Object> bands = new TreeMap<>();
    List<Object> rotations = new ArrayList<>();
    for (BandGroup group : parameters.groups()) {
      for (int i = 0; i < group.bands().size(); i++) {
        bands.put(group.bands().get(i).index(), band(parameters, group, i));
      }
      group.rotation().ifPresent(rotation -> rotations.add(rotation(parameters, group, rotation)));
    }
    Map<String, Object> tree = new LinkedHashMap<>();
    if (!parameters.complete()) {
      tree.put("pending", OptionReader.spell(parameters.phase()));
    }
    if (!parameters.content().equals(Content.PLAIN)) {
      tree.put("content", ContentTree.write(parameters.content()));
    }
    if (!parameters.corrections().equals(Corrections.NONE)) {
      tree.put("corrections", CorrectionsTree.write(parameters.corrections()));
    }
    tree.put("bands", new ArrayList<>(bands.values()));
    if (!rotations.isEmpty()) {
      tree.put("decorrelation", rotations);
    }
    return tree;
  }

  private static Map<String, Object> band(ImageParameters parameters, BandGroup group, int i) {
    Map<String, Object> tree = new LinkedHashMap<>();
    tree.put("band", group.bands().get(i).index() + 1);
    tree.put("noise", group.model(i));
    tree.put("sigma", group.sigma(i));
    group.bands().get(i).stabiliser().ifPresent(s -> put(s, group.stabilisedSigma(i), tree));
    group
        .bands()
        .get(i)
        .map()
        .ifPresent(
            map ->
                tree.put(
                    "sigma-map",
                    new TreeMap<>(Map.of("origin", map.origin(), "factors", map.factors()))));
    group.bands().get(i).least().ifPresent(least -> tree.put("least", least));
    if (group.rotation().isEmpty()) {
      putCertainty(group, tree);
      putChannel(parameters, group, 0, tree);
    }
    return tree;
  }

  private static void putCertainty(BandGroup group, Map<String, Object> tree) {
    group
        .certainty()
        .map(
            c ->
                Map.of(
                    "least",
                    c.least(),
                    "most",
                    c.most(),
                    "removable",
                    c.removable(),
                    "harm",
                    c.harm(),
                    "miss",
                    c.miss()))
        .ifPresent(figures -> tree.put("certainty", new TreeMap<>(figures)));
  }

  private static void put(Stabiliser stabiliser, double sigma, Map<String, Object> band) {
    Map<String, Object> tree = new LinkedHashMap<>();
    if (stabiliser instanceof PoissonGaussian model) {
      tree.put("gain", model.gain());
      tree.put("offset", model.offset());
      band.put("poisson-gaussian", tree);
    } else if (stabiliser instanceof Speckle model) {
      tree.put("looks", Speckle.looksOf(sigma));
      tree.put("units", model.units().toString());
      tree.put("floor", model.floor());
      if (model.keepsTargets()) {
        tree.put("origin", model.origin());
      }
      band.put("speckle", tree);
    } else if (stabiliser instanceof NoiseCurve model) {
      tree.put("origin", model.origin());
      tree.put("levels", model.levels());
      tree.put("sigmas", model.sigmas());
      band.put("curve", tree);
    }
    tree.put("mean", stabiliser.typical());
    band.put("stabilised-sigma", sigma);
  }

  private static Map<String, Object> rotation(
      ImageParameters parameters, BandGroup group, Rotation rotation) {
    List<Object> components = new ArrayList<>();
    for (int k = 0; k < group.channels().size(); k++) {
      Map<String, Object> component = new LinkedHashMap<>();
      component.put("axis", rotation.axes().get(k));
      component.put("sigma", group.channels().get(k).sigma());
      putChannel(parameters, group, k, component);
      components.add(component);
    }
    Map<String, Object> tree = new LinkedHashMap<>();
    tree.put("bands", group.bands().stream().map(band -> band.index() + 1).toList());
    tree.put("scales", rotation.scales());
    putCertainty(group, tree);
    tree.put("components", components);
    return tree;
  }

  private static void putChannel(
      ImageParameters parameters, BandGroup group, int k, Map<String, Object> tree) {
    if (group.channels().get(k) instanceof Spectrum spectrum) {
      tree.put("spectrum", spectrum.sigmas());
    }
    List<Object> subbands = new ArrayList<>();
    parameters
        .solution(group, k)
        .forEach((name, one) -> subbands.add(SubbandTree.write(name, one)));
    tree.put("subbands", subbands);
  }
}
