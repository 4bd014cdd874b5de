/**
 * The denoising methods, one class each, as gather, solve and apply steps. It may use raster,
 * wavelet and stats.
 */
@NullMarked
package org.stillwave.shrink;

import org.jspecify.annotations.NullMarked;
