package org.stillwave.stats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;

class StatisticsTest {
  private static final int COUNT = 6000;

  @Property(tries = 20, seed = "5")
  void anyCutAndOrderMergesToTheSameBytes(@ForAll long seed) {
    Random random = new Random(seed);
    float[] values = wideRanging(random);
    List<Statistics> parts = new ArrayList<>();
    for (int from = 0; from < COUNT; ) {
      int to = Math.min(COUNT, from + random.nextInt(900));
      parts.add(Statistics.fromBytes(gather(values, from, to).toBytes()));
      from = to;
    }
    Collections.shuffle(parts, random);
    assertThat(parts.stream().reduce(Statistics.empty(), Statistics::merge).toBytes())
        .isEqualTo(gather(values, 0, COUNT).toBytes());
  }

  @Property(tries = 20, seed = "6")
  void aQuantileIsWithinOneBinOfTheSortedValue(
      @ForAll long seed, @ForAll @DoubleRange(min = 0.01, max = 0.99) double fraction) {
    float[] values = wideRanging(new Random(seed));
    for (int i = 0; i < COUNT; i++) {
      values[i] = Math.abs(values[i]);
    }
    double quantile =
        gather(values, 0, COUNT).within("band").histogram("values").quantile(fraction);
    Arrays.sort(values);
    int rank = (int) Math.round(fraction * COUNT);
    assertThat(quantile).isBetween(values[rank - 1] / 1.016, values[rank] * 1.016);
  }

  @Test
  void aSumOfBothSignsLosesNothingToFloatRounding() {
    float[] values = wideRanging(new Random(7));
    BigDecimal exact =
        IntStream.range(0, COUNT)
            .mapToObj(i -> new BigDecimal(values[i]))
            .reduce(BigDecimal.ZERO, BigDecimal::add);
    assertThat(gather(values, 0, COUNT).within("band").histogram("values").sum())
        .isCloseTo(exact.doubleValue(), withinPercentage(1e-10));
  }

  @Test
  void tenTrillionSamplesFitAndMoreFailLoudly() {
    Statistics.Builder builder = new Statistics.Builder();
    builder.tally("worst").add(new float[] {Math.nextDown(1f)}, 0, 1);
    Statistics many = doubled(builder.build(), 44);
    assertThat(many.histogram("worst").total()).isGreaterThan(10_000_000_000_000L);
    assertThat(many.histogram("worst").mean(0)).isEqualTo(Math.nextDown(1f));
    assertThatThrownBy(() -> doubled(many, 4)).isInstanceOf(ArithmeticException.class);
  }

  @Test
  void oneTallyCountsPastTheWidthOfItsPackedCounters() {
    float[] row = new float[1 << 16];
    Arrays.fill(row, Math.nextDown(2f));
    Statistics.Builder builder = new Statistics.Builder();
    for (int i = 0; i < 300; i++) {
      builder.tally("same").add(row, 0, row.length);
    }
    Histogram same = builder.build().histogram("same");
    assertThat(same.total()).isEqualTo(300L << 16);
    assertThat(same.mean(0)).isEqualTo(row[0]);
  }

  @Test
  void recordsAreBounded() {
    assertThat(gather(wideRanging(new Random(8)), 0, COUNT).within("band").records("pairs"))
        .hasSize(Statistics.MOST_RECORDS);
  }

  private static Statistics doubled(Statistics statistics, int times) {
    return times == 0 ? statistics : doubled(statistics.merge(statistics), times - 1);
  }

  private static Statistics gather(float[] values, int from, int to) {
    Statistics.Builder builder = new Statistics.Builder();
    builder.within("band").tally("values").add(values, from, to);
    builder
        .within("band")
        .addRecords(
            "pairs",
            IntStream.range(from, to)
                .mapToObj(i -> new float[] {values[i], (float) (i % 2)})
                .toList());
    return builder.build();
  }

  private static float[] wideRanging(Random random) {
    float[] values = new float[COUNT];
    for (int i = 0; i < COUNT; i++) {
      values[i] = (float) (random.nextGaussian() * Math.exp(4 * random.nextGaussian()));
    }
    return values;
  }
}
