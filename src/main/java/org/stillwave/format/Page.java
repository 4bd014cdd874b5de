package org.stillwave.format;

import java.io.IOException;
import org.stillwave.raster.Raster;
import org.stillwave.raster.RasterSource;

/**
 * One image of a file. All pages of a file are used by one thread at a time, while it is open.
 *
 * <p>{@link #read} works for every kind of {@link #access}. A small sequential page is decoded once
 * and kept; a large one is decoded again from its top whenever a read goes back up.
 */
public interface Page extends RasterSource {
  /** Takes rasters, which it then owns. What it throws reaches the caller unchanged. */
  @FunctionalInterface
  interface Sink {
    void accept(Raster rows) throws IOException;
  }

  Metadata metadata();

  Access access();

  /** The width of the file's tiles, or else of the image. */
  int blockWidth();

  /** The height of the file's tiles or strips; 1 where rows are not grouped. */
  int blockHeight();

  /** Where the page is in its file, for {@link ImageFormats#openPage}. */
  long address();

  /**
   * Hands over rows {@code [y0, y1)} in order, as full-width rasters of {@code rowsPerChunk} rows
   * (the last may have fewer), in memory that does not depend on the image's height.
   */
  void stream(int y0, int y1, int rowsPerChunk, Sink sink) throws IOException;
}
