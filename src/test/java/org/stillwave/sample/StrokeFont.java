package org.stillwave.sample;

import java.util.ArrayList;
import java.util.List;

/** Lower-case letters as pen strokes, so that the sample needs no font from the system. */
final class StrokeFont {
  /** A straight line, with y upwards from the baseline. */
  record Stroke(int x0, int y0, int x1, int y1) {}

  private static final int BASELINE = 2;

  /** A character, then its pen paths. A point is two digits: x from 0 to 4 and y from 0 to 9. */
  private static final String GLYPHS =
      """
      a 17374642 45150403123243
      b 0902 0617374643321203
      c 4637170603123243
      d 4942 4637170603123243
      e 04444637170603123242
      f 49392822 0747 1232
      g 4741301001 4637170604133344
      h 0902 0617374642
      i 172722 0242 2929
      j 273731201001 3939
      k 0902 4704 2542
      l 192922 0242
      m 0702 06172622 26374642
      n 0702 0617374642
      o 170603123243463717
      p 0700 0617374643321203
      q 4740 4637170603123243
      r 071712 15273746 0232
      s 46371706153443321203
      t 1913223243 0737
      u 0703123243 4742
      v 072247
      w 0712253247
      x 0742 0247
      y 0722 47221000
      z 07470242
      . 1212
      , 1201
      """;

  private StrokeFont() {}

  static List<Stroke> strokes(char character) {
    List<Stroke> strokes = new ArrayList<>();
    for (String glyph : GLYPHS.lines().filter(line -> line.charAt(0) == character).toList()) {
      for (String path : glyph.substring(2).split(" ", -1)) {
        for (int at = 0; at + 4 <= path.length(); at += 2) {
          strokes.add(
              new Stroke(
                  path.charAt(at) - '0',
                  path.charAt(at + 1) - '0' - BASELINE,
                  path.charAt(at + 2) - '0',
                  path.charAt(at + 3) - '0' - BASELINE));
        }
      }
    }
    return strokes;
  }
}
