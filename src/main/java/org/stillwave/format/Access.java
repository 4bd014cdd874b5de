package org.stillwave.format;

/** Which reads of a page are cheap. */
public enum Access {
  /** Any window; windows aligned to the page's blocks are the cheapest. */
  WINDOWS,
  /** Any full-width band of rows. Tasks may read different bands at the same time. */
  ROWS,
  /** Only from top to bottom. */
  SEQUENTIAL
}
