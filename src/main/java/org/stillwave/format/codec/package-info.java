/**
 * Compression schemes and sample layouts as operations on bytes, with no knowledge of files. Bad
 * data ends in an {@link IOException} or in a stream that stops early.
 */
@NullMarked
package org.stillwave.format.codec;

import java.io.IOException;
import org.jspecify.annotations.NullMarked;
