package org.mcptt.server.simulation;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.mcptt.server.config.Config;

/**
 * Builds the server configurations from which a run picks one. Each run replaces the users in its configuration, so
 * threads must not share them.
 */
final class Configurations {
    private static final List<String> CALLS = List.of(
            "forwarding: client",
            "forwarding: server",
            "forwarding: client, max-per-user: 2, first-turn: callee, max-forwardings: 1",
            "forwarding: server, max-per-user: 2, max-forwardings: 2",
            "forwarding: client, no-setting: reject, max-duration: 5s",
            "forwarding: server, max-per-user: 3, max-duration: 20s");

    private Configurations() {}

    static Map<String, Config> read() {
        try {
            Path folder = Files.createTempDirectory("simulation");
            Path users = Files.writeString(
                    folder.resolve("users.yaml"),
                    "users: [{id: '%s', public-identities: ['%s']}]"
                            .formatted(SipText.id("a"), SipText.publicIdentity("a")));
            Path file = folder.resolve("server.yaml");
            Map<String, Config> all = new LinkedHashMap<>();
            for (String calls : CALLS) {
                // The ranges are small, so that ports are reused by later calls and sometimes run out.
                for (String ports : List.of("20000-20029", "20000-20071")) {
                    boolean singleFormat = all.size() % 5 == 4;
                    Files.writeString(file, """
                            domain: mcptt.example.org
                            users: users.yaml
                            sip:
                              listen: [%s]
                              identity: %s
                              core: {route: 'sip:%s;lr', trusted: [127.0.0.2]}
                            media: {ports: %s, single-format: %s}
                            floor: {max-talk: 1s, grace: 1s, end-of-media: 2s, inactivity: 8s}
                            calls: {ring-timeout: 10s, %s}
                            """.formatted(
                                    SimulatedCore.SERVER,
                                    SimulatedCore.SERVICE,
                                    SimulatedCore.ADDRESS,
                                    ports,
                                    singleFormat,
                                    calls));
                    all.put(calls + ", ports: " + ports + ", single-format: " + singleFormat, Config.read(file));
                }
            }
            for (Path made : List.of(file, users, folder)) {
                Files.delete(made);
            }
            return all;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
