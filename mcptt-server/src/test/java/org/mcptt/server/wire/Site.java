package org.mcptt.server.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.mcptt.client.ClientBuilder;
import org.mcptt.server.Server;
import org.mcptt.server.admin.ServerStatus;
import org.mcptt.server.call.Outcome;
import org.mcptt.server.config.Config;

/** A JUnit extension that gives a test a temporary folder, and closes its servers, clients and processes afterwards. */
final class Site implements BeforeEachCallback, AfterEachCallback {
    private final Deque<AutoCloseable> owned = new ArrayDeque<>();
    private Path folder;

    @Override
    public void beforeEach(ExtensionContext context) throws IOException {
        folder = Files.createTempDirectory("mcptt-wire");
    }

    @Override
    public void afterEach(ExtensionContext context) throws Exception {
        Exception first = null;
        while (!owned.isEmpty()) {
            try {
                owned.pop().close();
            } catch (Exception e) {
                first = first == null ? e : first;
            }
        }
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        }
        if (first != null) {
            throw first;
        }
    }

    Path folder() {
        return folder;
    }

    <T extends AutoCloseable> T own(T resource) {
        owned.push(resource);
        return resource;
    }

    /** Copies a file of the repository. Each pair of {@code changes} is a text that must be there, and its replacement. */
    Path copy(String path, String... changes) {
        String text = Tools.read(Tools.HOME.resolve(path));
        for (int i = 0; i < changes.length; i += 2) {
            assertThat(text).as(path).contains(changes[i]);
            text = text.replace(changes[i], changes[i + 1]);
        }
        return Tools.write(folder.resolve(path), text);
    }

    /** Writes a server configuration with the lab's domain and users. {@code yaml} holds the other keys. */
    Path configuration(String yaml) {
        copy("config/users.yaml");
        return Tools.write(
                folder.resolve("server.yaml"), "domain: mcptt.example.org\nusers: config/users.yaml\n" + yaml);
    }

    /** Starts a server that is its own registrar, on one listening point. {@code more} holds any other sections. */
    Server standAlone(String listen, String more) {
        return start(configuration("sip: {listen: ['" + listen + "'], identity: 'sip:mcptt@ims.example.org'}\n"
                + (more.contains("media:") ? "" : "media: {ports: any}\n") + more));
    }

    Server start(Path configuration) {
        return own(Server.start(Config.read(configuration)));
    }

    /** Starts and registers a client for one of the lab's users. */
    Phone phone(String user, String server) {
        return phone(Phone.of(user, server));
    }

    Phone phone(ClientBuilder settings) {
        return own(new Phone(settings));
    }

    /** Returns the server's first listening point, in the form that a client takes. */
    static String hop(Server server) {
        return server.listeningPoints().get(0).toString();
    }

    static InetSocketAddress address(Server server) {
        return server.listeningPoints().get(0).address();
    }

    /** Waits for the count, because a call is counted just after its parties are told of its end. */
    static void assertCounted(Server server, Outcome outcome, long calls) {
        Tools.eventually(() -> assertThat(server.status().outcomes()).containsEntry(outcome, calls));
    }

    /** Transactions are left out: they linger for 32 s (RFC 3261 17). */
    static void assertHoldsNothing(Server server) {
        Tools.eventually(() -> assertThat(server.status())
                .extracting(
                        ServerStatus::calls,
                        ServerStatus::sessions,
                        ServerStatus::dialogs,
                        ServerStatus::mediaPorts,
                        ServerStatus::busyUsers)
                .containsOnly(0));
    }
}
