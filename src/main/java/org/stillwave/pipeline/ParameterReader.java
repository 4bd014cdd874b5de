package org.stillwave.pipeline;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.stillwave.content.Content;
import org.stillwave.correction.Corrections;
import org.stillwave.method.SubbandParameters;
import org.stillwave.noise.BandGroup;
import org.stillwave.noise.Certainty;
import org.stillwave.noise.NoiseCurve;
import org.stillwave.noise.NoiseLevels;
import org.stillwave.noise.PoissonGaussian;
import org.stillwave.noise.Rotation;
import org.stillwave.noise.SigmaMap;
import org.stillwave.noise.Speckle;
import org.stillwave.noise.Spectrum;
import org.stillwave.noise.Stabiliser;

/** Reads what {@link ParameterWriter} wrote, and passes over the figures that only inform. */
final class ParameterReader {
  private final Map<Integer, Map<String, SubbandParameters>> solutions = new HashMap<>();

  private ParameterReader() {}

  static ImageParameters read(Map<String, ?> tree) {
    return new ParameterReader().parameters(new TreeNode("parameters", tree));
  }

  private ImageParameters parameters(TreeNode root) {
    Map<Integer, TreeNode> ungrouped = new LinkedHashMap<>();
    for (TreeNode band : root.get("bands").items()) {
      if (ungrouped.put(band.get("band").ordinal(), band) != null) {
        throw band.get("band").wrong("a band that is not listed before");
      }
    }
    List<BandGroup> groups = new ArrayList<>();
    if (root.get("decorrelation").isPresent()) {
      root.get("decorrelation").items().forEach(node -> groups.add(rotated(node, ungrouped)));
    }
    for (TreeNode node : ungrouped.values()) {
      BandGroup.Band band = band(node);
      String sigma = band.stabiliser().isPresent() ? "stabilised-sigma" : "sigma";
      groups.add(BandGroup.single(band, channel(node, sigma, band)).withCertainty(certainty(node)));
    }
    TreeNode pending = root.get("pending");
    return new ImageParameters(
        pending.isPresent() ? pending.constant(Phase.class) : Phase.COMPLETE,
        root.get("content").isPresent() ? ContentTree.read(root.get("content")) : Content.PLAIN,
        root.get("corrections").isPresent()
            ? CorrectionsTree.read(root.get("corrections"))
            : Corrections.NONE,
        groups,
        solutions);
  }

  private BandGroup rotated(TreeNode group, Map<Integer, TreeNode> ungrouped) {
    List<BandGroup.Band> bands = new ArrayList<>();
    for (TreeNode number : group.get("bands").items()) {
      TreeNode band = ungrouped.remove(number.ordinal());
      if (band == null
          || (!bands.isEmpty() && number.ordinal() <= bands.get(bands.size() - 1).index())) {
        throw number.wrong("a listed band, in one group only and in rising order");
      }
      bands.add(band(band));
    }
    int size = Math.max(1, bands.size());
    List<TreeNode> components = group.get("components").items(size);
    Rotation rotation =
        new Rotation(
            group.get("scales").items(group.get("bands").items(size).size()).stream()
                .map(TreeNode::positive)
                .toList(),
            components.stream()
                .map(c -> c.get("axis").items(size).stream().map(TreeNode::number).toList())
                .toList());
    return new BandGroup(
        bands,
        Optional.of(rotation),
        IntStream.range(0, size)
            .mapToObj(k -> channel(components.get(k), "sigma", bands.get(k)))
            .toList(),
        certainty(group));
  }

  private static BandGroup.Band band(TreeNode band) {
    TreeNode line = band.get("poisson-gaussian");
    TreeNode speckle = band.get("speckle");
    Stabiliser stabiliser = null;
    if (line.isPresent()) {
      stabiliser =
          new PoissonGaussian(
              line.get("gain").positive(), line.get("offset").number(), line.get("mean").number());
    } else if (speckle.isPresent()) {
      stabiliser =
          new Speckle(
              speckle.get("units").constant(Speckle.Units.class),
              speckle.get("origin").isPresent() ? speckle.get("origin").number() : 0,
              speckle.get("floor").positive(),
              speckle.get("mean").number(),
              speckle.get("origin").isPresent());
    } else if (band.get("curve").isPresent()) {
      stabiliser = curve(band.get("curve"));
    }
    return new BandGroup.Band(
        band.get("band").ordinal() - 1,
        Optional.ofNullable(stabiliser),
        Optional.of(band.get("sigma-map")).filter(TreeNode::isPresent).map(ParameterReader::map),
        Optional.of(band.get("least")).filter(TreeNode::isPresent).map(TreeNode::magnitude));
  }

  private static NoiseCurve curve(TreeNode node) {
    List<Double> levels = node.get("levels").items().stream().map(TreeNode::number).toList();
    if (levels.isEmpty() || !levels.equals(levels.stream().sorted().toList())) {
      throw node.get("levels").wrong("a list of numbers in rising order");
    }
    return new NoiseCurve(
        node.get("origin").number(),
        levels,
        node.get("sigmas").items(levels.size()).stream().map(TreeNode::positive).toList(),
        node.get("mean").number());
  }

  private static Optional<Certainty> certainty(TreeNode group) {
    return Optional.of(group.get("certainty"))
        .filter(TreeNode::isPresent)
        .map(
            node ->
                new Certainty(
                    node.get("least").magnitude(),
                    node.get("most").magnitude(),
                    node.get("removable").magnitude(),
                    node.get("harm").magnitude(),
                    node.get("miss").magnitude()));
  }

  private static SigmaMap map(TreeNode node) {
    SigmaMap map =
        new SigmaMap(
            node.get("origin").number(),
            node.get("factors").items().stream().map(TreeNode::positive).toList());
    if (map.side() == 0 || map.side() * map.side() != map.factors().size()) {
      throw node.get("factors").wrong("a list whose length is a square");
    }
    return map;
  }

  /** Reads the noise of the channel in that band's place, and keeps its solution. */
  private NoiseLevels channel(TreeNode node, String sigma, BandGroup.Band band) {
    Map<String, SubbandParameters> solution = SubbandTree.readAll(node.get("subbands"));
    if (!solution.isEmpty()) {
      solutions.put(band.index(), solution);
    }
    NoiseLevels white = NoiseLevels.white(node.get(sigma).magnitude());
    TreeNode cells = node.get("spectrum");
    return cells.isPresent()
        ? new Spectrum(cells.items(Spectrum.SIZE).stream().map(TreeNode::magnitude).toList())
        : white;
  }
}
