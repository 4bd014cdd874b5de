package org.stillwave.raster;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import org.junit.jupiter.api.Test;

class RasterLenderTest {
  private static final Rect LARGE = new Rect(0, 0, 1500, 1000);
  private static final Rect SMALLER = new Rect(7, 9, 1207, 1009);

  private static byte[] borrow(RasterLender lender, Rect bounds) {
    return lender.raster(bounds, SampleType.UINT8, 1, false).bytes(0);
  }

  @Test
  void memoryIsLentAgainAsZerosOnlyOnceItsLenderIsClosed() {
    byte[] first;
    try (RasterLender lender = new RasterLender()) {
      first = borrow(lender, LARGE);
      Arrays.fill(first, (byte) 1);
      try (RasterLender other = new RasterLender()) {
        assertThat(borrow(lender, LARGE) == first || borrow(other, LARGE) == first).isFalse();
      }
    }
    boolean reused = false;
    try (RasterLender lender = new RasterLender()) {
      for (int i = 0; i < 3; i++) {
        byte[] again = borrow(lender, SMALLER);
        reused |= again == first;
        int length = (int) SMALLER.area();
        assertThat(Arrays.mismatch(again, 0, length, new byte[length], 0, length)).isEqualTo(-1);
      }
    }
    assertThat(reused).isTrue();
  }
}
