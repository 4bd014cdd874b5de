package org.stillwave.format;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Builds all of a TIFF that comes before its blocks, from their sizes alone. The order of the
 * blocks is in {@link TiffPlan}. Directories come first and block indices last, so that one short
 * read opens the file.
 */
public final class TiffHeader {
  private static final long CLASSIC_LIMIT = 0xffff_ffffL;

  /** One page of the file. */
  public static final class PageBlocks {
    private final TiffPlan plan;
    private final Metadata metadata;
    private final int[] imageSizes;
    private final int[] maskSizes;

    /**
     * Takes each block's {@link EncodedBlock#imageSize} and {@link EncodedBlock#maskSize}, in file
     * order. The mask sizes may be empty if the image has no mask.
     */
    public PageBlocks(TiffPlan plan, Metadata metadata, int[] imageSizes, int[] maskSizes) {
      int count = plan.blockCount();
      if (imageSizes.length != count || (plan.traits().masked() && maskSizes.length != count)) {
        throw new IllegalArgumentException("expected the sizes of " + count + " blocks");
      }
      this.plan = plan;
      this.metadata = metadata;
      this.imageSizes = imageSizes;
      this.maskSizes = maskSizes;
    }
  }

  /** A directory, with its blocks' offsets from the end of the header. */
  private static final class Directory {
    final SortedMap<Integer, Field> fields;
    final long[] blockOffsets;
    final Map<Integer, Directory> children = new TreeMap<>();
    final Map<Integer, Integer> valuePositions = new HashMap<>();
    int position;

    Directory(SortedMap<Integer, Field> fields, long[] blockOffsets) {
      this.fields = fields;
      this.blockOffsets = blockOffsets;
    }

    Directory adopt(Map<Integer, SortedMap<Integer, Field>> directories) {
      directories.forEach((tag, content) -> children.put(tag, new Directory(content, new long[0])));
      return this;
    }

    Stream<Directory> withChildren() {
      return Stream.concat(Stream.of(this), children.values().stream());
    }
  }

  private final List<Directory> chain = new ArrayList<>();
  private final byte[] ghost;
  private long dataBytes;

  private TiffHeader(byte[] ghost) {
    this.ghost = ghost;
  }

  /**
   * The header: of a classic TIFF if the file stays under 4 GiB, else of a BigTIFF.
   *
   * @param stamp replaces any earlier stamp, on every page; empty for none
   */
  public static byte[] build(List<PageBlocks> pages, String stamp) {
    if (pages.size() > 1 && !pages.stream().allMatch(page -> page.plan.multiPage())) {
      throw new IllegalArgumentException("the plans of a multi-page file must say that it is one");
    }
    TiffPlan first = pages.get(0).plan;
    TiffHeader header =
        new TiffHeader(first.isCloudOptimised() ? ghost(first.traits().masked()) : new byte[0]);
    pages.forEach(page -> header.add(page, stamp));
    boolean big = header.place(new DirectoryWriter(false)) + header.dataBytes > CLASSIC_LIMIT;
    return header.write(new DirectoryWriter(big));
  }

  /** EXIF data, which is a TIFF header with no image. */
  static byte[] exif(
      SortedMap<Integer, Field> fields, Map<Integer, SortedMap<Integer, Field>> children) {
    TiffHeader header = new TiffHeader(new byte[0]);
    header.chain.add(new Directory(fields, new long[0]).adopt(children));
    return header.write(new DirectoryWriter(false));
  }

  /** The text by which GDAL knows a COG. The space lets it change NO to YES in place. */
  private static byte[] ghost(boolean masked) {
    String text =
        "LAYOUT=IFDS_BEFORE_DATA\nBLOCK_ORDER=ROW_MAJOR\nBLOCK_LEADER=SIZE_AS_UINT4\n"
            + "BLOCK_TRAILER=LAST_4_BYTES_REPEATED\nKNOWN_INCOMPATIBLE_EDITION=NO\n "
            + (masked ? "MASK_INTERLEAVED_WITH_IMAGERY=YES\n" : "");
    byte[] bytes =
        String.format(
                Locale.ROOT, "GDAL_STRUCTURAL_METADATA_SIZE=%06d bytes\n%s", text.length(), text)
            .getBytes(US_ASCII);
    return Arrays.copyOf(bytes, bytes.length + bytes.length % 2);
  }

  /** Adds a page's directories in GDAL's order: image, mask, overviews, the overviews' masks. */
  private void add(PageBlocks page, String stamp) {
    TiffPlan plan = page.plan;
    boolean masked = plan.traits().masked();
    int frame = plan.frameBytes();
    long[] imageOffsets = new long[page.imageSizes.length];
    long[] maskOffsets = new long[masked ? imageOffsets.length : 0];
    for (int block = 0; block < imageOffsets.length; block++) {
      imageOffsets[block] = dataBytes + frame;
      dataBytes += page.imageSizes[block] + 2L * frame;
      if (masked) {
        maskOffsets[block] = dataBytes + frame;
        dataBytes += page.maskSizes[block] + 2L * frame;
      }
    }
    Directory image =
        directory(
            TiffFields.ofPage(plan, page.metadata, stamp), plan, 0, imageOffsets, page.imageSizes);
    chain.add(image.adopt(page.metadata.edit().directories));
    if (masked) {
      chain.add(directory(TiffFields.ofMask(plan, 0), plan, 0, maskOffsets, page.maskSizes));
    }
    for (int level = 1; level < plan.levels(); level++) {
      chain.add(
          directory(
              TiffFields.ofLevel(plan, level, page.metadata),
              plan,
              level,
              imageOffsets,
              page.imageSizes));
    }
    for (int level = 1; masked && level < plan.levels(); level++) {
      chain.add(
          directory(TiffFields.ofMask(plan, level), plan, level, maskOffsets, page.maskSizes));
    }
  }

  private static Directory directory(
      SortedMap<Integer, Field> fields, TiffPlan plan, int level, long[] offsets, int[] sizes) {
    int from = plan.firstBlock(level);
    int to = from + plan.grid(level).count();
    fields.put(
        Tag.TILE_BYTE_COUNTS,
        Field.integers(Field.LONG, Arrays.stream(sizes, from, to).asLongStream().toArray()));
    return new Directory(fields, Arrays.copyOfRange(offsets, from, to));
  }

  /** Fills in the fields that hold positions. Their sizes do not depend on the positions. */
  private void link(DirectoryWriter writer, long headerSize) {
    for (Directory directory : chain) {
      if (directory.blockOffsets.length > 0) {
        directory.fields.put(
            Tag.TILE_OFFSETS,
            writer.offsets(
                LongStream.of(directory.blockOffsets)
                    .map(offset -> headerSize + offset)
                    .toArray()));
      }
      directory.children.forEach(
          (tag, child) -> directory.fields.put(tag, writer.offsets(child.position)));
    }
  }

  /** Gives every table and value its position, and returns the header's size. */
  private long place(DirectoryWriter writer) {
    link(writer, 0);
    long end = (long) writer.signature(0).length + ghost.length;
    for (Directory directory : chain.stream().flatMap(Directory::withChildren).toList()) {
      directory.position = Math.toIntExact(end);
      end = placeValues(writer, directory, false, end + writer.tableSize(directory.fields));
    }
    for (Directory directory : chain) {
      end = placeValues(writer, directory, true, end);
    }
    return end;
  }

  private static long placeValues(
      DirectoryWriter writer, Directory directory, boolean index, long start) {
    long end = start;
    for (Map.Entry<Integer, Field> field : directory.fields.entrySet()) {
      int tag = field.getKey();
      if (index
          == (directory.blockOffsets.length > 0
              && (tag == Tag.TILE_OFFSETS || tag == Tag.TILE_BYTE_COUNTS))) {
        directory.valuePositions.put(tag, Math.toIntExact(end));
        end += writer.valueSize(field.getValue());
      }
    }
    return end;
  }

  private byte[] write(DirectoryWriter writer) {
    int size = Math.toIntExact(place(writer));
    link(writer, size);
    ByteBuffer out = ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
    out.put(writer.signature(chain.get(0).position)).put(ghost);
    for (int i = 0; i < chain.size(); i++) {
      write(writer, out, chain.get(i), i + 1 < chain.size() ? chain.get(i + 1).position : 0);
      chain.get(i).children.values().forEach(child -> write(writer, out, child, 0));
    }
    return out.array();
  }

  private static void write(
      DirectoryWriter writer, ByteBuffer out, Directory directory, long next) {
    writer.write(
        out.position(directory.position),
        directory.fields,
        next,
        tag -> Objects.requireNonNull(directory.valuePositions.get(tag)));
  }
}
