package org.stillwave.noise;

/**
 * How sure a blind estimate of noise is. On generated images the true sigma lies between {@code
 * least} and {@code most} times the estimate four times in five.
 *
 * @param removable the share of the noise's variance that denoising is expected to remove
 */
public record Certainty(double least, double most, double removable) {}
