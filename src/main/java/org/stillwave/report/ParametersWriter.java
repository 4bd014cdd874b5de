package org.stillwave.report;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.stillwave.content.Content;
import org.stillwave.format.Quantity;
import org.stillwave.job.image.PageJob;
import org.stillwave.job.image.Pooling;
import org.stillwave.job.run.Outcome;
import org.stillwave.pipeline.ImageParameters;
import org.stillwave.pipeline.ParsedRecipe;
import org.stillwave.report.Json.Fields;

/** Writes what {@code estimate} found as a {@link ParametersFile}. */
public final class ParametersWriter implements Closeable {
  private final ParsedRecipe recipe;
  private final Pooling pool;
  private final JsonSpool entries = new JsonSpool();
  private final Set<List<Object>> pools = new HashSet<>();
  private int version = ParametersFile.FIRST_VERSION;

  public ParametersWriter(ParsedRecipe recipe, Pooling pool) throws IOException {
    this.recipe = recipe;
    this.pool = pool;
  }

  public void add(Outcome outcome) {
    if (outcome.status() != Outcome.Status.MEASURED) {
      return;
    }
    if (pool != Pooling.COLLECTION) {
      entries.add(
          Json.indented(
              new Fields()
                  .with("name", outcome.input().name())
                  .with(
                      "pages",
                      outcome.pages().stream()
                          .map(page -> tree(page.knownParameters()))
                          .toList())));
      return;
    }
    for (PageJob page : outcome.pages()) {
      Pooling.PoolKey kind = Pooling.PoolKey.of(page);
      Content shared = page.knownParameters().content().withoutFill();
      if (page.traits().continuousTone() && pools.add(List.of(kind, shared))) {
        Fields entry =
            new Fields()
                .with("bands", kind.bands())
                .with("type", kind.type())
                .with("alpha_band", kind.alphaBand() + 1);
        if (kind.quantity() != Quantity.UNKNOWN) {
          entry.with("quantity", kind.quantity());
        }
        entries.add(
            Json.indented(
                entry.with("parameters", tree(page.knownParameters().withContent(shared)))));
      }
    }
  }

  private Map<String, Object> tree(ImageParameters parameters) {
    version = Math.max(version, parameters.version());
    return parameters.toTree();
  }

  public void write(OutputStream out) throws IOException {
    Fields head =
        Json.document(ParametersFile.FORMAT, version)
            .with("recipe", recipe.options())
            .with("pool", pool);
    entries.write(head, pool == Pooling.COLLECTION ? "pools" : "images", out);
  }

  @Override
  public void close() throws IOException {
    entries.close();
  }
}
