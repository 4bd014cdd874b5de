package org.stillwave.denoise;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.stillwave.shrink.Settings;
import org.stillwave.shrink.Solution;
import org.stillwave.shrink.Values;

/** {@link Parameters} as parameter files and run records hold them. Bands count from 1 there. */
final class ParameterTree {
  private static final String NAME = "name";

  private ParameterTree() {}

  static Map<String, Object> write(Parameters parameters) {
    Map<String, Object> tree = new LinkedHashMap<>();
    if (!parameters.complete()) {
      tree.put("pending", Settings.spell(parameters.stage()));
    }
    tree.put("bands", parameters.bands().stream().map(ParameterTree::write).toList());
    return tree;
  }

  private static Map<String, Object> write(Parameters.Band band) {
    Map<String, Object> tree = new LinkedHashMap<>();
    tree.put("band", band.index() + 1);
    tree.put("sigma", band.sigma());
    tree.put("subbands", write(band.solution()));
    return tree;
  }

  private static List<Map<String, Object>> write(Solution solution) {
    List<Map<String, Object>> subbands = new ArrayList<>();
    solution
        .parts()
        .forEach(
            (name, values) -> {
              Map<String, Object> subband = new LinkedHashMap<>();
              subband.put(NAME, name);
              subband.putAll(values.numbers());
              subband.computeIfPresent(Values.WINDOW, (key, old) -> (int) values.get(key));
              subbands.add(subband);
            });
    return subbands;
  }

  static Parameters read(Map<String, ?> tree) {
    Node root = new Node("parameters", tree);
    Node pending = root.get("pending");
    return new Parameters(
        pending.isPresent() ? pending.constant(Parameters.Stage.class) : Parameters.Stage.COMPLETE,
        root.get("bands").items().stream().map(ParameterTree::readBand).toList());
  }

  private static Parameters.Band readBand(Node band) {
    return new Parameters.Band(
        band.get("band").ordinal() - 1,
        band.get("sigma").magnitude(),
        readSolution(band.get("subbands")));
  }

  private static Solution readSolution(Node subbands) {
    Map<String, Values> parts = new LinkedHashMap<>();
    for (Node subband : subbands.items()) {
      Map<String, Double> numbers = new LinkedHashMap<>();
      for (String key : subband.keys()) {
        Node value = subband.get(key);
        switch (key) {
          case NAME -> {}
          case Values.WINDOW -> numbers.put(key, (double) value.ordinal());
          case Values.THRESHOLD, Values.SIGMA -> numbers.put(key, value.magnitude());
          default -> numbers.put(key, value.number());
        }
      }
      parts.put(subband.get(NAME).text(), new Values(numbers));
    }
    return new Solution(parts);
  }
}
