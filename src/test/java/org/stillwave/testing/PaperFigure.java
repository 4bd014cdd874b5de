package org.stillwave.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/** A row of the table of published PSNRs. A figure that the table lacks is NaN. */
public record PaperFigure(
    String paper,
    String options,
    String image,
    int sigma,
    double published,
    double independent,
    double floor) {
  private static final int DRAWS = 3;
  private static final Map<String, Frame> FRAMES = new ConcurrentHashMap<>();

  public static List<PaperFigure> all() throws IOException {
    return Files.readAllLines(Prerequisites.sharedData("paper-figures.tsv")).stream()
        .skip(1)
        .map(line -> line.split("\t", -1))
        .map(
            f ->
                new PaperFigure(
                    f[0],
                    f[1],
                    f[2],
                    Integer.parseInt(f[3]),
                    number(f[4]),
                    number(f[5]),
                    number(f[6])))
        .toList();
  }

  private static double number(String field) {
    return field.isBlank() ? Double.NaN : Double.parseDouble(field);
  }

  /** Our PSNR with exactly the row's options, as the mean of three noise draws. */
  public double measure() {
    Frame clean = FRAMES.computeIfAbsent(image, name -> Frame.shared("standard/" + name + ".png"));
    return IntStream.rangeClosed(1, DRAWS)
        .mapToObj(
            seed ->
                FRAMES.computeIfAbsent(
                    image + " " + sigma + " " + seed, key -> clean.plusNoise(sigma, seed)))
        .mapToDouble(noisy -> clean.psnr(noisy.denoised(options)))
        .average()
        .orElseThrow();
  }
}
