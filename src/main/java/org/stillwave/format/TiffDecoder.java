package org.stillwave.format;

import com.github.luben.zstd.ZstdInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import org.stillwave.format.codec.LzwDecoder;
import org.stillwave.format.codec.PackBitsDecoder;
import org.stillwave.format.codec.Zlib;

/** Decompresses the blocks of one TIFF image, whole or as streams. */
final class TiffDecoder {
  private final Input input;
  private final TiffLayout layout;

  TiffDecoder(TiffDirectory directory, TiffLayout layout) throws IOException {
    this.input = directory.input();
    this.layout = layout;
    if (layout.isYcbcr() || layout.codec().isFax() || layout.codec() == TiffCodec.JPEG) {
      throw input.unsupported(layout.isYcbcr() ? "YCbCr" : layout.codec().label);
    }
  }

  /** Decodes the first rows of a block into room for all its rows. */
  void decode(byte[] from, int at, int length, byte[] into, int rows) throws IOException {
    if (layout.codec() == TiffCodec.DEFLATE
        && !layout.isYcbcr()
        && Zlib.tryDecompress(from, at, length, into, (int) layout.blockBytes())
            >= rows * layout.rowBytes()) {
      return;
    }
    try (InputStream decoded = decompress(new ByteArrayInputStream(from, at, length))) {
      readRows(decoded, into, rows);
      finish(decoded);
    }
  }

  /** A block's decoded bytes, read from the file as they are needed. */
  InputStream open(TiffIndex.Extent extent) throws IOException {
    int peers = layout.columns() * layout.planes();
    return decompress(input.stream(extent.offset(), extent.length(), peers, layout.reversedBits()));
  }

  void readRows(InputStream decoded, byte[] into, int rows) throws IOException {
    int length = rows * layout.rowBytes();
    if (decoded.readNBytes(into, 0, length) < length) {
      throw input.damaged(
          "a block of "
              + layout.codec().label
              + " data holds fewer pixels than its header promises");
    }
  }

  /** Closes a stream after its last row, first reading on to the checksum if it has one. */
  void finish(InputStream decoded) throws IOException {
    try (decoded) {
      if (layout.codec() == TiffCodec.DEFLATE) {
        decoded.skip(layout.blockBytes());
      }
    }
  }

  private InputStream decompress(InputStream stored) throws IOException {
    return switch (layout.codec()) {
      case PACKBITS -> new PackBitsDecoder(stored);
      case LZW -> new LzwDecoder(stored);
      case DEFLATE -> Zlib.stream(stored);
      case ZSTD -> new ZstdInputStream(stored);
      default -> stored;
    };
  }
}
