/** Noise models, their estimation and band decorrelation. It may use raster, wavelet and stats. */
@NullMarked
package org.stillwave.noise;

import org.jspecify.annotations.NullMarked;
