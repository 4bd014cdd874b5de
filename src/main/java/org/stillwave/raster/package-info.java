/**
 * Geometry and pixels: rectangles, the tile grid, samples as files hold them, float planes,
 * boundary rules and validity. It uses no other package.
 */
@NullMarked
package org.stillwave.raster;

import org.jspecify.annotations.NullMarked;
