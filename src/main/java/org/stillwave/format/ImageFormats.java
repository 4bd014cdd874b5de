package org.stillwave.format;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/**
 * Opens image files, whose format is told by their content.
 *
 * <p>Here and in every read, a fault of the file is a {@link FormatException}, and a failure of the
 * source or of the sidecars comes out as it was thrown.
 */
public final class ImageFormats {
  /** How many of a file's first bytes {@link #recognises} needs. */
  public static final int HEAD_BYTES = 12;

  /** The address of a file's first page. */
  private static final long FIRST = 0;

  private ImageFormats() {}

  /** Whether a file that starts with these bytes is in a format that is read. */
  public static boolean recognises(byte[] head) {
    return Signature.of(head).isPresent();
  }

  /** Opens a local file with its sidecars. */
  public static ImageFile open(Path path) throws IOException {
    return open(ByteSource.of(path), Sidecars.beside(path));
  }

  /**
   * Reads the header of every page, and checks it against the file's length. The result owns the
   * source; if opening fails, the source is closed.
   */
  public static ImageFile open(ByteSource source, Sidecars sidecars) throws IOException {
    return openWith(
        source,
        (input, format) -> {
          List<PageDraft> drafts = drafts(input, format);
          drafts.get(0).address = FIRST;
          return drafts;
        },
        sidecars);
  }

  /**
   * Opens only the page with that {@link Page#address}, of a file that {@link #open} has accepted.
   * It takes a few reads however many pages and blocks the file has.
   */
  public static ImageFile openPage(ByteSource source, Sidecars sidecars, long address)
      throws IOException {
    return openWith(
        source,
        (input, format) -> {
          boolean tiff = format == Signature.TIFF || format == Signature.BIG_TIFF;
          PageDraft draft =
              tiff ? new TiffReader(input).page(address) : drafts(input, format).get(0);
          draft.address = address;
          return List.of(draft);
        },
        sidecars);
  }

  private interface Selection {
    List<PageDraft> read(Input input, Signature format) throws IOException;
  }

  private static ImageFile openWith(ByteSource source, Selection selection, Sidecars sidecars)
      throws IOException {
    try {
      Input input = new Input(source);
      return input.guard(
          () -> {
            Signature format = signature(input);
            List<PageDraft> drafts = selection.read(input, format);
            return new ImageFile(
                format.label, drafts.stream().map(draft -> draft.finish(input)).toList(), source);
          });
    } catch (IOException | RuntimeException failure) {
      try (source) {
        throw failure;
      }
    }
  }

  private static Signature signature(Input input) throws IOException {
    if (input.length() == 0) {
      throw FormatException.truncated(input.name(), "it is empty");
    }
    return Signature.of(input.bytes(0, (int) Math.min(HEAD_BYTES, input.length())))
        .orElseThrow(
            () ->
                FormatException.convertible(
                    input.name(), "it is not a TIFF, PNG, JPEG or JPEG 2000 image", ""));
  }

  private static List<PageDraft> drafts(Input input, Signature format) throws IOException {
    return switch (format) {
      case TIFF, BIG_TIFF -> new TiffReader(input).pages();
      default -> throw input.unsupported(format.label);
    };
  }
}
