package org.stillwave.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublisher;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandler;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/**
 * s3proxy on loopback, with one bucket and made-up credentials. Stillwave reaches it through a
 * {@link Relay}; tests look at it directly, with a client that shares no code with Stillwave's.
 */
final class S3Server implements AutoCloseable {
  static final String ACCESS_KEY = "made-up-access-key";
  static final String SECRET_KEY = "made-up-secret-key";
  static final String BUCKET = "s3a://bucket/";

  private static final DateTimeFormatter DATE =
      DateTimeFormatter.ofPattern("EEE, dd MMM uuuu HH:mm:ss 'GMT'", Locale.US);

  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final int port = Child.freePort();
  private final Path folder;
  private final Child server;
  private final Relay relay;

  S3Server(Path folder) throws Exception {
    this.folder = Files.createDirectories(folder);
    Path properties =
        Files.writeString(
            folder.resolve("s3proxy.properties"),
            """
            s3proxy.endpoint=http://127.0.0.1:%d
            s3proxy.authorization=aws-v2-or-v4
            s3proxy.identity=%s
            s3proxy.credential=%s
            jclouds.provider=transient
            """
                .formatted(port, ACCESS_KEY, SECRET_KEY));
    Path jar = Child.FOLDER.resolve("s3proxy.jar");
    server =
        new Child(
            "s3proxy",
            folder,
            Map.of(),
            Child.JAVA,
            "-XX:+UseSerialGC",
            "-Xmx4g",
            "-jar",
            jar,
            "--properties",
            properties);
    server.awaitLog("Started");
    relay = new Relay(port);
    send("PUT", "", "", BodyPublishers.noBody(), BodyHandlers.discarding());
  }

  Relay relay() {
    return relay;
  }

  /** A file of Spark settings for this server. S3A gives up quickly, so that faults reach us. */
  Path settings() throws IOException {
    return Files.writeString(
        folder.resolve("s3.conf"),
        """
        spark.hadoop.fs.s3a.endpoint http://127.0.0.1:%d
        spark.hadoop.fs.s3a.endpoint.region us-east-1
        spark.hadoop.fs.s3a.path.style.access true
        spark.hadoop.fs.s3a.connection.ssl.enabled false
        spark.hadoop.fs.s3a.aws.credentials.provider org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider
        spark.hadoop.fs.s3a.access.key %s
        spark.hadoop.fs.s3a.secret.key %s
        spark.hadoop.fs.s3a.attempts.maximum 1
        spark.hadoop.fs.s3a.retry.limit 1
        spark.hadoop.fs.s3a.retry.interval 10ms
        spark.hadoop.fs.s3a.retry.throttle.limit 1
        spark.hadoop.fs.s3a.retry.throttle.interval 10ms
        """
            .formatted(relay.port(), ACCESS_KEY, SECRET_KEY));
  }

  void put(String key, Path file) throws Exception {
    send("PUT", key, "", BodyPublishers.ofFile(file), BodyHandlers.discarding());
  }

  /** Copies an object to a new local file. */
  Path get(String key) throws Exception {
    Path file = Files.createTempFile(folder, "object", "");
    return send("GET", key, "", BodyPublishers.noBody(), BodyHandlers.ofFile(file));
  }

  /** The objects under a prefix, but for run records and the markers of folders outside work. */
  List<String> keys(String prefix) throws Exception {
    return listed("?prefix=" + prefix).stream()
        .filter(key -> !key.contains(".stillwave/runs/"))
        .filter(key -> !key.endsWith("/") || key.contains(".stillwave/work/"))
        .map(key -> key.substring(prefix.length()))
        .toList();
  }

  /** The keys of the multipart uploads that are neither completed nor aborted. */
  List<String> uploads() throws Exception {
    return listed("?uploads");
  }

  private List<String> listed(String query) throws Exception {
    String xml = send("GET", "", query, BodyPublishers.noBody(), BodyHandlers.ofString());
    return Pattern.compile("<Key>(.*?)</Key>")
        .matcher(xml)
        .results()
        .map(key -> key.group(1))
        .toList();
  }

  /** Sends a request with a signature of version 2. */
  private <T> T send(
      String method, String key, String query, BodyPublisher body, BodyHandler<T> reader)
      throws Exception {
    String path =
        new URI(null, null, "/bucket" + (key.isEmpty() ? "" : "/" + key), null).toASCIIString();
    String date = DATE.format(ZonedDateTime.now(ZoneOffset.UTC));
    Mac mac = Mac.getInstance("HmacSHA1");
    mac.init(new SecretKeySpec(SECRET_KEY.getBytes(UTF_8), "HmacSHA1"));
    String signed =
        method + "\n\n\n" + date + "\n" + path + (query.equals("?uploads") ? query : "");
    String signature = Base64.getEncoder().encodeToString(mac.doFinal(signed.getBytes(UTF_8)));
    HttpRequest request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path + query))
            .method(method, body)
            .header("Date", date)
            .header("Authorization", "AWS " + ACCESS_KEY + ":" + signature)
            .build();
    HttpResponse<T> response = client.send(request, reader);
    assertThat(response.statusCode()).as("%s %s: %s", method, path, response.body()).isEqualTo(200);
    return response.body();
  }

  @Override
  public void close() throws IOException {
    server.close();
    relay.close();
  }
}
