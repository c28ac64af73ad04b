package org.mcptt.server.console;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.mcptt.client.McpttClient;
import org.mcptt.client.call.CallOption;
import org.mcptt.client.event.Event;
import org.mcptt.server.Server;
import org.mcptt.server.config.Config;
import org.mcptt.server.wire.Tools;

/** A real server with its admin listener on loopback. Closing it also closes the clients that it registered. */
final class Lab implements AutoCloseable {
    static final Path USERS = Path.of("../config/users.yaml").toAbsolutePath();

    private final List<McpttClient> clients = new ArrayList<>();
    private final Server server;
    private boolean closed;

    Lab(Path folder, Path users, String moreAdmin) throws IOException {
        this(folder, users, moreAdmin, "");
    }

    Lab(Path folder, Path users, String moreAdmin, String moreSections) throws IOException {
        server = Server.start(Config.read(
                Files.writeString(folder.resolve("server.yaml"), """
                domain: mcptt.example.org
                users: '%s'
                sip: {listen: ['udp://127.0.0.1:0'], identity: 'sip:mcptt@ims.example.org'}
                media: {ports: any}
                admin: {listen: '127.0.0.1:0'%s}
                %s
                """.formatted(users, moreAdmin, moreSections))));
    }

    String console() {
        return "http://127.0.0.1:" + server.adminAddress().orElseThrow().getPort() + "/";
    }

    int calls() {
        return server.status().calls();
    }

    McpttClient register(String user) {
        McpttClient client = McpttClient.builder()
                .user(user)
                .server(server.listeningPoints().get(0).toString())
                .password("lab-only")
                .start();
        clients.add(client);
        return client;
    }

    static Event expect(McpttClient client, String event) {
        return client.expect(event + " " + Tools.TIMEOUT.toSeconds() + "s");
    }

    static void connect(McpttClient caller, McpttClient callee, CallOption... options) {
        caller.call(callee.id(), options);
        Stream.of(caller, callee).forEach(client -> expect(client, "connected"));
    }

    /** Places a call that must be refused, and returns the status and the MCPTT warning, for example 403/159. */
    static String expectRefusal(McpttClient caller, String callee, CallOption... options) {
        caller.call(callee, options);
        return expect(caller, "ended").result();
    }

    @Override
    public void close() {
        if (!closed) {
            closed = true;
            try (server) {
                clients.forEach(McpttClient::close);
            }
        }
    }
}
