package org.mcptt.client.soak;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.client.ClientBuilder;
import org.mcptt.client.McpttClient;
import org.mcptt.client.demo.DemoLab;
import org.mcptt.client.event.ClientException;
import org.mcptt.client.process.ServerProcess;
import org.mcptt.sip.message.Tokens;

/** Runs the server for the soak test, through its launcher script, on free loopback ports and with a small heap. */
final class ServerUnderTest implements AutoCloseable {
    /** The timers are short so that more fault scenarios fit into a run. */
    private static final String SETTINGS = """
            admin: {listen: "127.0.0.1:0"}
            calls: {ring-timeout: 10s, probe-after: 10s}
            floor: {inactivity: 15s}
            """;

    private static final String USER =
            "  - {id: 'sip:%s@mcptt.example.org', public-identities: ['sip:%<s@ims.example.org'], password: \"PASSWORD\", role: responder}\n";
    private static final int TIMEOUT_SECONDS = 30;

    final String password = Tokens.next();
    private final ServerProcess process;
    private final List<String> users;

    /** {@code users} are provisioned in addition to the demo's. */
    ServerUnderTest(List<String> users, Consumer<String> log) {
        this.users = users;
        this.process = new ServerProcess(log);
    }

    void start(String launcher) {
        ProcessBuilder mcptt = new ProcessBuilder("sh", launcher);
        mcptt.environment().merge("MCPTT_JAVA_OPTS", "-Xmx256m", (given, heap) -> heap + " " + given);
        process.start(mcptt, folder -> configure(folder, "guest"));
    }

    /** Replaces the previous guest user with this one, and makes the server reload its users. */
    void reload(String guest) throws IOException {
        var unused = configure(process.folder(), guest);
        httpRequest("POST", "/api/reload");
    }

    private Path configure(Path folder, String guest) throws IOException {
        return DemoLab.write(
                folder,
                password,
                SETTINGS,
                Stream.concat(users.stream(), Stream.of(guest))
                        .map(USER::formatted)
                        .collect(Collectors.joining()));
    }

    String address(String scheme) {
        return process.address(scheme);
    }

    InetSocketAddress socket(String scheme) {
        URI uri = URI.create(address(scheme));
        return new InetSocketAddress(uri.getHost(), uri.getPort());
    }

    ClientBuilder handset(String scheme) {
        return McpttClient.builder().server(address(scheme)).password(password);
    }

    MetricsSnapshot scrape() throws IOException {
        return new MetricsSnapshot(httpRequest("GET", "/metrics"));
    }

    void collectGarbage() throws IOException, InterruptedException {
        Process jcmd = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "jcmd").toString(),
                        String.valueOf(process.handle().pid()),
                        "GC.run")
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
        if (!jcmd.waitFor(TIMEOUT_SECONDS, TimeUnit.SECONDS) || jcmd.exitValue() != 0) {
            jcmd.destroyForcibly();
            throw new ClientException("jcmd could not make the server collect its garbage");
        }
    }

    private String httpRequest(String method, String path) throws IOException {
        HttpURLConnection http =
                (HttpURLConnection) URI.create(address("http") + path).toURL().openConnection(Proxy.NO_PROXY);
        http.setRequestMethod(method);
        http.setReadTimeout(TIMEOUT_SECONDS * 1000);
        try (InputStream body = http.getInputStream()) {
            return new String(body.readAllBytes(), UTF_8);
        }
    }

    @Override
    public void close() {
        process.close();
    }
}
