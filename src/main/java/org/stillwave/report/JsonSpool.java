package org.stillwave.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;

/** The long list that ends a JSON document, kept on the driver's disk as it grows. */
final class JsonSpool implements Closeable {
  private final FileChannel file;
  private final OutputStream items;
  private boolean empty = true;

  JsonSpool() throws IOException {
    file =
        FileChannel.open(Files.createTempFile("stillwave-", ".json"), READ, WRITE, DELETE_ON_CLOSE);
    items = new BufferedOutputStream(Channels.newOutputStream(file), 1 << 16);
  }

  /** Adds an item, which is JSON already. */
  void add(String item) {
    try {
      items.write(((empty ? "\n    " : ",\n    ") + item.replace("\n", "\n    ")).getBytes(UTF_8));
      empty = false;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Writes the document: these fields, and then the list under that name. */
  void write(Json.Fields head, String listName, OutputStream out) throws IOException {
    String fields = Json.indented(head);
    String open = fields.substring(0, fields.lastIndexOf('\n'));
    out.write((open + ",\n  " + Json.compact(listName) + ": [").getBytes(UTF_8));
    items.flush();
    Channels.newInputStream(file.position(0)).transferTo(out);
    out.write((empty ? "]\n}\n" : "\n  ]\n}\n").getBytes(UTF_8));
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
