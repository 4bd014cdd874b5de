/**
 * The Spark jobs: plan, measure, solve, apply and publish. {@link org.stillwave.job.DenoiseJob}
 * shows the whole flow. It may use every package but {@code sweep}, {@code report} and {@code cli},
 * and knows no method by name.
 */
@NullMarked
package org.stillwave.job;

import org.jspecify.annotations.NullMarked;
