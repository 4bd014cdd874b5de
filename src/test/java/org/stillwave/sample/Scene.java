package org.stillwave.sample;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.stillwave.raster.Raster;
import org.stillwave.raster.Rect;
import org.stillwave.raster.SampleType;

/** Farmland from above, in red, green and blue. */
final class Scene {
  private static final int WIDTH = 448;
  private static final int HEIGHT = 320;
  private static final double[][] CROPS = {
    {900, 1600, 700},
    {1250, 1900, 850},
    {2700, 2450, 1400},
    {2000, 1550, 1150},
    {1600, 2050, 950},
    {3000, 2700, 1900},
    {750, 1300, 700}
  };
  private static final double[] HEDGE = {600, 950, 560};
  private static final double[] WOOD = {620, 1020, 580};
  private static final double[] MEADOW = {1150, 1750, 850};
  private static final double[] WATER = {600, 1000, 1350};
  private static final double[] ROAD = {2900, 2850, 2750};
  private static final double[][] ROOFS = {
    {3100, 1600, 1200}, {3700, 3650, 3500}, {1500, 1500, 1650}
  };

  /** A rectangle on the turned grid that fields and houses follow. */
  private record Plot(double u0, double v0, double u1, double v1, int kind, double tone) {
    double depth(double u, double v) {
      return Math.min(Math.min(u - u0, u1 - u), Math.min(v - v0, v1 - v));
    }
  }

  private final Random random;
  private final Texture texture;
  private final List<Plot> fields = new ArrayList<>();
  private final List<Plot> houses = new ArrayList<>();
  private final double[] colour = new double[3];

  Scene(Random random) {
    this.random = random;
    texture = new Texture(random);
    divide(-20, -160, 560, 340);
    for (int i = 0; i < 44; i++) {
      double along = -62 + 12.5 * (i % 11) + 3 * random.nextDouble();
      double aside = (i / 11 % 2 == 0 ? -12 : 5) + 2 * random.nextDouble();
      double u = 330 + (i < 22 ? along : aside);
      double v = -20 + (i < 22 ? aside : along);
      if (Math.abs(along + 3) > 9 && random.nextInt(5) > 0) {
        houses.add(
            new Plot(
                u,
                v,
                u + 5 + random.nextInt(3),
                v + 4 + random.nextInt(3),
                random.nextInt(ROOFS.length),
                1));
      }
    }
  }

  private void divide(double u0, double v0, double u1, double v1) {
    double share = 0.35 + 0.3 * random.nextDouble();
    if ((u1 - u0) * (v1 - v0) < 1200 + 3000 * random.nextDouble()) {
      fields.add(
          new Plot(u0, v0, u1, v1, random.nextInt(CROPS.length), 0.9 + 0.2 * random.nextDouble()));
    } else if (u1 - u0 > v1 - v0) {
      divide(u0, v0, Texture.mix(u0, u1, share), v1);
      divide(Texture.mix(u0, u1, share), v0, u1, v1);
    } else {
      divide(u0, v0, u1, Texture.mix(v0, v1, share));
      divide(u0, Texture.mix(v0, v1, share), u1, v1);
    }
  }

  Raster draw() {
    Raster scene = new Raster(Rect.ofSize(WIDTH, HEIGHT), SampleType.UINT16, 3, false);
    for (int y = 0; y < HEIGHT; y++) {
      for (int x = 0; x < WIDTH; x++) {
        double u = 0.96 * x + 0.28 * y + 7 * texture.at(x / 170.0, y / 170.0 + 20);
        double v = 0.96 * y - 0.28 * x + 7 * texture.at(x / 170.0 + 30, y / 170.0);
        paintFields(u, v);
        paintWoodsAndRiver(x, y);
        paintVillage(u, v);
        for (int band = 0; band < 3; band++) {
          // Twelve bits at the top of sixteen, so that an ordinary viewer does not show black.
          scene.set(band, x, y, 16 * Math.rint(colour[band]));
        }
      }
    }
    return scene;
  }

  private void paint(double[] paint, double tone, double cover) {
    Arrays.setAll(colour, band -> Texture.mix(colour[band], paint[band] * tone, cover));
  }

  private void paintFields(double u, double v) {
    Plot field = fields.stream().filter(plot -> plot.depth(u, v) >= 0).findFirst().orElseThrow();
    double across = field.u1 - field.u0 > field.v1 - field.v0 ? v : u;
    double furrows = field.kind % 2 == 1 ? 0.05 * StrictMath.sin(across * (0.2 + field.tone)) : 0;
    paint(CROPS[field.kind], field.tone + furrows + 0.12 * texture.rough(u / 30, v / 30), 1);
    paint(HEDGE, 1, 0.8 * Texture.cover(0.7 + 0.6 * texture.at(u / 3, v / 3) - field.depth(u, v)));
  }

  private void paintWoodsAndRiver(int x, int y) {
    double woods = 60 * (texture.rough(x / 85.0 + 3, y / 85.0 + 40) - 0.36);
    double course =
        190 + 0.12 * x + 38 * StrictMath.sin(x / 47.0) + 13 * StrictMath.sin(x / 21.0 + 1);
    double slope =
        0.12 + 38 / 47.0 * StrictMath.cos(x / 47.0) + 13 / 21.0 * StrictMath.cos(x / 21.0 + 1);
    double fromRiver = Math.abs(y - course) / Math.sqrt(1 + slope * slope);
    double crowns = 1 + 0.35 * texture.rough(x / 4.0, y / 4.0);
    paint(
        MEADOW,
        1 + 0.15 * texture.rough(x / 14.0, y / 14.0),
        Texture.cover(17 + 7 * texture.at(x / 25.0, y / 25.0) - fromRiver));
    paint(
        WOOD,
        crowns,
        Texture.cover(Math.max(woods, 8 + 5 * texture.rough(x / 9.0, y / 9.0) - fromRiver)));
    paint(WATER, 1.1 - fromRiver / 40, Texture.cover(5.5 + texture.at(x / 30.0, 7) - fromRiver));
  }

  private void paintVillage(double u, double v) {
    double fromRoad =
        Math.min(
            Math.min(Math.abs(u - 330), Math.abs(v + 20)),
            v > -20 ? Math.abs(u - 110 - 0.2 * v) + 0.5 : 9);
    paint(ROAD, 1, Texture.cover(1.4 - fromRoad));
    for (Plot house : houses) {
      paint(HEDGE, 0.8, 0.8 * Texture.cover(house.depth(u - 1.2, v - 1.2)));
      paint(ROOFS[house.kind], 1, Texture.cover(house.depth(u, v)));
    }
  }
}
