package org.stillwave.wavelet;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The real wavelets, by PyWavelets' names. Their taps are in {@code wavelets.txt}. */
public final class Wavelets {
  private static final String BIORTHOGONAL = "bior";
  private static final String REVERSE = "rbio";
  private static final Map<String, String> TAPS = load();

  private Wavelets() {}

  public static List<String> names() {
    List<String> names = new ArrayList<>(TAPS.keySet());
    names.add(0, "haar");
    TAPS.keySet().stream()
        .filter(name -> name.startsWith(BIORTHOGONAL))
        .forEach(name -> names.add(name.replace(BIORTHOGONAL, REVERSE)));
    return List.copyOf(names);
  }

  /** Whether the wavelet's basis is orthonormal. */
  public static boolean isOrthonormal(String name) {
    return !name.startsWith(BIORTHOGONAL) && !name.startsWith(REVERSE);
  }

  /**
   * The bank, on the lattice of PyWavelets' {@code periodization} mode, and moved along it until a
   * coefficient lies over the two samples that it replaces.
   */
  static FilterBank bank(String name) {
    String line = TAPS.get(name.equals("haar") ? "db1" : name.replace(REVERSE, BIORTHOGONAL));
    if (line == null) {
      throw new IllegalArgumentException("no wavelet is called " + name);
    }
    String[] sides = line.split("\\|", -1);
    Filter first = parse(sides[0]);
    Filter second = parse(sides[sides.length - 1]);
    Filter low = name.startsWith(REVERSE) ? second : first;
    Filter lowSynthesis = name.startsWith(REVERSE) ? first : second;
    int middle = 1 - sides[0].trim().split(" ", -1).length / 2;
    int shift = middle + 2 * (int) Math.round((0.5 - low.centre() - middle) / 2);
    return FilterBank.of(low.shifted(shift), lowSynthesis.shifted(shift));
  }

  private static Filter parse(String taps) {
    return new Filter(
        Arrays.stream(taps.trim().split(" ", -1)).mapToDouble(Double::parseDouble).toArray(), 0);
  }

  private static Map<String, String> load() {
    Map<String, String> taps = new LinkedHashMap<>();
    try (BufferedReader lines =
        new BufferedReader(
            new InputStreamReader(
                Objects.requireNonNull(Wavelets.class.getResourceAsStream("wavelets.txt")),
                StandardCharsets.US_ASCII))) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        int colon = line.indexOf(':');
        if (!line.startsWith("#")) {
          taps.put(line.substring(0, colon), line.substring(colon + 1));
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return taps;
  }
}
