/**
 * Filter banks and the decimated, dual-tree and undecimated transforms, over any rectangle of an
 * endless plane. It may use raster.
 */
@NullMarked
package org.stillwave.wavelet;

import org.jspecify.annotations.NullMarked;
