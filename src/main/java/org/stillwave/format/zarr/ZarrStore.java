package org.stillwave.format.zarr;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import org.stillwave.format.ByteSource;
import org.stillwave.format.CheckedSource;
import org.stillwave.format.FileTree;
import org.stillwave.format.FormatException;
import org.stillwave.format.ImageFile;
import org.stillwave.format.Limits;
import org.stillwave.format.Mask;
import org.stillwave.format.Metadata;
import org.stillwave.format.Page;
import org.stillwave.format.PageDraft;
import org.stillwave.raster.ImageTraits;

/**
 * All that a store's metadata says. Its pages are those of its images, one image after another. It
 * is immutable and holds no file, so tasks may share it.
 */
public final class ZarrStore {
  /** A folder with one of these files is a group or an array. */
  public static final List<String> MARKERS = List.of(".zarray", ".zgroup", "zarr.json");

  /** The root's attribute for {@link #filesWritten}. */
  static final String FILES = "STILLWAVE_FILES";

  private static final int DEEPEST = 16;

  /** Puts 2 before 10. */
  private static final Comparator<String> BY_NAME =
      Comparator.comparing((String name) -> name.replaceFirst("\\d+$", ""))
          .thenComparingInt(String::length)
          .thenComparing(name -> name);

  final String path;
  final Map<String, ZarrNode> nodes = new LinkedHashMap<>();
  final List<ZarrImage> images;
  final List<ZarrAttributes> attributes = new ArrayList<>();

  /** The number of each image's first page. */
  private final NavigableMap<Integer, Integer> imageByPage = new TreeMap<>();

  private final int pages;

  /** Reads the metadata and the coordinates of the store in a folder. */
  public ZarrStore(FileTree files, String path) throws IOException {
    this.path = path;
    addNodes(
        files,
        read(files, "")
            .orElseThrow(
                () ->
                    new FormatException(
                        path,
                        "it is no Zarr store, or one whose writing did not finish",
                        "Write it again.")),
        0);
    images = ImageFinder.find(path, nodes);
    if (images.isEmpty()) {
      throw new FormatException(
          path,
          "it holds no image array",
          "An image has real samples and at least two axes, and is no label or coordinate.");
    }
    long count = 0;
    for (ZarrImage image : images) {
      imageByPage.put((int) count, attributes.size());
      attributes.add(new ZarrAttributes(files, this, image));
      count += image.pages();
      Limits.check(path, "the number of pages", count, Limits.PAGES);
    }
    pages = (int) count;
  }

  /**
   * Early writers of OME-Zarr nested their keys and did not say so. Every chunk of theirs would
   * seem to be missing.
   */
  private Optional<ZarrNode> read(FileTree files, String key) throws IOException {
    Optional<ZarrNode> found = ZarrNode.read(files, path, key);
    ZarrNode node = found.orElse(null);
    if (node != null
        && node.version() == 2
        && node.rank() >= 2
        && node.rank() <= ZarrArray.MOST_AXES
        && !node.document().hasNonNull("dimension_separator")) {
      String folder = ZarrNode.join(path, key);
      if (!exists(files, folder + "/0" + ".0".repeat(node.rank() - 1))
          && files.folders(folder).stream().anyMatch(name -> name.matches("\\d+"))) {
        node.document().put("dimension_separator", "/");
      }
    }
    return found;
  }

  private static boolean exists(FileTree files, String file) throws IOException {
    Optional<ByteSource> found = files.open(file);
    if (found.isPresent()) {
      found.get().close();
    }
    return found.isPresent();
  }

  private void addNodes(FileTree files, ZarrNode node, int depth) throws IOException {
    nodes.put(node.path(), node);
    Limits.check(path, "the number of groups and arrays", nodes.size(), Limits.PAGES);
    Limits.check(path, "the depth of its groups", depth, DEEPEST);
    if (node.isArray()) {
      return;
    }
    List<String> names = files.folders(ZarrNode.join(path, node.path()));
    Map<String, ZarrNode> children = Collections.synchronizedMap(new TreeMap<>(BY_NAME));
    files.runAll(
        path,
        names.stream()
            .<FileTree.Transfer>map(
                name ->
                    () ->
                        read(files, ZarrNode.join(node.path(), name))
                            .ifPresent(child -> children.put(name, child)))
            .toList());
    for (ZarrNode child : children.values()) {
      addNodes(files, child, depth + 1);
    }
  }

  /** Whether a folder is a group or an array. */
  public static boolean isAt(FileTree files, String path) throws IOException {
    for (String marker : MARKERS) {
      if (exists(files, ZarrNode.join(path, marker))) {
        return true;
      }
    }
    return false;
  }

  /**
   * The stamp of the store in a folder, which is empty unless Stillwave wrote it; none if it is no
   * store.
   */
  public static Optional<String> stampOf(FileTree files, String path) throws IOException {
    return ZarrNode.read(files, path, "")
        .map(root -> root.attributes().path(Metadata.STAMP).asText());
  }

  /** How many files of data Stillwave wrote in the store in a folder, if it wrote that store. */
  public static OptionalLong filesWritten(FileTree files, String path) throws IOException {
    return ZarrNode.read(files, path, "").stream()
        .map(root -> root.attributes().path(FILES))
        .filter(JsonNode::isIntegralNumber)
        .mapToLong(JsonNode::asLong)
        .findAny();
  }

  /** Whether a file of that name holds metadata, and not samples. */
  public static boolean isMetadata(String name) {
    return MARKERS.contains(name) || name.equals(".zattrs") || name.equals(ZarrNode.CONSOLIDATED);
  }

  ZarrNode node(String key) {
    return Objects.requireNonNull(nodes.get(key));
  }

  /** The pages, each of which is made when it is asked for. Its address is its index. */
  public ImageFile open(FileTree files) throws IOException {
    ChunkReader reader = new ChunkReader(files, path);
    CheckedSource input = new CheckedSource(ByteSource.of(path, new byte[0]));
    List<Page> all =
        new AbstractList<>() {
          @Override
          public Page get(int index) {
            return page(reader, input, Objects.checkIndex(index, pages));
          }

          @Override
          public int size() {
            return pages;
          }
        };
    return new ImageFile("Zarr " + node("").version(), all, () -> {});
  }

  private Page page(ChunkReader reader, CheckedSource input, int index) {
    Map.Entry<Integer, Integer> start = Objects.requireNonNull(imageByPage.floorEntry(index));
    ZarrImage image = images.get(start.getValue());
    ZarrAttributes described = attributes.get(start.getValue());
    ZarrArray array = image.first();
    int page = index - start.getKey();
    PageDraft draft =
        new PageDraft(
            image.pixels(reader, input, page),
            described.metadata(page),
            ImageTraits.of(array.width(), array.height(), image.bands(), array.type().held()),
            described.bits());
    draft.address = index;
    draft.shardSide = array.shardSide();
    draft.nodata = described.nodata().orElse(null);
    draft.mask =
        image
            .mask()
            .map(mask -> Mask.of(ZarrImage.of(mask).pixels(reader, input, page)))
            .orElse(null);
    int innermost =
        array
            .pageAxes()
            .map(array.shape()::get)
            .filter(size -> size > 1)
            .reduce(1, (outer, inner) -> inner);
    draft.channel = Optional.of(start.getValue());
    draft.series = index - page % innermost;
    return new Page(draft, input);
  }
}
