package org.stillwave.raster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExtensionTest {
  @ParameterizedTest
  @CsvSource({
    "SYMMETRIC, bccba abc cbaab",
    "REFLECT,   babcb abc babcb",
    "PERIODIC,  bcabc abc abcab",
    "CONSTANT,  aaaaa abc ccccc",
    "ZERO,      00000 abc 00000"
  })
  void eachRuleContinuesAnImageAsNumpyPadDoes(Boundary rule, String expected) {
    StringBuilder line = new StringBuilder();
    IntStream.range(-5, 8).forEach(i -> line.append("0abc".charAt(rule.source(i, 3) + 1)));
    assertThat(line.toString()).isEqualTo(expected.replace(" ", ""));
  }

  @Property(tries = 300, seed = "1")
  void anyRectangleHoldsTheSamplesThatTheRuleNames(
      @ForAll Boundary rule,
      @ForAll boolean whole,
      @ForAll @IntRange(min = 1, max = 40) int width,
      @ForAll @IntRange(min = 1, max = 40) int height,
      @ForAll @IntRange(max = 39) int at,
      @ForAll @IntRange(max = 60) int halo)
      throws IOException {
    Rect needed = new Rect(at % width, at % height, at % width + 1, at % height + 1).grow(halo);
    try (Scratch scratch = Scratch.open()) {
      RowSource opened =
          new Extension(rule, width, height).open(needed, ExtensionTest::numbered, -1, scratch);
      RowSource rows = whole ? opened.toPlane(scratch) : opened;
      List<Float> actual = new ArrayList<>();
      List<Float> expected = new ArrayList<>();
      for (int y = needed.y0(); y < needed.y1(); y++) {
        for (int x = needed.x0(); x < needed.x1(); x++) {
          int column = rule.source(x, width);
          int row = rule.source(y, height);
          actual.add(rows.row(y)[x - rows.bounds().x0()]);
          expected.add(column < 0 || row < 0 ? -1f : 100f * row + column);
        }
      }
      assertThat(actual).isEqualTo(expected);
    }
  }

  @Test
  void aPeriodicCornerReadsTheFarEdgesAndNotWhatLiesBetween() throws IOException {
    List<Rect> opened = new ArrayList<>();
    try (Scratch scratch = Scratch.open()) {
      Extension.Loader loader =
          area -> {
            opened.add(area);
            return numbered(area);
          };
      new Extension(Boundary.PERIODIC, 100_000, 100_000)
          .open(Rect.ofSize(10, 10).grow(5), loader, 0, scratch);
    }
    assertThat(opened.stream().mapToLong(Rect::area).sum()).isEqualTo(20 * 20);
  }

  private static Extension.RowReader numbered(Rect area) {
    return (y, into, at) -> {
      for (int x = area.x0(); x < area.x1(); x++) {
        into[at + x - area.x0()] = 100f * y + x;
      }
    };
  }
}
