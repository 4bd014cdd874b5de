package org.stillwave.wavelet;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * Works out a level's subbands, with exact noise gains, from its filters as the image sees them.
 */
final class Subbands {
  private static final double HALF_ROOT = Math.sqrt(0.5);
  private static final int LAGS = 2 * Subband.MAX_LAG + 1;

  private final int level;
  private final int shift;
  private final int banks;
  private final Filter[][] responses;
  private final Passband[] passbands;

  /** By channel, first bank, second bank and lag. */
  private final double[][][][] covariances;

  /**
   * Prepares a level.
   *
   * @param responses by channel and bank, the whole chain of filters from the image to this level
   */
  Subbands(int level, int shift, Filter[][] responses) {
    this.level = level;
    this.shift = shift;
    this.responses = responses;
    banks = responses[0].length;
    passbands = new Passband[] {new Passband(responses[0][0]), new Passband(responses[1][0])};
    covariances = new double[2][banks][banks][LAGS];
    for (int channel = 0; channel < 2; channel++) {
      for (int pair = 0; pair < banks * banks; pair++) {
        Filter first = responses[channel][pair / banks];
        Filter second = responses[channel][pair % banks];
        for (int lag = 0; lag < LAGS; lag++) {
          covariances[channel][pair / banks][pair % banks][lag] =
              first.covariance(second, (lag - Subband.MAX_LAG) << shift);
        }
      }
    }
  }

  List<Subband> list() {
    List<Subband> subbands = new ArrayList<>();
    for (Direction direction : Direction.values()) {
      String name = level + "-" + direction.name().toLowerCase(Locale.ROOT);
      if (banks == 1) {
        subbands.add(subband(name, subbands.size(), direction, new double[][] {{1}}));
      } else {
        // (a + i x b) across times (a +- i y b) down, for the wavelets a and b of the two trees.
        double x = quadrature(direction.across()) * HALF_ROOT;
        double y = quadrature(direction.down()) * HALF_ROOT;
        double both = x * y / HALF_ROOT;
        double[][] rising = {{HALF_ROOT, 0, 0, -both}, {0, x, y, 0}};
        double[][] falling = {{HALF_ROOT, 0, 0, both}, {0, x, -y, 0}};
        subbands.add(subband(name + "-rising", subbands.size(), direction, rising));
        subbands.add(subband(name + "-falling", subbands.size(), direction, falling));
      }
    }
    return List.copyOf(subbands);
  }

  /** Whether the second tree leads or lags in phase; with it, orientations agree across levels. */
  private double quadrature(int channel) {
    Filter first = responses[channel][0];
    Filter second = responses[channel][1];
    return Math.signum(first.covariance(second, -1) - first.covariance(second, 1));
  }

  private Subband subband(String name, int orientation, Direction direction, double[][] mix) {
    int parts = mix.length;
    double[] gains = new double[parts];
    for (int part = 0; part < parts; part++) {
      gains[part] = Math.sqrt(covariance(direction, mix[part], mix[part], 0, 0));
    }
    double[] coupling = new double[Subband.MAX_LAG + 1];
    for (int dy = -Subband.MAX_LAG; dy <= Subband.MAX_LAG; dy++) {
      for (int dx = -Subband.MAX_LAG; dx <= Subband.MAX_LAG; dx++) {
        for (int pair = 0; pair < parts * parts; pair++) {
          int u = pair / parts;
          int v = pair % parts;
          double rho = covariance(direction, mix[u], mix[v], dx, dy) / (gains[u] * gains[v]);
          for (int r = Math.max(Math.abs(dx), Math.abs(dy)); r <= Subband.MAX_LAG; r++) {
            coupling[r] += rho * rho / parts;
          }
        }
      }
    }
    return new Subband(name, level, orientation, direction, shift, mix, gains, coupling, passbands);
  }

  private double covariance(Direction direction, double[] first, double[] second, int dx, int dy) {
    double sum = 0;
    for (int s = 0; s < first.length; s++) {
      for (int t = 0; t < second.length; t++) {
        sum +=
            first[s]
                * second[t]
                * covariances[direction.across()][s % banks][t % banks][dx + Subband.MAX_LAG]
                * covariances[direction.down()][s / banks][t / banks][dy + Subband.MAX_LAG];
      }
    }
    return sum;
  }
}
