package org.mcptt.server.console;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.mcptt.server.wire.Tools;

/** A W3C WebDriver session with headless Chromium, which is set up to make no DNS lookups or background requests. */
final class ChromeDriver implements AutoCloseable {
    static final ObjectMapper JSON = new ObjectMapper();
    private static final Pattern STARTED = Pattern.compile("started successfully on port (\\d+)\\.");

    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final Process driver;
    private final String session;

    ChromeDriver(Path folder, Path downloads) throws IOException {
        String chromium = Tools.require("chromium", "chromium");
        Path log = folder.resolve("chromedriver.log");
        driver = new ProcessBuilder(Tools.require("chromedriver", "chromium-driver"), "--port=0")
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            Tools.eventually(() -> assertThat(Files.readString(log)).containsPattern(STARTED));
            String port = STARTED.matcher(Files.readString(log))
                    .results()
                    .findFirst()
                    .orElseThrow()
                    .group(1);
            String sessions = "http://127.0.0.1:" + port + "/session";
            Map<String, Object> wanted = Map.of(
                    "goog:loggingPrefs", Map.of("browser", "ALL"),
                    "goog:chromeOptions",
                            Map.of(
                                    "binary", chromium,
                                    "args", flags(folder),
                                    "prefs",
                                            Map.of(
                                                    "download.default_directory",
                                                    downloads.toString(),
                                                    "profile.default_content_setting_values.automatic_downloads",
                                                    1)));
            JsonNode created = send("POST", sessions, Map.of("capabilities", Map.of("alwaysMatch", wanted)));
            session = sessions + "/" + created.get("sessionId").asText();
        } catch (IOException | RuntimeException | AssertionError e) {
            stop();
            throw e;
        }
    }

    private static List<String> flags(Path folder) {
        List<String> flags = new ArrayList<>(List.of(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--disable-dev-shm-usage",
                "--no-proxy-server",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                "--window-size=1366,900",
                "--user-data-dir=" + folder.resolve("profile")));
        // Chromium's sandbox does not start as root.
        if (System.getProperty("user.name").equals("root")) {
            flags.add("--no-sandbox");
        }
        return flags;
    }

    JsonNode post(String command, Map<String, ?> parameters) {
        return send("POST", session + "/" + command, parameters);
    }

    private JsonNode send(String method, String address, Map<String, ?> parameters) {
        try {
            HttpRequest request = HttpRequest.newBuilder(URI.create(address))
                    .timeout(Tools.TIMEOUT.multipliedBy(2))
                    .method(method, HttpRequest.BodyPublishers.ofString(JSON.writeValueAsString(parameters)))
                    .build();
            HttpResponse<String> response = http.send(request, HttpResponse.BodyHandlers.ofString());
            JsonNode value = JSON.readTree(response.body()).get("value");
            assertThat(response.statusCode())
                    .as(() -> value.path("message").asText())
                    .isEqualTo(200);
            return value;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(e);
        }
    }

    @Override
    public void close() {
        try {
            send("DELETE", session, Map.of());
        } finally {
            stop();
        }
    }

    private void stop() {
        List<ProcessHandle> browsers = driver.descendants().toList();
        driver.destroyForcibly().onExit().join();
        browsers.forEach(ProcessHandle::destroyForcibly);
    }
}
