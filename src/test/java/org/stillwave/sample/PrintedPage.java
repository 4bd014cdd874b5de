package org.stillwave.sample;

import java.util.List;
import java.util.Random;
import org.stillwave.raster.Raster;
import org.stillwave.raster.Rect;
import org.stillwave.raster.SampleType;

/**
 * A typed sheet as a scanner sees it: slightly askew, with uneven ink and a shadow at the spine.
 */
final class PrintedPage {
  private static final int WIDTH = 560;
  private static final int HEIGHT = 520;
  private static final List<String> LINES =
      List.of(
          "the river rose in the night and by morning the",
          "lower meadows lay under a hand of still water.",
          "we walked the bank as far as the mill, reading",
          "each gauge in turn, and found the old marks a",
          "full foot above the flood. no harm was done to",
          "the bridge or to the road.",
          "",
          "the barley on the high fields stands well, and",
          "should be ready six days before the wheat. the",
          "figure below gives the level at the weir, hour",
          "by hour, from dusk until the next evening.");

  private final Texture texture;
  private final double[] ink = new double[WIDTH * HEIGHT];

  PrintedPage(Random random) {
    texture = new Texture(random);
  }

  Raster draw() {
    type("notes from the valley", 112, 62, 2.7, 1.3);
    stroke(52, 80, 512, 80, 0.6);
    for (int line = 0; line < LINES.size(); line++) {
      type(LINES.get(line), 52, 114 + 22 * line, 1.68, 0.75);
    }
    drawFigure();
    Raster page = new Raster(Rect.ofSize(WIDTH, HEIGHT), SampleType.UINT8, 1, false);
    for (int y = 0; y < HEIGHT; y++) {
      for (int x = 0; x < WIDTH; x++) {
        double paper =
            208 + 7 * texture.rough(x / 110.0, y / 110.0) - 55 * StrictMath.exp(-x / 22.0);
        double strength = 0.92 + 0.08 * texture.at(x / 5.0, y / 5.0);
        page.set(0, x, y, Math.rint(Texture.mix(paper, 45, strength * ink[y * WIDTH + x])));
      }
    }
    return page;
  }

  private void drawFigure() {
    stroke(90, 360, 90, 475, 0.7);
    stroke(90, 475, 480, 475, 0.7);
    for (int x = 90; x < 480; x += 5) {
      stroke(x, level(x), x + 5, level(x + 5), 0.9);
      stroke(x, 475, x, x % 30 == 0 ? 481 : 475, 0.6);
    }
    type("dusk", 74, 498, 1.4, 0.65);
    type("dawn", 254, 498, 1.4, 0.65);
    type("dusk", 460, 498, 1.4, 0.65);
  }

  private double level(int x) {
    double t = (x - 90) / 85.0;
    return 462 - 165 * t * t * StrictMath.exp(-t) + 4 * texture.at(x / 16.0, 3);
  }

  private void type(String text, double left, double baseline, double unit, double weight) {
    for (int i = 0; i < text.length(); i++) {
      double x = left + 6 * unit * i;
      double y = baseline + 0.4 * texture.at(x, baseline); // A typewriter's letters do not line up.
      for (StrokeFont.Stroke line : StrokeFont.strokes(text.charAt(i))) {
        stroke(
            x + unit * line.x0(),
            y - unit * line.y0(),
            x + unit * line.x1(),
            y - unit * line.y1(),
            weight);
      }
    }
  }

  /** Inks a line with round ends, on the sheet as it lies askew. */
  private void stroke(double x0, double y0, double x1, double y1, double radius) {
    double dx = x1 - x0;
    double dy = y1 - y0;
    for (int y = (int) Math.min(y0, y1) - 7; y <= Math.max(y0, y1) + 7; y++) {
      for (int x = (int) Math.min(x0, x1) - 7; x <= Math.max(x0, x1) + 7; x++) {
        double u = x + 0.012 * (y - HEIGHT / 2.0) - x0;
        double v = y - 0.012 * (x - WIDTH / 2.0) - y0;
        double along = Math.max(0, Math.min(1, (u * dx + v * dy) / (dx * dx + dy * dy + 1e-9)));
        double distance = StrictMath.hypot(u - along * dx, v - along * dy);
        ink[y * WIDTH + x] = Math.max(ink[y * WIDTH + x], Texture.cover(radius - distance));
      }
    }
  }
}
