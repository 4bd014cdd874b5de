/**
 * What a job has to tell, in versioned formats: run records, parameter files, scores and facts
 * about files. It may use {@code job} and everything that {@code job} uses.
 */
@NullMarked
package org.stillwave.report;

import org.jspecify.annotations.NullMarked;
