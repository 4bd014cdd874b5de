package org.stillwave.format.tiff;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.stillwave.format.CheckedSource;
import org.stillwave.format.Field;
import org.stillwave.format.Limits;
import org.stillwave.format.Mask;
import org.stillwave.format.MetadataDraft;
import org.stillwave.format.Numbers;
import org.stillwave.format.PageDraft;
import org.stillwave.format.Photometric;
import org.stillwave.format.Quantity;
import org.stillwave.format.Tag;
import org.stillwave.format.ifd.TagBundle;
import org.stillwave.format.ifd.TiffDirectory;
import org.stillwave.raster.ImageTraits;
import org.stillwave.raster.SampleType;

/**
 * Finds the pages of a TIFF. A page's address is 0 for the first directory, or else its directory's
 * offset, or minus its index in an ImageJ stack that has only one directory.
 */
public final class TiffReader {
  private static final int REDUCED = 1;
  private static final int MASK = 4;

  private final CheckedSource input;
  private final TiffDirectory.Dialect dialect;
  private final TiffPixels.Buffers buffers = new TiffPixels.Buffers();
  private final Set<Long> visited = new HashSet<>();

  public TiffReader(CheckedSource input) throws IOException {
    this.input = input;
    this.dialect = TiffDirectory.Dialect.of(input);
  }

  /** Every page, checked for truncation. */
  public List<PageDraft> pages() throws IOException {
    TiffDirectory first = visit(dialect.first());
    if (first == null) {
      throw input.damaged("it holds no image");
    }
    List<PageDraft> pages = new ArrayList<>();
    // The other directories of an Aperio slide are its thumbnail and pyramid, but are not marked
    // so.
    boolean slide = first.descriptionStart().startsWith("Aperio");
    for (TiffDirectory directory = first; directory != null; directory = visit(directory.next())) {
      boolean preview =
          slide
              && !pages.isEmpty()
              && !(directory.has(Tag.TILE_WIDTH) && isSameSize(directory, pages.get(0)));
      if (kind(directory) == 0 && !preview) {
        Limits.check(input.name(), "the number of pages", pages.size() + 1L, Limits.PAGES);
        pages.add(draft(directory, 0, true));
      } else if (!pages.isEmpty()) {
        attachIfMask(directory, pages.get(pages.size() - 1), true);
      }
    }
    if (pages.isEmpty()) {
      pages.add(draft(fullImageBelow(first), 0, true));
    }
    int slices = first.next() == 0 ? contiguousSlices(first) : 1;
    for (int slice = 1; slice < slices; slice++) {
      pages.add(slice(first, slice));
    }
    declareSeries(first.descriptionStart(), pages);
    return pages;
  }

  /** Tells each page its series and channel, as far as the first one's description has them. */
  private static void declareSeries(String descriptionStart, List<PageDraft> pages) {
    IntUnaryOperator series = ImageJ.series(descriptionStart);
    List<Integer> channels = ImageJ.channels(descriptionStart, pages.size());
    Field description = pages.get(0).metadata.fields.get(Tag.DESCRIPTION);
    if (channels.isEmpty() && description != null && pages.size() > 1) {
      channels = OmeDescription.channels(description.text(), pages);
    }
    for (int page = 0; page < pages.size(); page++) {
      pages.get(page).series = series.applyAsInt(page);
      pages.get(page).channel =
          channels.isEmpty() ? Optional.empty() : Optional.of(channels.get(page));
    }
  }

  /** Some pages, found without reading those before them. */
  public static List<PageDraft> pages(CheckedSource input, List<Long> addresses)
      throws IOException {
    TiffReader reader = new TiffReader(input);
    List<PageDraft> pages = new ArrayList<>();
    for (long address : addresses) {
      pages.add(reader.page(address));
    }
    return pages;
  }

  private PageDraft page(long address) throws IOException {
    visited.clear();
    if (address < 0) {
      return slice(new TiffDirectory(dialect, dialect.first()), -address);
    }
    TiffDirectory directory = new TiffDirectory(dialect, address == 0 ? dialect.first() : address);
    PageDraft page = draft(directory, 0, false);
    for (TiffDirectory next = visit(directory.next());
        next != null && kind(next) != 0;
        next = visit(next.next())) {
      attachIfMask(next, page, false);
    }
    return page;
  }

  /** The directory at an offset; none at the end of the chain, or where it loops back. */
  private @Nullable TiffDirectory visit(long offset) throws IOException {
    Limits.check(input.name(), "the number of directories", visited.size(), 10L * Limits.PAGES);
    return offset != 0 && visited.add(offset) ? new TiffDirectory(dialect, offset) : null;
  }

  /** 0 for a page; otherwise the bits {@link #REDUCED} and {@link #MASK}. */
  private static int kind(TiffDirectory directory) throws IOException {
    boolean reduced = directory.code(Tag.OLD_SUBFILE_TYPE, 1) == 2;
    return directory.code(Tag.SUBFILE_TYPE, reduced ? REDUCED : 0) & (REDUCED | MASK);
  }

  /** Where the chain has only a preview, the full image is a subdirectory of it, if anywhere. */
  private TiffDirectory fullImageBelow(TiffDirectory preview) throws IOException {
    Field offsets = preview.field(Tag.SUB_DIRECTORIES).orElse(Field.shorts());
    for (int i = 0; i < offsets.count(); i++) {
      TiffDirectory below = visit(offsets.integer(i));
      if (below != null && kind(below) == 0) {
        return below;
      }
    }
    return preview;
  }

  private static boolean isSameSize(TiffDirectory directory, PageDraft page) throws IOException {
    return directory.integer(Tag.WIDTH, 0) == page.width
        && directory.integer(Tag.HEIGHT, 0) == page.height;
  }

  private void attachIfMask(TiffDirectory directory, PageDraft page, boolean check)
      throws IOException {
    if (kind(directory) == MASK && page.mask == null && isSameSize(directory, page)) {
      TiffLayout layout = TiffLayout.of(directory);
      if (layout.type() != SampleType.UINT8 || layout.bands() != 1) {
        throw input.unsupported("a mask of several bands or of more than 8 bits");
      }
      page.mask = Mask.of(pixels(directory, layout, 0, check));
    }
  }

  /** ImageJ writes a stack over 4 GB as one directory, with the other slices after the first. */
  private int contiguousSlices(TiffDirectory first) throws IOException {
    int slices = ImageJ.count(first.descriptionStart(), "images");
    if (slices == 1) {
      return 1;
    }
    TiffLayout layout = TiffLayout.of(first);

    // A slice that another program cut from a stack still has the stack's description.
    long start = first.integer(Tag.STRIP_OFFSETS, 0);
    if (layout.codec() != TiffCodec.NONE
        || layout.tiled()
        || input.length() - start < 2 * sliceBytes(layout)) {
      return 1;
    }
    Limits.check(input.name(), "the number of pages", slices, Limits.PAGES);
    return slices;
  }

  private static long sliceBytes(TiffLayout layout) {
    return (long) layout.rowBytes() * layout.height() * layout.planes();
  }

  private PageDraft slice(TiffDirectory first, long slice) throws IOException {
    PageDraft page = draft(first, slice, true);
    page.address = -slice;
    return page;
  }

  private TiffPixels pixels(TiffDirectory directory, TiffLayout layout, long slice, boolean check)
      throws IOException {
    TiffIndex index = new TiffIndex(directory, layout, slice * sliceBytes(layout));
    if (check) {
      index.check();
    }
    return new TiffPixels(directory, layout, index, buffers);
  }

  private PageDraft draft(TiffDirectory directory, long slice, boolean check) throws IOException {
    TiffLayout layout = TiffLayout.of(directory);
    TiffPixels pixels = pixels(directory, layout, slice, check);
    MetadataDraft metadata = metadata(directory, layout);
    if (slice > 0) {
      metadata.fields.remove(Tag.DESCRIPTION);
    } else {
      ImageJ.copyTags(directory, metadata.fields);
    }
    PageDraft page =
        new PageDraft(
            pixels,
            metadata,
            ImageTraits.of(layout.width(), layout.height(), layout.bands(), layout.type()),
            layout.significantBits());
    page.address = directory.offset() == dialect.first() ? 0 : directory.offset();
    page.quantity = layout.complex().isPresent() ? Quantity.COHERENT_INTENSITY : Quantity.UNKNOWN;
    page.nodata =
        directory.field(Tag.GDAL_NODATA).flatMap(text -> Numbers.parse(text.text())).orElse(null);
    if (page.nodata != null) {
      pixels.fillSparseBlocksWith(
          ImageTraits.of(1, 1, 1, layout.type()).withNodata(page.nodata).nodataSample());
    }
    return page;
  }

  private static MetadataDraft metadata(TiffDirectory directory, TiffLayout layout)
      throws IOException {
    MetadataDraft draft = new MetadataDraft(layout.codec().label);
    layout.complex().ifPresent(any -> draft.warnings.add(ComplexSamples.WARNING));
    TagBundle.add(directory, draft);
    draft.colours(layout.isYcbcr() ? Photometric.RGB : layout.photometric(), false);
    // As in GDAL, a full map makes a palette. ImageJ's short maps for deeper images do not.
    Field map = draft.fields.get(Tag.COLOUR_MAP);
    if (layout.bands() == 1 && map != null && map.count() == 3L << layout.bits()) {
      draft.colours(Photometric.PALETTE, false);
    }

    return draft;
  }
}
