package org.stillwave.sweep;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.stillwave.storage.Input;

/**
 * Finds each input's reference. One file serves every input. Otherwise they pair by their paths
 * within their folders, less the extension; or, if no path pairs so, less also a first or last word
 * that all on one side share, as in {@code a_noisy.png} and {@code a_clean.tif}.
 */
final class References {
  private static final List<Pattern> WORDS =
      List.of(Pattern.compile("[-_. ][^-_. /]+$"), Pattern.compile("^[^-_. /]+[-_. ]"));

  private References() {}

  /** The references that fit each input, by its id: one if all is well. */
  static Map<Integer, List<Input>> pair(
      List<Input> inputs, List<Input> references, boolean single) {
    Map<Integer, List<Input>> pairs = new HashMap<>();
    if (single) {
      inputs.forEach(input -> pairs.put(input.id(), references));
      return pairs;
    }
    for (List<String> names : namings(inputs)) {
      for (List<String> referenceNames : namings(references)) {
        Map<String, List<Input>> byName = new HashMap<>();
        for (int i = 0; i < references.size(); i++) {
          byName
              .computeIfAbsent(referenceNames.get(i), name -> new ArrayList<>())
              .add(references.get(i));
        }
        for (int i = 0; i < inputs.size(); i++) {
          List<Input> found = byName.get(names.get(i));
          if (found != null) {
            pairs.put(inputs.get(i).id(), found);
          }
        }
        if (!pairs.isEmpty()) {
          return pairs;
        }
      }
    }
    return pairs;
  }

  /** The ways to name the files, the most literal first. */
  private static List<List<String>> namings(List<Input> files) {
    List<String> stems = files.stream().map(Input::stem).toList();
    List<List<String>> namings = new ArrayList<>(List.of(stems));
    for (Pattern word : WORDS) {
      List<String> words =
          stems.stream()
              .map(word::matcher)
              .map(at -> at.find() ? at.group() : "")
              .distinct()
              .toList();
      if (words.size() == 1) {
        namings.add(stems.stream().map(stem -> word.matcher(stem).replaceFirst("")).toList());
      }
    }
    return namings;
  }
}
