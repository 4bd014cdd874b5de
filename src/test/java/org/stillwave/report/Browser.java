package org.stillwave.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.stillwave.cli.Cli;
import org.stillwave.testing.Prerequisites;

/** Headless Chromium, driven over the WebDriver protocol on loopback. It can look up no host. */
final class Browser implements AutoCloseable {
  private static final String ELEMENT = "element-6066-11e4-a52e-4f735466cecf";
  private static final Pattern STARTED = Pattern.compile("started successfully on port (\\d+)");

  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final Process driver;
  private String base;

  Browser(Path folder) throws Exception {
    Path chromium = onPath("chromium");
    Path log = folder.resolve("chromedriver.log");
    driver =
        new ProcessBuilder(onPath("chromedriver").toString(), "--port=0")
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      base = "http://127.0.0.1:" + port(log) + "/session";
      base +=
          "/"
              + post(
                      "",
                      Map.of("capabilities", Map.of("alwaysMatch", capabilities(chromium, folder))))
                  .get("sessionId")
                  .asText();
    } catch (Exception | AssertionError e) {
      close();
      throw e;
    }
  }

  private static Path onPath(String command) {
    Prerequisites.command(command);
    return Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
        .map(folder -> Path.of(folder, command))
        .filter(Files::isExecutable)
        .findFirst()
        .orElseThrow();
  }

  private String port(Path log) throws Exception {
    for (int tenths = 0; tenths < 600 && driver.isAlive(); tenths++) {
      Matcher started = STARTED.matcher(Files.readString(log));
      if (started.find()) {
        return started.group(1);
      }
      Thread.sleep(100);
    }
    throw new AssertionError("chromedriver did not start: " + Files.readString(log));
  }

  private static Map<String, Object> capabilities(Path chromium, Path folder) {
    List<String> arguments =
        Cli.flat(
            List.of(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-sync"),
            List.of(
                "--disable-background-networking",
                "--disable-component-update",
                "--host-resolver-rules=MAP * ~NOTFOUND"),
            List.of(
                "--remote-debugging-pipe",
                "--window-size=1280,1400",
                "--user-data-dir=" + folder.resolve("profile")),
            // Chromium refuses to start its sandbox as root.
            "root".equals(System.getProperty("user.name")) ? List.of("--no-sandbox") : List.of());
    return Map.of(
        "goog:chromeOptions", Map.of("binary", chromium.toString(), "args", arguments),
        "goog:loggingPrefs", Map.of("browser", "ALL", "performance", "ALL"));
  }

  /** Opens a file, and forgets what earlier pages logged. */
  void open(Path page) throws Exception {
    post("/url", Map.of("url", "about:blank"));
    console();
    requests();
    post("/url", Map.of("url", page.toUri().toString()));
  }

  /** What the page has logged since the last call, errors and refused loads included. */
  List<String> console() throws Exception {
    return post("/se/log", Map.of("type", "browser")).findValuesAsText("message");
  }

  /** The addresses that the page has asked for since the last call, but for data in itself. */
  List<String> requests() throws Exception {
    List<String> urls = new ArrayList<>();
    for (String entry :
        post("/se/log", Map.of("type", "performance")).findValuesAsText("message")) {
      JsonNode event = Cli.JSON.readTree(entry).get("message");
      if (event.get("method").asText().equals("Network.requestWillBeSent")) {
        urls.add(event.at("/params/request/url").asText());
      }
    }
    return urls.stream().filter(url -> !url.startsWith("data:")).toList();
  }

  JsonNode evaluate(String expression, Object... arguments) throws Exception {
    return post(
        "/execute/sync", Map.of("script", "return " + expression, "args", List.of(arguments)));
  }

  /** A property of every element that matches. */
  List<String> each(String selector, String property) throws Exception {
    List<String> values = new ArrayList<>();
    evaluate(
            "[...document.querySelectorAll(arguments[0])].map((node) => node[arguments[1]])",
            selector,
            property)
        .forEach(value -> values.add(value.asText()));
    return values;
  }

  List<String> texts(String selector) throws Exception {
    return each(selector, "textContent");
  }

  void click(String selector) throws Exception {
    post("/element/" + find(selector) + "/click", Map.of());
  }

  void type(String selector, String keys) throws Exception {
    post("/element/" + find(selector) + "/value", Map.of("text", keys));
  }

  /** Drags the mouse from the middle of an element, by that many pixels to the right. */
  void drag(String selector, int pixels) throws Exception {
    evaluate("document.querySelector(arguments[0]).scrollIntoView({block: 'center'})", selector);
    List<Object> steps =
        List.of(
            Map.of(
                "type", "pointerMove", "origin", Map.of(ELEMENT, find(selector)), "x", 0, "y", 0),
            Map.of("type", "pointerDown", "button", 0),
            Map.of("type", "pointerMove", "origin", "pointer", "x", pixels, "y", 0),
            Map.of("type", "pointerUp", "button", 0));
    post(
        "/actions",
        Map.of("actions", List.of(Map.of("type", "pointer", "id", "mouse", "actions", steps))));
  }

  /** An element as it is on the screen. */
  BufferedImage screenshot(String selector) throws Exception {
    String png = send(request("/element/" + find(selector) + "/screenshot")).asText();
    return ImageIO.read(new ByteArrayInputStream(Base64.getDecoder().decode(png)));
  }

  private String find(String selector) throws Exception {
    return post("/element", Map.of("using", "css selector", "value", selector))
        .get(ELEMENT)
        .asText();
  }

  private HttpRequest.Builder request(String path) {
    return HttpRequest.newBuilder(URI.create(base + path)).timeout(Duration.ofMinutes(2));
  }

  private JsonNode post(String path, Object body) throws Exception {
    return send(
        request(path).POST(HttpRequest.BodyPublishers.ofString(Cli.JSON.writeValueAsString(body))));
  }

  private JsonNode send(HttpRequest.Builder request) throws Exception {
    HttpResponse<String> response =
        client.send(request.build(), HttpResponse.BodyHandlers.ofString());
    assertThat(response.statusCode()).as("%s", response.body()).isEqualTo(200);
    return Cli.JSON.readTree(response.body()).get("value");
  }

  @Override
  public void close() {
    List<ProcessHandle> children = driver.descendants().toList();
    children.forEach(ProcessHandle::destroyForcibly);
    driver.destroyForcibly().onExit().join();
  }
}
