package org.stillwave.shrink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.stillwave.testing.PaperFigure;

class PaperFiguresTest {
  /** A figure this far above both references would suggest that the clean image has leaked in. */
  private static final double SUSPICIOUS = 1;

  @TestFactory
  Stream<DynamicTest> everyPublishedFigureIsReached() throws IOException {
    List<PaperFigure> rows = PaperFigure.all();
    double[] ours = rows.parallelStream().mapToDouble(PaperFigure::measure).toArray();
    assertThat(rows).isNotEmpty();
    return IntStream.range(0, rows.size())
        .mapToObj(i -> dynamicTest(rows.get(i).toString(), () -> check(rows.get(i), ours[i])));
  }

  private static void check(PaperFigure row, double psnr) {
    double best =
        Stream.of(row.published(), row.independent())
            .filter(Double::isFinite)
            .max(Double::compare)
            .orElseThrow();
    assertThat(psnr).as("%s", row).isBetween(row.floor(), best + SUSPICIOUS);
    if (row.options().startsWith("--method neighshrink-sure --transform dwt")) {
      assertThat(psnr).as("%s", row).isCloseTo(row.published(), within(0.1));
    }
  }
}
