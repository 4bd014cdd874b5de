package org.stillwave.report;

import java.util.List;
import java.util.Locale;
import org.stillwave.job.CompareJob.Scores;
import org.stillwave.stats.Similarity;

/** What {@code compare} prints. */
public final class ScoreReport {
  private ScoreReport() {}

  public static List<String> lines(Scores scores) {
    Similarity similarity = scores.similarity();
    return List.of(
        "MSE   " + number("%.6g", similarity.mse()),
        "PSNR  "
            + number("%.4f dB", similarity.psnr(scores.peak()))
            + number(" (peak %.6g)", scores.peak()).replaceFirst("\\.0+\\)", ")"),
        "SNR   " + number("%.4f dB", similarity.snr()),
        "SSIM  " + number("%.6f", similarity.ssim()));
  }

  private static String number(String format, double value) {
    return Double.isNaN(value) ? "undefined" : String.format(Locale.ROOT, format, value);
  }

  public static String json(Scores scores) {
    Similarity similarity = scores.similarity();
    return Json.indented(
        Json.document("stillwave-comparison", 1)
            .with("mse", similarity.mse())
            .with("psnr", similarity.psnr(scores.peak()))
            .with("snr", similarity.snr())
            .with("ssim", similarity.ssim())
            .with("peak", scores.peak())
            .with("samples", similarity.samples()));
  }
}
