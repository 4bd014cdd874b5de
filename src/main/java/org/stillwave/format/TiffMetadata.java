package org.stillwave.format;

import java.io.IOException;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/** Gathers what is kept of a TIFF directory, or of EXIF data, which has the same structure. */
final class TiffMetadata {
  private TiffMetadata() {}

  static MetadataDraft read(TiffDirectory directory, TiffLayout layout) throws IOException {
    MetadataDraft draft = new MetadataDraft(layout.codec().label);
    copy(directory, Tag.GEOGRAPHIC, draft.fields);
    copy(directory, Tag.COLOUR, draft.fields);
    draft.colours(layout.isYcbcr() ? Photometric.RGB : layout.photometric(), false);
    // As in GDAL, a full map makes a palette. ImageJ's short maps for deeper images do not.
    Field map = draft.fields.get(Tag.COLOUR_MAP);
    if (layout.bands() == 1 && map != null && map.count() == 3L << layout.bits()) {
      draft.colours(Photometric.PALETTE, false);
    }
    addDescriptive(directory, draft);
    Optional<Field> items = directory.field(Tag.GDAL_METADATA);
    if (items.isPresent()) {
      GdalItems.parse(directory.input().name(), items.get().text()).forEach(draft::add);
    }
    return draft;
  }

  /** Adds the EXIF data of a JPEG or PNG. Damaged data is left out: the image is still sound. */
  static void addExif(byte[] exif, MetadataDraft draft) {
    try {
      TiffDirectory.Dialect dialect =
          TiffDirectory.Dialect.of(new Input(ByteSource.of("EXIF", exif)));
      TiffDirectory directory = new TiffDirectory(dialect, dialect.first());
      if (directory.has(Tag.ORIENTATION)) { // GDAL shows this item, and not TIFF's own tag.
        draft.add(
            Item.of("EXIF_Orientation", Integer.toString(directory.code(Tag.ORIENTATION, 1))));
      }
      addDescriptive(directory, draft);
    } catch (IOException damaged) {
      return;
    }
  }

  private static void addDescriptive(TiffDirectory directory, MetadataDraft draft)
      throws IOException {
    copy(directory, Tag.DESCRIPTIVE, draft.fields);
    for (int pointer : List.of(Tag.EXIF, Tag.GPS)) {
      if (directory.has(pointer)) {
        privateDirectory(directory, pointer)
            .ifPresent(fields -> draft.directories.put(pointer, fields));
      }
    }
  }

  /** Editors often leave these pointers dangling, which costs only the directory. */
  private static Optional<SortedMap<Integer, Field>> privateDirectory(
      TiffDirectory parent, int pointer) throws IOException {
    try {
      TiffDirectory directory = new TiffDirectory(parent.dialect(), parent.integer(pointer, 0));
      Set<Integer> tags = new HashSet<>(directory.tags());
      tags.removeAll(List.of(Tag.MAKER_NOTE, Tag.INTEROPERABILITY)); // They hold file offsets.
      SortedMap<Integer, Field> fields = new TreeMap<>();
      copy(directory, tags, fields);
      return fields.isEmpty() ? Optional.empty() : Optional.of(fields);
    } catch (FormatException dangling) {
      return Optional.empty();
    }
  }

  static void copy(TiffDirectory directory, Collection<Integer> tags, Map<Integer, Field> into)
      throws IOException {
    for (int tag : tags) {
      directory.field(tag).ifPresent(field -> into.put(tag, field));
    }
  }
}
