/**
 * Accumulators that count in integers, so that merging them is exact in any order. It may use
 * raster.
 */
@NullMarked
package org.stillwave.stats;

import org.jspecify.annotations.NullMarked;
