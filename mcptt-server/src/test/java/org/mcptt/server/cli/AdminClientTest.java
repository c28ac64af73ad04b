package org.mcptt.server.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Tests the admin client's timeouts and error reports against a stub HTTP server. */
class AdminClientTest {
    private HttpServer server;
    private AdminClient client;

    @BeforeEach
    void start() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            boolean change = exchange.getRequestMethod().equals("DELETE");
            exchange.sendResponseHeaders(change ? 500 : 200, 0);
            exchange.getResponseBody().write("{\"error\": \"not stored\"}".getBytes(StandardCharsets.UTF_8));
            exchange.close();
        });
        server.start();
        client = new AdminClient(
                "http://127.0.0.1:" + server.getAddress().getPort(), Optional.empty(), Optional.empty(), false);
    }

    @AfterEach
    void stop() {
        server.stop(0);
    }

    @Test
    void anExportThatCannotBeWrittenFailsAndDoesNotBlameTheServer() throws IOException {
        OutputStream closed = OutputStream.nullOutputStream();
        closed.close();
        for (OutputStream to : List.of(closed, new PrintStream(closed, false, StandardCharsets.UTF_8))) {
            assertThatThrownBy(() -> client.fetch("GET", "/api/records", null, to))
                    .hasMessageStartingWith("cannot write");
        }
    }

    @Test
    void aChangeWaitsForItsResultOnASlowDisk() throws Exception {
        assertThat(client.open("GET", "/api/status").getReadTimeout()).isEqualTo(3000);
        assertThat(client.open("DELETE", "/api/users/bob/forwarding").getReadTimeout())
                .isGreaterThan(60_000);
        assertThatThrownBy(() -> client.request("DELETE", "/api/users/bob/forwarding", null))
                .hasMessage("not stored");
    }
}
