package org.mcptt.server.admin.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mcptt.server.Server;
import org.mcptt.server.config.Config;

/** Checks the metrics whose values come from outside the server. */
class MetricsTest {
    @Test
    void droppedLogLinesAreExposed(@TempDir Path folder) throws IOException {
        Files.writeString(
                folder.resolve("users.yaml"),
                "users: [{id: 'sip:alice@mcptt.example.org', public-identities: ['sip:alice@ims.example.org'], password: test-only}]");
        Path file = Files.writeString(folder.resolve("server.yaml"), """
                domain: mcptt.example.org
                users: users.yaml
                sip: {listen: ['udp://127.0.0.1:0']}
                media: {ports: any}
                admin: {listen: '127.0.0.1:0'}
                """);
        try (Server server = Server.start(Config.read(file), () -> 7);
                InputStream metrics = URI.create(server.adminUrl().orElseThrow() + "/metrics")
                        .toURL()
                        .openConnection(Proxy.NO_PROXY)
                        .getInputStream()) {
            assertThat(new String(metrics.readAllBytes(), UTF_8)).contains("mcptt_log_lines_dropped_total 7");
        }
    }
}
