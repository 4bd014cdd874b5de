package org.stillwave.job.image;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.stillwave.format.Page;
import org.stillwave.noise.NoiseEstimator;
import org.stillwave.pipeline.ParsedRecipe;
import org.stillwave.raster.ImageTraits;

/**
 * The pages with which one is denoised. Their bands follow its own, and are dropped from the
 * result.
 *
 * @param pages their indices
 * @param addresses and where they are
 * @param shared the bands, from 0, that each gives
 */
public record Neighbours(List<Integer> pages, List<Long> addresses, List<Integer> shared) {
  public static final Neighbours NONE = new Neighbours(List.of(), List.of(), List.of());

  /**
   * For each page, the nearest ones of its series, size and type; at an end they lie on one side.
   */
  public static List<Neighbours> of(List<Page> pages, Settings settings) {
    List<Neighbours> all = new ArrayList<>(Collections.nCopies(pages.size(), NONE));
    Map<List<Object>, List<Integer>> series = new HashMap<>();
    for (int index = 0; settings.stack() > 0 && index < pages.size(); index++) {
      Page page = pages.get(index);
      if (page.traits().continuousTone()) {
        series
            .computeIfAbsent(
                List.of(page.series(), page.traits().withNodata(null)), key -> new ArrayList<>())
            .add(index);
      }
    }
    for (List<Integer> members : series.values()) {
      ImageTraits traits = pages.get(members.get(0)).traits();
      List<Integer> shared = denoisedBands(settings.recipe(), traits);
      int room =
          Math.max(0, NoiseEstimator.MOST_BANDS - traits.bands()) / Math.max(1, shared.size());
      int count = Math.min(Math.min(settings.stack(), room), members.size() - 1);
      for (int place = 0; place < members.size(); place++) {
        int first = Math.max(0, Math.min(place - (count + 1) / 2, members.size() - 1 - count));
        List<Integer> near = new ArrayList<>(members.subList(first, first + count + 1));
        near.remove(members.get(place));
        all.set(
            members.get(place),
            new Neighbours(
                near, near.stream().map(index -> pages.get(index).address()).toList(), shared));
      }
    }
    return all;
  }

  private static List<String> option(ParsedRecipe recipe, String name) {
    return Stream.ofNullable(recipe.options().get(name))
        .flatMap(Pattern.compile(",")::splitAsStream)
        .toList();
  }

  private static List<Integer> denoisedBands(ParsedRecipe recipe, ImageTraits traits) {
    List<String> chosen = option(recipe, "bands");
    return IntStream.range(0, traits.bands())
        .filter(
            band ->
                band != traits.alphaBand()
                    && (chosen.isEmpty() || chosen.contains(Integer.toString(band + 1))))
        .boxed()
        .toList();
  }

  /** How many bands they add. */
  int bands() {
    return pages.size() * shared.size();
  }

  /** A page of an open file with these. */
  public Page stack(List<Page> all, int index) {
    return all.get(index).stacked(pages.stream().map(all::get).toList(), shared);
  }

  /** How many of them come before that page. */
  public int before(int index) {
    return (int) pages.stream().filter(page -> page < index).count();
  }

  /** The shared bands of a page with {@code own} bands, and the added ones, in the pages' order. */
  List<Integer> inPageOrder(int index, int own) {
    List<Integer> order = new ArrayList<>(IntStream.range(own, own + bands()).boxed().toList());
    order.addAll(before(index) * shared.size(), shared);
    return order;
  }

  /** The added bands that repeat some of a page's {@code own} bands. */
  IntStream repeating(List<Integer> some, int own) {
    return IntStream.range(0, bands())
        .filter(added -> some.contains(shared.get(added % shared.size())))
        .map(added -> own + added);
  }

  /** Whether the added bands among those are just the ones that repeat own bands among them. */
  public boolean agreeIn(List<Integer> some, int own) {
    return repeating(some, own)
        .boxed()
        .toList()
        .equals(some.stream().filter(band -> band >= own).toList());
  }

  /** A recipe whose lists for a page's {@code own} bands go on over the added ones. */
  ParsedRecipe extend(ParsedRecipe recipe, int own) {
    List<String> chosen = option(recipe, "bands");
    List<String> sigmas = new ArrayList<>(option(recipe, "sigma"));
    ParsedRecipe extended = recipe;
    if (bands() > 0
        && !chosen.isEmpty()
        && Integer.parseInt(chosen.get(chosen.size() - 1)) <= own) {
      extended =
          extended.with(
              "bands", String.join(",", chosen) + "," + (own + 1) + "-" + (own + bands()));
    }
    if (bands() > 0
        && sigmas.size() > 1
        && (sigmas.size() == own || sigmas.size() == shared.size())) {
      List<String> each =
          sigmas.size() == own ? shared.stream().map(sigmas::get).toList() : List.copyOf(sigmas);
      pages.forEach(page -> sigmas.addAll(each));
      extended = extended.with("sigma", String.join(",", sigmas));
    }
    return extended;
  }
}
