/**
 * The command line: arguments, config files, progress and exit codes. It may use every other
 * package.
 */
@NullMarked
package org.stillwave.cli;

import org.jspecify.annotations.NullMarked;
