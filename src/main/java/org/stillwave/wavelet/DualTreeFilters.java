package org.stillwave.wavelet;

import java.util.List;

/** Kingsbury's filters for the dual tree: one bank for each of the two trees. */
final class DualTreeFilters {
  static final String NEAR_SYMMETRIC = "near_sym_b";
  static final String ANTONINI = "antonini";

  /** Kingsbury's near-symmetric (13, 19) pair, from the centre tap outwards. */
  private static final double[] NEAR_SYMMETRIC_13 = {
    0.55546875, 0.296875, -0.0482421875, -0.046875, 0.022265625, 0, -0.0017578125
  };

  private static final double[] NEAR_SYMMETRIC_19 = {
    0.5594308035714286,
    0.29975760323660716,
    -0.05168805803571428,
    -0.05564313616071428,
    0.023856026785714284,
    0.007156808035714285,
    -0.0018833705357142855,
    -0.0013419015066964285,
    0,
    7.062639508928571e-05
  };

  /** Kingsbury's quarter-shift filter with six taps that are not zero. */
  private static final double[] Q_SHIFT_06 = {
    0.03516383657149474,
    0,
    -0.08832942445107285,
    0.23389032060723564,
    0.7602723690661257,
    0.5875182977235605,
    0,
    -0.11430183714424873
  };

  private DualTreeFilters() {}

  /** One odd-length bank, on the even samples for one tree and on the odd ones for the other. */
  static List<FilterBank> firstLevel(String name) {
    FilterBank bank =
        switch (name) {
          case NEAR_SYMMETRIC ->
              FilterBank.of(symmetric(NEAR_SYMMETRIC_13), symmetric(NEAR_SYMMETRIC_19));
          case ANTONINI -> centredOnZero(Wavelets.bank("bior4.4"));
          default -> throw new IllegalArgumentException("no dual-tree filter is called " + name);
        };
    return List.of(bank, bank.shifted(1, -1));
  }

  /** A filter and its reverse, centred a quarter and three quarters of a sample on. */
  static List<FilterBank> laterLevels() {
    double[] reversed = new double[Q_SHIFT_06.length];
    for (int i = 0; i < reversed.length; i++) {
      reversed[i] = Q_SHIFT_06[reversed.length - 1 - i];
    }
    Filter early = new Filter(Q_SHIFT_06, -4);
    Filter late = new Filter(reversed, -2);
    return List.of(FilterBank.of(early, early), FilterBank.of(late, late));
  }

  private static FilterBank centredOnZero(FilterBank bank) {
    int shift = -(int) Math.round(bank.low().centre());
    return FilterBank.of(bank.low().shifted(shift), bank.lowSynthesis().shifted(shift));
  }

  private static Filter symmetric(double[] half) {
    int radius = half.length - 1;
    double[] taps = new double[2 * radius + 1];
    for (int i = 0; i < taps.length; i++) {
      taps[i] = half[Math.abs(i - radius)] * Math.sqrt(2);
    }
    return new Filter(taps, -radius);
  }
}
