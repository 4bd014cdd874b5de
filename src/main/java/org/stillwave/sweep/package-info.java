/**
 * Scores a grid of recipes on many images, against a truth or blind. {@link
 * org.stillwave.sweep.SweepJob} shows the whole flow. It may use {@code job} and everything that
 * {@code job} uses.
 */
@NullMarked
package org.stillwave.sweep;

import org.jspecify.annotations.NullMarked;
