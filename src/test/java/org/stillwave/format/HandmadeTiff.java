package org.stillwave.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Builds a little-endian TIFF from any tags, sound or not, without the code under test. */
final class HandmadeTiff {
  /** Where the first page's data starts. */
  static final int DATA = 8;

  private final SortedMap<Integer, int[]> numbers = new TreeMap<>();
  private final byte[] data;
  private byte[] description = new byte[0];

  /** An uncompressed 8-bit grey image whose one strip is that data. */
  HandmadeTiff(int width, int height, byte[] data) {
    this.data = data;
    with(256, width)
        .with(257, height)
        .with(258, 8)
        .with(262, 1)
        .with(273, DATA)
        .with(279, data.length);
  }

  /** Sets a tag of 32-bit numbers; no values remove it. */
  HandmadeTiff with(int tag, int... values) {
    numbers.compute(tag, (key, old) -> values.length == 0 ? null : values);
    return this;
  }

  HandmadeTiff describedAs(String text) {
    description = (text + "\0").getBytes(UTF_8);
    return with(270, 0);
  }

  byte[] bytes() {
    return repeated(1, 0);
  }

  /** That many pages of the same data, with a gap after each directory. */
  byte[] repeated(int pages, int gap) {
    int tableBytes = 6 + 12 * numbers.size();
    int valueBytes =
        numbers.values().stream().mapToInt(values -> 4 * values.length).sum() + description.length;
    int first = DATA + data.length + valueBytes;
    ByteBuffer out =
        ByteBuffer.allocate(first + pages * (tableBytes + gap)).order(ByteOrder.LITTLE_ENDIAN);
    out.putInt(0x2a4949).putInt(first).put(data);
    ByteBuffer table =
        ByteBuffer.allocate(tableBytes)
            .order(ByteOrder.LITTLE_ENDIAN)
            .putShort((short) numbers.size());
    numbers.forEach(
        (tag, values) -> {
          table.putShort(tag.shortValue());
          if (tag == 270) {
            table.putShort((short) 2).putInt(description.length).putInt(out.position());
            out.put(description);
          } else {
            table
                .putShort((short) 4)
                .putInt(values.length)
                .putInt(values.length == 1 ? values[0] : out.position());
            IntStream.of(values).forEach(out::putInt);
          }
        });
    for (int page = 0, at = first; page < pages; page++, at += tableBytes + gap) {
      out.put(
          at, table.putInt(tableBytes - 4, page + 1 < pages ? at + tableBytes + gap : 0).array());
    }
    return out.array();
  }
}
