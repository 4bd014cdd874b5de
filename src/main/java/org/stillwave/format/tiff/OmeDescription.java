package org.stillwave.format.tiff;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.stillwave.format.Field;
import org.stillwave.format.PageDraft;
import org.stillwave.raster.ImageTraits;

/** The OME-XML in a TIFF's description: what it says of the pages, and keeping that true. */
final class OmeDescription {
  private static final Pattern PIXELS = Pattern.compile("<(\\w+:)?Pixels\\s[^<>]*+>");
  private static final Pattern TYPE = Pattern.compile("(\\s(?:Pixel)?Type=[\"'])(\\w+)");
  private static final Pattern ORDER = Pattern.compile("\\sDimensionOrder=[\"']XY([ZCT]{3})");

  private OmeDescription() {}

  /** The description, with the output's sample type and byte order if it is OME-XML. */
  static Field matching(Field description, ImageTraits traits) {
    String text = new String(description.bytes(), ISO_8859_1); // Keeps every other byte as it is.
    if (!text.contains("openmicroscopy.org") || traits.bits() == 1) {
      return description;
    }
    String type =
        switch (traits.type()) {
          case FLOAT32 -> "float";
          case FLOAT64 -> "double";
          default -> traits.type().toString();
        };
    // Images of several types in one file can only have kept their types, or all have taken one.
    boolean kept =
        PIXELS
            .matcher(text)
            .results()
            .map(pixels -> TYPE.matcher(pixels.group()))
            .anyMatch(declared -> declared.find() && declared.group(2).equalsIgnoreCase(type));
    String changed =
        PIXELS
            .matcher(text)
            .replaceAll(
                pixels ->
                    Matcher.quoteReplacement(
                        kept ? pixels.group() : retyped(pixels.group(), type)));
    return new Field(description.type(), changed.getBytes(ISO_8859_1));
  }

  /**
   * A number for the image and channel of each page, by the sizes and the order of the dimensions.
   * There are none unless the description's planes are just those pages.
   */
  static List<Integer> channels(String description, List<PageDraft> pages) {
    List<Integer> channels = new ArrayList<>();
    List<String> images =
        description.contains("openmicroscopy.org")
            ? PIXELS.matcher(description).results().map(MatchResult::group).toList()
            : List.of();
    for (String pixels : images) {
      int first = channels.size();
      Matcher order = ORDER.matcher(pixels);
      if (first == pages.size() || !order.find()) {
        return List.of();
      }
      // SizeC counts the samples of a colour page too.
      int count = Math.max(1, size(pixels, 'C') / pages.get(first).bands);
      long planes = 1;
      long planesPerChannelStep = 1;
      for (char dimension : order.group(1).toCharArray()) {
        planesPerChannelStep = dimension == 'C' ? planes : planesPerChannelStep;
        planes *= dimension == 'C' ? count : size(pixels, dimension);
        if (planes > pages.size() - first) {
          return List.of();
        }
      }
      for (int plane = 0; plane < planes; plane++) {
        channels.add(first + (int) (plane / planesPerChannelStep % count));
      }
    }
    return channels.size() == pages.size() ? channels : List.of();
  }

  private static int size(String pixels, char dimension) {
    Matcher size = Pattern.compile("\\sSize" + dimension + "=[\"'](\\d{1,9})").matcher(pixels);
    return size.find() ? Math.max(1, Integer.parseInt(size.group(1))) : 1;
  }

  private static String retyped(String pixels, String type) {
    return TYPE.matcher(pixels)
        .replaceFirst("$1" + type)
        .replaceFirst("\\sSignificantBits=[\"']\\d+[\"']", "");
  }
}
