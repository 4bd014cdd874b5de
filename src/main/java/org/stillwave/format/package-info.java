/**
 * Reads TIFF, PNG, JPEG and JPEG 2000 from a plain byte-range source, and writes TIFF and PNG.
 * Start at {@link org.stillwave.format.ImageFormats} to read and at {@link
 * org.stillwave.format.TiffPlan} to write. It may use only {@code raster}.
 */
@NullMarked
package org.stillwave.format;

import org.jspecify.annotations.NullMarked;
