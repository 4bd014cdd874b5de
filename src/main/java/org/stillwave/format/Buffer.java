package org.stillwave.format;

/** A byte array that is used again and again, and grows as needed. */
final class Buffer {
  private byte[] bytes = new byte[0];

  /** At least that many bytes, of any content. */
  byte[] atLeast(int length) {
    if (bytes.length < length) {
      bytes = new byte[length];
    }
    return bytes;
  }
}
