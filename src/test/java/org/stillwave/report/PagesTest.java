package org.stillwave.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.stillwave.cli.Cli;
import org.stillwave.raster.Raster;
import org.stillwave.raster.Rect;
import org.stillwave.testing.Artefacts;
import org.stillwave.testing.Pictures;

/** Both reports, as a browser shows them. */
class PagesTest {
  private static final String MARKUP = "<!--<script><img src=x onerror=alert(1)>&amp;\"'.tif";
  private static final String SCRIPT_END = "a</script><b>.tif";
  private static final String PAGE = "sample-data/page-noisy.png";
  private static final String SCENE = "sample-data/scene-noisy.tif";

  @TempDir static Path profile;
  private static Browser browser;

  @TempDir Path folder;
  private Path opened;

  @BeforeAll
  static void start() throws Exception {
    browser = new Browser(profile);
  }

  @AfterAll
  static void stop() {
    if (browser != null) {
      browser.close();
    }
  }

  private void open(Path page) throws Exception {
    opened = page;
    browser.open(page);
  }

  @AfterEach
  void thePageLoggedNothingAndAskedForNothingElse() throws Exception {
    assertThat(browser.each("img", "naturalWidth")).doesNotContain("0");
    assertThat(browser.console()).isEmpty();
    assertThat(browser.requests()).containsExactly(opened.toUri().toString());
  }

  private static List<Double> numbers(String selector) throws Exception {
    return browser.texts(selector).stream().map(Double::valueOf).toList();
  }

  private Path awkwardInputs() throws IOException {
    Path inputs = folder.resolve("in");
    Pictures.small(inputs.resolve(MARKUP), 1);
    Pictures.small(inputs.resolve(SCRIPT_END), 2);
    Files.writeString(inputs.resolve("bad" + MARKUP), "II*");
    return inputs;
  }

  @Test
  void aSweepsRankingSortsAndItsChartsAndCropsShowEveryRecipe() throws Exception {
    Cli.ok(
        "sweep",
        "sample-data/*-clean.*",
        "-o",
        folder,
        "--add-noise",
        "20,900",
        "--transform",
        "dwt",
        "--vary",
        "method=bishrink,visushrink",
        "--vary",
        "levels=2..4");
    JsonNode ranking = Cli.JSON.readTree(folder.resolve("results.json").toFile()).get("ranking");
    open(folder.resolve("report.html"));

    assertThat(browser.texts("#ranking th")).startsWith("Rank", "method", "levels", "PSNR, dB");
    assertThat(numbers("#ranking td:nth-child(4)"))
        .zipSatisfy(
            ranking.findValues("psnr"),
            (shown, psnr) -> assertThat(shown).isCloseTo(psnr.asDouble(), within(0.006)));
    browser.click("#ranking th:nth-child(3) button");
    assertThat(browser.texts("#ranking td:nth-child(3)"))
        .containsExactly("2", "2", "3", "3", "4", "4");
    browser.click("#ranking th:nth-child(3) button");
    assertThat(browser.texts("#ranking td:nth-child(3)"))
        .containsExactly("4", "4", "3", "3", "2", "2");
    browser.click("#ranking th:nth-child(4) button");
    assertThat(numbers("#ranking td:nth-child(1)")).containsExactly(6.0, 5.0, 4.0, 3.0, 2.0, 1.0);

    assertThat(browser.texts("#time circle")).hasSize(6);
    assertThat(browser.texts("#effects circle")).hasSize(2 * 6);
    assertThat(browser.texts("#effects text"))
        .contains("method", "bishrink", "visushrink", "levels");
    assertThat(browser.each("#crops article:first-of-type img", "alt"))
        .hasSize(5)
        .startsWith("Input")
        .endsWith("Reference");
    assertThat(browser.each("#crops img", "src")).hasSize(10).doesNotHaveDuplicates();
  }

  @Test
  void aSweepsWarningsComeFirstAndNamesStayText() throws Exception {
    Cli.run(
            "sweep",
            awkwardInputs(),
            "-o",
            folder.resolve("out"),
            "--vary",
            "levels=1",
            "--sigma",
            9000)
        .expect(1);
    open(folder.resolve("out/report.html"));

    assertThat(browser.each("section", "id")).startsWith("failures", "doubts", "best");
    assertThat(browser.texts("#failures td").get(0)).endsWith("bad" + MARKUP);
    assertThat(browser.texts("#images td:first-child")).containsExactly(MARKUP, SCRIPT_END);
    assertThat(browser.texts("#crops h3")).containsExactly(MARKUP, SCRIPT_END);
  }

  @Test
  void thePolicyRefusesAnyOtherScriptOrPicture() throws Exception {
    Cli.ok(
        "denoise",
        Pictures.small(folder.resolve("a.tif"), 1),
        "-o",
        folder.resolve("b.tif"),
        "--report",
        folder.resolve("run.html"));
    open(folder.resolve("run.html"));

    browser.evaluate(
        "document.body.append(Object.assign(document.createElement('script'), {text: 'document.title = 1'}))");

    assertThat(browser.evaluate("document.title").asText()).isEqualTo("Stillwave run");
    assertThat(browser.console()).singleElement().asString().contains("Content Security Policy");
    assertThat(browser.each("meta[http-equiv]", "content"))
        .singleElement()
        .asString()
        .startsWith("default-src 'none'; img-src data:;");
  }

  @Test
  void theSliderShowsTheInputOnItsLeftAndTheOutputOnItsRightPixelForPixel() throws Exception {
    Path output = folder.resolve("clean.tif");
    Cli.ok("denoise", PAGE, "-o", output, "--report", folder.resolve("run.html"));
    open(folder.resolve("run.html"));
    Matcher place =
        Pattern.compile("column (\\d+), row (\\d+)")
            .matcher(browser.texts("#previews article p").get(0));
    assertThat(place.find()).isTrue();
    Rect window =
        new Rect(Integer.parseInt(place.group(1)), Integer.parseInt(place.group(2)), 0, 0);
    Raster before = Pictures.pixels(Path.of(PAGE));
    Raster after = Pictures.pixels(output);

    assertShows(window, 200, before);
    assertShows(window, 300, after);
    browser.drag(".slider input", 150);
    assertShows(window, 300, before);
    assertShows(window, 450, after);
    browser.type(".slider input", "\uE011");
    assertShows(window, 200, after);
    assertThat(browser.each(".residual", "naturalWidth")).containsExactly("512");
  }

  /** Requires a column of the slider on the screen to hold the image's own values. */
  @Test
  void theStripeProfileAndTheSigmaMapAreDrawn() throws Exception {
    Path input = Pictures.write(folder.resolve("in.tif"), Artefacts.all(256, 200, 1).source());
    Path page = folder.resolve("run.html");
    Cli.ok(
        "denoise",
        input,
        "-o",
        folder.resolve("out.tif"),
        "--destripe",
        "auto",
        "--outliers",
        "hot",
        "--report",
        page);
    open(page);

    assertThat(browser.texts(".stripes figcaption"))
        .hasSize(2)
        .last()
        .asString()
        .contains("rows", "every 8");
    assertThat(
            browser.evaluate("document.querySelector('.stripes polyline').points.length").asInt())
        .isEqualTo(256);
    assertThat(browser.texts(".sigma-map rect")).hasSizeGreaterThan(24);
    assertThat(browser.evaluate("document.querySelector('.noise').textContent").asText())
        .contains("Noise of band 1", "Certainty: sigma is likely", "Spectrum");
    assertThat(
            browser
                .evaluate("document.querySelector('.noise-spectrum polyline').points.length")
                .asInt())
        .isEqualTo(7);
    assertThat(browser.texts("#images td")).anyMatch(cell -> cell.contains("outliers replaced"));
  }

  private static void assertShows(Rect window, int column, Raster image) throws Exception {
    BufferedImage screen = browser.screenshot(".slider");
    List<Integer> shown =
        IntStream.range(0, 200).mapToObj(y -> screen.getRGB(column, y) & 0xff).toList();
    List<Integer> expected =
        IntStream.range(5, 195)
            .mapToObj(y -> (int) image.get(0, window.x0() + column, window.y0() + y))
            .toList();
    // The element may start at a fraction of a pixel, which its screenshot rounds.
    assertThat(shown).as("column %d", column).containsSequence(expected);
  }

  @ParameterizedTest
  @ValueSource(strings = {"--pool=image", "--tile-size=128", "--pool=collection"})
  void everySubbandHasItsSureCurveWithTheThresholdThatWasApplied(String how) throws Exception {
    Path record = folder.resolve("run.json");
    Cli.ok(
        "denoise",
        PAGE,
        "-o",
        folder.resolve("a.tif"),
        how,
        "--transform",
        "dwt",
        "--levels",
        2,
        "--report",
        folder.resolve("run.html"),
        "--report",
        record);
    open(folder.resolve("run.html"));

    JsonNode page = Cli.JSON.readTree(record.toFile()).at("/images/0/pages/0");
    assertThat(browser.texts("#images td")).contains(page.get("noise").asText());
    assertThat(browser.texts(".curves polyline")).hasSize(6);
    Map<String, Double> applied = new HashMap<>();
    page.at("/parameters/bands/0/subbands")
        .forEach(one -> applied.put(one.get("name").asText(), one.get("threshold").asDouble()));
    assertThat(browser.texts(".curves b"))
        .zipSatisfy(
            browser.texts(".curves circle title"),
            (subband, chosen) ->
                assertThat(Double.valueOf(chosen.split("[ ,]", -1)[1]))
                    .isCloseTo(applied.get(subband), withinPercentage(1)));
  }

  @Test
  void aRunsFailuresComeFirstAndNamesStayText() throws Exception {
    Cli.run(
            "denoise",
            awkwardInputs(),
            "-o",
            folder.resolve("out"),
            "--report",
            folder.resolve("run.html"))
        .expect(1);
    open(folder.resolve("run.html"));

    assertThat(browser.each("section", "id")).startsWith("failures");
    assertThat(browser.texts("#failures td").get(0)).endsWith("bad" + MARKUP);
    assertThat(browser.texts("#previews h3")).containsExactlyInAnyOrder(MARKUP, SCRIPT_END);
  }

  @Test
  void outputsThatAreCurrentGetPicturesTooAndFurtherCurvesOpenOnAClick() throws Exception {
    Cli.ok("denoise", SCENE, "-o", folder.resolve("a.tif"), "--levels", 1);
    Cli.ok(
        "denoise",
        SCENE,
        "-o",
        folder.resolve("a.tif"),
        "--levels",
        1,
        "--report",
        folder.resolve("run.html"));
    open(folder.resolve("run.html"));
    int curves = browser.texts(".curves polyline").size();

    browser.click("details:last-of-type summary");

    assertThat(browser.texts("#images td")).contains("current");
    assertThat(browser.texts("#previews figcaption").get(0)).contains("Contrast is stretched");
    assertThat(browser.screenshot("details:last-of-type .curves").getHeight()).isGreaterThan(50);
    assertThat(browser.texts(".curves polyline")).hasSize(2 * curves);
  }

  @ParameterizedTest
  @ValueSource(strings = {"sweep", "denoise"})
  void tenThousandImagesMakeASmallPageThatTurnsAndFilters(String command) throws Exception {
    Path first = Pictures.write(folder.resolve("first.png"), Pictures.noisy(8, 8, 300, 1));
    Path inputs = Files.createDirectories(folder.resolve("in"));
    for (int i = 0; i < 10_000; i++) {
      Files.copy(first, inputs.resolve("scan-%04d.png".formatted(i)));
    }
    Path page = folder.resolve("out/report.html");
    List<Object> options =
        command.equals("sweep")
            ? List.of("--vary", "method=none", "--add-noise", 5)
            : List.of("--method", "none", "--report", page);
    Cli.ok(command, inputs, "-o", page.getParent(), options);
    open(page);

    assertThat(Files.size(page)).isLessThan(1 << 20);
    assertThat(browser.evaluate("document.querySelectorAll('*').length").asInt()).isLessThan(1000);
    assertThat(browser.texts("#images .pager span").get(0)).endsWith("of 10,000");
    browser.click("#images th:first-child button");
    int rows = browser.texts("#images tbody tr").size();
    browser.click("#images .pager button:last-child");
    assertThat(browser.texts("#images td:first-child")).startsWith("scan-%04d.png".formatted(rows));
    browser.type("#images .pager input", "n-9876");
    assertThat(browser.texts("#images td:first-child")).containsExactly("scan-9876.png");
  }
}
