package org.stillwave.wavelet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.stillwave.raster.Plane;
import org.stillwave.raster.Rect;
import org.stillwave.raster.Scratch;
import org.stillwave.testing.Planes;

class TransformTest {
  @Provide
  Arbitrary<Transform> transforms() {
    Arbitrary<String> wavelets =
        Arbitraries.of("haar", "db3", "sym4", "coif1", "bior2.4", "rbio3.3");
    return Arbitraries.oneOf(
        Combinators.combine(wavelets, Arbitraries.integers().between(1, 3))
            .as(Transform::decimated),
        Combinators.combine(wavelets, Arbitraries.integers().between(1, 2))
            .as(Transform::undecimated),
        Combinators.combine(
                Arbitraries.of(Transform.DUAL_TREE_FILTERS), Arbitraries.integers().between(1, 3))
            .as(Transform::dualTree));
  }

  @Provide
  Arbitrary<Rect> areas() {
    Arbitrary<Integer> corner = Arbitraries.integers().between(-9, 9);
    return Combinators.combine(
            corner,
            corner,
            Arbitraries.integers().between(1, 11),
            Arbitraries.integers().between(1, 4))
        .as((x, y, width, height) -> new Rect(x, y, x + width, y + height));
  }

  @Property(tries = 30, seed = "3")
  void coefficientsMatchTheNaiveTwin(
      @ForAll("transforms") Transform transform, @ForAll("areas") Rect area) {
    NaiveTransform twin = new NaiveTransform(transform, Planes.noise(1));
    try (Scratch scratch = Scratch.open()) {
      Decomposition fast = Planes.analyse(transform, Planes.noise(1), area, scratch);
      for (Subband subband : transform.subbands()) {
        for (int part = 0; part < subband.parts(); part++) {
          int index = part;
          Plane expected = Planes.of(area, (x, y) -> twin.coefficient(subband, index, x, y));
          assertThat(Planes.samples(fast.of(subband).parts().get(part), area))
              .containsExactly(Planes.samples(expected, area), within(5e-6));
        }
      }
    }
  }

  @Property(tries = 30, seed = "4")
  void detailsAndApproximationAddUpToTheImage(
      @ForAll("transforms") Transform transform, @ForAll("areas") Rect area) {
    assertReconstructs(transform, area);
  }

  static List<String> wavelets() {
    return Wavelets.names();
  }

  @ParameterizedTest
  @MethodSource("wavelets")
  void everyWaveletReconstructs(String name) {
    assertReconstructs(Transform.decimated(name, 1), new Rect(-1, 2, 4, 4));
  }

  private static void assertReconstructs(Transform transform, Rect area) {
    Planes.Formula image = Planes.noise(2);
    NaiveTransform twin = new NaiveTransform(transform, image);
    try (Scratch scratch = Scratch.open()) {
      Decomposition all = Planes.analyse(transform, image, transform.reaching(area), scratch);
      Plane details =
          transform
              .synthesise(
                  area,
                  (subband, rows, unused) -> (y, parts) -> all.of(subband).copyRow(y, rows, parts),
                  scratch)
              .toPlane(scratch);
      Plane sum = Planes.of(area, (x, y) -> details.get(x, y) + twin.approximation(x, y));
      assertThat(Planes.samples(sum, area))
          .containsExactly(Planes.samples(Planes.of(area, image), area), within(5e-6));
    }
  }

  @Test
  void everyWaveletAgreesWithPyWavelets() throws IOException {
    List<String> checked = new ArrayList<>();
    Planes.Formula image =
        (column, row) -> {
          int x = column & 63;
          int y = row & 63;
          return (x * x * 7 + y * 31 + x * y * y) % 97;
        };
    for (String line :
        Files.readAllLines(Path.of("src/test/resources/org/stillwave/wavelet/pywavelets.txt"))) {
      String[] fields = line.split(" ", -1);
      if (fields[0].equals("#")) {
        continue;
      }
      checked.add(fields[0]);
      Transform transform = Transform.decimated(fields[0], 1);
      try (Scratch scratch = Scratch.open()) {
        Decomposition all = Planes.analyse(transform, image, Rect.ofSize(32, 32), scratch);
        int field = 1;
        for (Subband subband : transform.subbands()) {
          Rect period = Rect.ofSize(32, 32);
          double sum =
              Arrays.stream(Planes.samples(all.of(subband).parts().get(0), period))
                  .map(Math::abs)
                  .sum();
          assertThat(sum * subband.gain(0))
              .as("%s %s", fields[0], subband)
              .isCloseTo(Double.parseDouble(fields[field++]), withinPercentage(0.001));
        }
      }
    }
    assertThat(checked).containsExactlyInAnyOrderElementsOf(Wavelets.names());
  }

  static Stream<Transform> notOrthonormal() {
    return Stream.of(
        Transform.decimated("bior3.1", 2), Transform.undecimated("rbio2.2", 2),
        Transform.dualTree("antonini", 2), Transform.dualTree("near_sym_b", 2));
  }

  @ParameterizedTest
  @MethodSource("notOrthonormal")
  void everyBasisFunctionIsScaledToUnitNoiseVariance(Transform transform) {
    Rect one = Rect.ofSize(1, 1);
    Rect support = transform.input(List.of(one, one));
    double[][] energies = new double[transform.subbands().size()][2];
    for (int i = 0; i < support.area(); i++) {
      int column = support.x0() + i % support.width();
      int row = support.y0() + i / support.width();
      try (Scratch scratch = Scratch.open()) {
        Decomposition response =
            Planes.analyse(transform, (x, y) -> x == column && y == row ? 1 : 0, one, scratch);
        for (int s = 0; s < energies.length; s++) {
          List<Plane> parts = response.of(transform.subbands().get(s)).parts();
          energies[s][0] += Math.pow(parts.get(0).get(0, 0), 2);
          energies[s][1] += Math.pow(parts.get(parts.size() - 1).get(0, 0), 2);
        }
      }
    }
    for (double[] parts : energies) {
      assertThat(parts).containsExactly(new double[] {1, 1}, within(1e-5));
    }
  }

  @Test
  void anOrthonormalBasisHasNoCoupling() {
    for (Subband subband : Transform.decimated("sym8", 3).subbands()) {
      assertThat(subband.coupling(7)).isCloseTo(1, within(1e-9));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void theDualTreeTellsRisingEdgesFromFallingOnesAtEveryLevel(int level) {
    Transform transform = Transform.dualTree("near_sym_b", 3);
    double high = 0.7 * Math.PI / (1 << (level - 1));
    Rect area = Rect.ofSize(16, 16);
    for (Direction direction : Direction.values()) {
      double across = direction.across() == 1 ? high : high / 3;
      double down = direction.down() == 1 ? high : high / 3;
      try (Scratch scratch = Scratch.open()) {
        // Rows count downwards, so these crests rise to the right.
        Decomposition wave =
            Planes.analyse(transform, (x, y) -> Math.cos(across * x + down * y), area, scratch);
        Subband rising = transform.subbands(level).get(2 * direction.index());
        Subband falling = transform.subbands(level).get(2 * direction.index() + 1);
        assertThat(rising.name()).endsWith("rising");
        assertThat(energy(wave.of(rising), area)).isGreaterThan(3 * energy(wave.of(falling), area));
      }
    }
  }

  private static double energy(Coefficients coefficients, Rect area) {
    return coefficients.parts().stream()
        .flatMapToDouble(part -> Arrays.stream(Planes.samples(part, area)))
        .map(value -> value * value)
        .sum();
  }
}
