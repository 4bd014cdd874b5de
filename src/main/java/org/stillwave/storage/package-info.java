/**
 * Hadoop file systems: finding inputs, reading byte ranges, keeping a run's temporary files, and
 * making an output visible in one step. It may use {@code format}, and knows nothing of Spark.
 */
@NullMarked
package org.stillwave.storage;

import org.jspecify.annotations.NullMarked;
