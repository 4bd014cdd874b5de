package org.stillwave.format.tiff;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.stillwave.format.Field;
import org.stillwave.format.Tag;
import org.stillwave.format.codec.LittleEndian;
import org.stillwave.format.ifd.TiffDirectory;

/**
 * What ImageJ adds to a TIFF: the layout of a hyperstack, and labels, ranges, colours and regions.
 */
final class ImageJ {

  /** The bytes of a number in each kind of entry that follows the file's byte order. */
  private static final Map<String, Integer> SIZES =
      Map.of("info", 2, "labl", 2, "prop", 2, "rang", 8);

  private ImageJ() {}

  /** Copies its two tags in little-endian order, unless they do not fit each other. */
  static void copyTags(TiffDirectory directory, Map<Integer, Field> into) throws IOException {
    Field counts = directory.field(Tag.IMAGEJ_BYTE_COUNTS).orElse(Field.shorts());
    byte[] content = directory.field(Tag.IMAGEJ_CONTENT).map(Field::bytes).orElse(new byte[0]);
    if (counts.count() == 0
        || counts.integer(0) % 8 != 4
        || DoubleStream.of(counts.numbers()).sum() != content.length) {
      return;
    }
    int header = (int) counts.integer(0);
    if (content[0] == 'I' && content[1] == 'J') {
      ByteBuffer kinds = ByteBuffer.wrap(content);
      for (int kind = 4, entry = 1, at = header; kind < header; kind += 8) {
        int size = SIZES.getOrDefault(new String(content, kind, 4, US_ASCII), 1);
        for (int left = kinds.getInt(kind + 4); left > 0 && entry < counts.count(); left--) {
          int length = (int) counts.integer(entry++);
          LittleEndian.swap(content, at, length - length % size, size);
          at += length;
        }
      }
      LittleEndian.swap(content, 0, header, 4);
    }
    into.put(Tag.IMAGEJ_BYTE_COUNTS, counts);
    into.put(Tag.IMAGEJ_CONTENT, new Field(Field.BYTE, content));
  }

  /** A number in its description, such as that of the images, or 1 if there is none. */
  static int count(String description, String name) {
    Matcher found =
        Pattern.compile("(?s)ImageJ=.*?\\n" + name + "=(\\d{1,9})").matcher(description);
    return found.lookingAt() ? Math.max(1, Integer.parseInt(found.group(1))) : 1;
  }

  /** The channel of each of that many pages; none if the description is not ImageJ's. */
  static List<Integer> channels(String description, int pages) {
    int channels = count(description, "channels");
    return description.startsWith("ImageJ=")
        ? IntStream.range(0, pages).mapToObj(page -> page % channels).toList()
        : List.of();
  }

  /** The series of each page: channels change fastest, then slices, then frames. */
  static IntUnaryOperator series(String description) {
    int channels = count(description, "channels");
    long volume = (long) channels * count(description, "slices");
    return page -> page % channels + (volume > channels ? (int) (page - page % volume) : 0);
  }
}
