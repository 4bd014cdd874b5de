package org.stillwave.format;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Map;
import java.util.SortedMap;
import java.util.function.IntUnaryOperator;

/** Lays out a little-endian TIFF directory: its table, then its values that do not fit in it. */
final class DirectoryWriter {
  private final boolean big;

  DirectoryWriter(boolean big) {
    this.big = big;
  }

  private int offsetSize() {
    return big ? 8 : 4;
  }

  /** The file's first bytes, which point to its first directory. */
  byte[] signature(long first) {
    ByteBuffer out = ByteBuffer.allocate(2 * offsetSize()).order(ByteOrder.LITTLE_ENDIAN);
    out.put((byte) 'I').put((byte) 'I').putShort((short) (big ? 43 : 42));
    if (big) {
      out.putInt(8);
    }
    putOffset(out, first);
    return out.array();
  }

  /** File offsets as a field. */
  Field offsets(long... values) {
    return Field.integers(big ? Field.LONG8 : Field.LONG, values);
  }

  long tableSize(Map<Integer, Field> fields) {
    return (big ? 8 : 2) + fields.size() * (4L + 2L * offsetSize()) + offsetSize();
  }

  /** The room that a value takes outside the table. Values start on even offsets. */
  long valueSize(Field field) {
    int length = field.bytes().length;
    return length <= offsetSize() ? 0 : length + length % 2L;
  }

  /** Writes a table at the buffer's position, and each long value where {@code place} says. */
  void write(ByteBuffer out, SortedMap<Integer, Field> fields, long next, IntUnaryOperator place) {
    if (big) {
      out.putLong(fields.size());
    } else {
      out.putShort((short) fields.size());
    }
    fields.forEach(
        (tag, field) -> {
          out.putShort(tag.shortValue()).putShort((short) field.type());
          putOffset(out, field.count());
          if (valueSize(field) == 0) {
            out.put(Arrays.copyOf(field.bytes(), offsetSize()));
          } else {
            int at = place.applyAsInt(tag);
            out.put(at, field.bytes());
            putOffset(out, at);
          }
        });
    putOffset(out, next);
  }

  private void putOffset(ByteBuffer out, long value) {
    if (big) {
      out.putLong(value);
    } else {
      out.putInt((int) value);
    }
  }
}
