package org.stillwave.report;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.LinkedHashMap;
import java.util.Map;
import org.stillwave.denoise.Parameters;
import org.stillwave.denoise.Recipe;
import org.stillwave.job.Outcome;
import org.stillwave.job.PageJob;
import org.stillwave.job.Pool;
import org.stillwave.report.Json.Fields;

/** Writes what {@code estimate} found as a {@link ParametersFile}. */
public final class ParametersWriter implements Closeable {
  private final Recipe recipe;
  private final Pool pool;
  private final JsonSpool entries = new JsonSpool();
  private final Map<Pool.Kind, Parameters> pools = new LinkedHashMap<>();

  public ParametersWriter(Recipe recipe, Pool pool) throws IOException {
    this.recipe = recipe;
    this.pool = pool;
  }

  public void add(Outcome outcome) {
    if (outcome.status() != Outcome.Status.MEASURED) {
      return;
    }
    if (pool == Pool.IMAGE) {
      entries.add(
          Json.indented(
              new Fields()
                  .with("name", outcome.input().name())
                  .with(
                      "pages",
                      outcome.pages().stream()
                          .map(page -> page.knownParameters().toTree())
                          .toList())));
      return;
    }
    for (PageJob page : outcome.pages()) {
      Pool.Kind kind = Pool.Kind.of(page.traits());
      if (page.traits().continuousTone() && pools.put(kind, page.knownParameters()) == null) {
        entries.add(
            Json.indented(
                new Fields()
                    .with("bands", kind.bands())
                    .with("type", kind.type())
                    .with("alpha_band", kind.alphaBand() + 1)
                    .with("parameters", page.knownParameters().toTree())));
      }
    }
  }

  public void write(OutputStream out) throws IOException {
    Fields head =
        Json.document(ParametersFile.FORMAT, ParametersFile.VERSION)
            .with("recipe", recipe.options())
            .with("pool", pool);
    entries.write(head, pool == Pool.IMAGE ? "images" : "pools", out);
  }

  @Override
  public void close() throws IOException {
    entries.close();
  }
}
