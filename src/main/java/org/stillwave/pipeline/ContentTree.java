package org.stillwave.pipeline;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.stillwave.content.Content;

/** An image's {@link Content} as parameter files hold it. Bands count from 1 there. */
final class ContentTree {
  private ContentTree() {}

  static Map<String, Object> write(Content content) {
    List<Object> fills = new ArrayList<>();
    content
        .fills()
        .forEach(
            (band, value) -> fills.add(new TreeMap<>(Map.of("band", band + 1, "value", value))));
    Map<String, Object> tree = new LinkedHashMap<>();
    tree.put("class-bands", content.classBands().stream().map(band -> band + 1).toList());
    tree.put("fill", fills);
    tree.put("mosaic", content.mosaic());
    if (content.period() > Content.BAYER) {
      tree.put("period", content.period());
    }
    return tree;
  }

  static Content read(TreeNode content) {
    Map<Integer, Double> fills = new LinkedHashMap<>();
    for (TreeNode fill : content.get("fill").items()) {
      fills.put(fill.get("band").ordinal() - 1, fill.get("value").number());
    }
    return new Content(
        content.get("class-bands").items().stream().map(band -> band.ordinal() - 1).toList(),
        fills,
        content.get("mosaic").flag() ? period(content.get("period")) : Content.NO_MOSAIC);
  }

  private static int period(TreeNode period) {
    if (!period.isPresent()) {
      return Content.BAYER;
    }
    if (!Content.MOSAIC_PERIODS.contains(period.ordinal())) {
      throw period.wrong("one of " + Content.MOSAIC_PERIODS);
    }
    return period.ordinal();
  }
}
