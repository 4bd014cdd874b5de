package org.stillwave.format.zarr;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.stillwave.format.codec.Interleave;
import org.stillwave.raster.Raster;
import org.stillwave.raster.Rect;
import org.stillwave.raster.TileGrid;

/**
 * Writes one level of an image, in portions that share no shard, so that tasks need not meet. It
 * holds one brick of pixels at a time: some whole chunks, with all the pages that they span.
 */
public final class ChunkWriter {
  /** Whole shards: an area of some pages. */
  public record Portion(List<Integer> pages, Rect area) {}

  /** Gives all bands of a window of a page, in a raster that may cover more. */
  @FunctionalInterface
  public interface PageWindows {
    Raster read(int page, Rect area) throws IOException;
  }

  /** Takes files by key. None may be seen before it is whole. */
  public interface ChunkSink {
    /** How hard the compressors are to try, from 1. */
    int compressionLevel();

    void put(String key, byte[] content) throws IOException;

    /** A file that is complete when it is closed. */
    OutputStream begin(String key) throws IOException;
  }

  private final ZarrImage image;
  private final int level;
  private final ZarrArray array;

  /** Whether a shard is too large to hold, and so is written brick by brick. */
  private final boolean streamed;

  private final int brickWidth;
  private final int brickHeight;
  private final Map<String, OpenShard> open = new HashMap<>();

  /** Takes the side of the area that is best computed at once. */
  public ChunkWriter(ZarrImage image, int level, int side) {
    this.image = image;
    this.level = level;
    array = image.arraysOf(level).get(0);
    long pixelBytes = (long) image.bands() * array.type().held().bytes();
    streamed =
        array.index().isPresent()
            && (double) depth(array.shard())
                    * width(array.shard())
                    * height(array.shard())
                    * (double) pixelBytes
                > ChunkReader.HELD_BYTES;
    List<Integer> cell = streamed ? array.chunk() : array.shard();
    double pixels =
        Math.min(
            (double) side * side,
            (double) ChunkReader.HELD_BYTES / (double) (depth(cell) * pixelBytes));
    brickWidth =
        width(cell)
            * (int) Math.max(1, Math.min(Math.sqrt(pixels), pixels / height(cell)) / width(cell));
    brickHeight =
        height(cell)
            * (int)
                Math.max(
                    1, Math.min(side, pixels / Math.min(brickWidth, array.width())) / height(cell));
  }

  private int width(List<Integer> box) {
    return box.get(array.axes().x());
  }

  private int height(List<Integer> box) {
    return box.get(array.axes().y());
  }

  private long depth(List<Integer> box) {
    return ZarrArray.product(
        array
            .pageAxes()
            .mapToObj(axis -> Math.min(box.get(axis), array.shape().get(axis)))
            .toList());
  }

  public List<Portion> portions() {
    List<Rect> areas =
        new TileGrid(
                array.bounds(),
                streamed ? width(array.shard()) : brickWidth,
                streamed ? height(array.shard()) : brickHeight)
            .tiles();
    return groups(IntStream.range(0, (int) array.pages()).boxed().toList(), array.shard()).stream()
        .flatMap(pages -> areas.stream().map(area -> new Portion(pages, area)))
        .toList();
  }

  /** The pages that share a box of that size. */
  private Collection<List<Integer>> groups(List<Integer> pages, List<Integer> box) {
    return pages.stream()
        .collect(
            Collectors.groupingBy(
                page -> {
                  int[] origin = array.origin(page);
                  return array.pageAxes().mapToObj(axis -> origin[axis] / box.get(axis)).toList();
                },
                LinkedHashMap::new,
                Collectors.toList()))
        .values();
  }

  public void write(Portion portion, PageWindows source, ChunkSink sink) throws IOException {
    for (List<Integer> pages : groups(portion.pages, streamed ? array.chunk() : array.shard())) {
      for (Rect area : new TileGrid(portion.area, brickWidth, brickHeight).tiles()) {
        Map<Integer, Raster> brick = new LinkedHashMap<>();
        for (int page : pages) {
          brick.put(page, source.read(page, area));
        }
        List<ZarrArray> arrays = image.arraysOf(level);
        for (int part = 0; part < arrays.size(); part++) {
          int first = part * array.bands();
          writeBrick(
              arrays.get(part), area, brick, (raster, band) -> raster.bytes(first + band), sink);
        }
        if (level == 0 && image.writesMask()) {
          writeBrick(
              image.mask().orElseThrow(),
              area,
              brick,
              (raster, band) -> Objects.requireNonNull(raster.mask()),
              sink);
        }
      }
    }
    for (OpenShard shard : open.values()) {
      shard.finish();
    }
    open.clear();
  }

  /** What one band of one page puts in a chunk, from the sample at {@code offset} on. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record ChunkPart(Raster from, byte[] samples, Rect area, int offset) {}

  private void writeBrick(
      ZarrArray to,
      Rect area,
      Map<Integer, Raster> brick,
      BiFunction<Raster, Integer, byte[]> samples,
      ChunkSink sink)
      throws IOException {
    Map<String, Map<Integer, List<ChunkPart>>> shards = new LinkedHashMap<>();
    for (Rect piece : to.pieces(area)) {
      brick.forEach(
          (page, raster) -> {
            for (int band = 0; band < to.bands(); band++) {
              int[] place = to.place(page, band, piece.x0(), piece.y0());
              shards
                  .computeIfAbsent(to.key(place), key -> new TreeMap<>())
                  .computeIfAbsent(to.slot(place), slot -> new ArrayList<>())
                  .add(new ChunkPart(raster, samples.apply(raster, band), piece, to.offset(place)));
            }
          });
    }
    for (Map.Entry<String, Map<Integer, List<ChunkPart>>> shard : shards.entrySet()) {
      String key = shard.getKey();
      for (Map.Entry<Integer, List<ChunkPart>> chunk : shard.getValue().entrySet()) {
        Optional<byte[]> stored = encode(to, chunk.getValue(), sink.compressionLevel());
        if (stored.isPresent() && to.index().isEmpty()) {
          sink.put(key, stored.get());
        } else if (stored.isPresent()) {
          if (!open.containsKey(key)) {
            open.put(key, new OpenShard(to, sink.begin(key)));
          }
          Objects.requireNonNull(open.get(key)).add(chunk.getKey(), stored.get());
        }
      }
      OpenShard whole = streamed ? null : open.remove(key);
      if (whole != null) {
        whole.finish();
      }
    }
  }

  /** A chunk as it is stored, unless it may be left out. */
  private static Optional<byte[]> encode(ZarrArray to, List<ChunkPart> patches, int effort)
      throws IOException {
    byte[] fill = to.type().sample(to.fill());
    int size = fill.length;
    int count = (int) ZarrArray.product(to.chunk());
    byte[] chunk = new byte[count * size];
    if (to.fill() != 0) {
      Interleave.copy(fill, 0, 0, chunk, 0, size, count, size);
    }
    int across = to.stride(to.axes().x());
    int down = to.stride(to.axes().y());
    for (ChunkPart patch : patches) {
      for (int row = 0; row < patch.area.height(); row++) {
        Interleave.copy(
            patch.samples,
            patch.from.index(patch.area.x0(), patch.area.y0() + row) * size,
            size,
            chunk,
            (patch.offset + row * down) * size,
            across * size,
            patch.area.width(),
            size);
      }
    }
    boolean onlyFill =
        Arrays.equals(chunk, 0, size, fill, 0, size)
            && Arrays.equals(chunk, size, chunk.length, chunk, 0, chunk.length - size);
    return onlyFill && to.sparse()
        ? Optional.empty()
        : Optional.of(ChunkCodec.encode(to.codecs(), to.type().narrow(chunk, to.fill()), effort));
  }

  /** A shard whose index follows its chunks. */
  private static final class OpenShard {
    private final ZarrArray.ShardIndex layout;
    private final OutputStream out;
    private final ByteBuffer index;
    private long length;

    OpenShard(ZarrArray array, OutputStream out) {
      this.out = out;
      layout = array.index().orElseThrow();
      index =
          ByteBuffer.allocate(16 * (int) ZarrArray.product(array.chunksInShard()))
              .order(layout.byteOrder());
      Arrays.fill(index.array(), (byte) -1);
    }

    void add(int slot, byte[] chunk) throws IOException {
      out.write(chunk);
      index.putLong(16 * slot, length).putLong(16 * slot + 8, chunk.length);
      length += chunk.length;
    }

    void finish() throws IOException {
      out.write(ChunkCodec.encode(layout.checksums(), index.array(), 1));
      out.close();
    }
  }
}
