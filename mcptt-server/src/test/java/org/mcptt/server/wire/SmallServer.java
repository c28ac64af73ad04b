package org.mcptt.server.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A server process with a 256 MiB heap and media ports for six ordinary calls, behind a scripted core. Alice and Bob
 * stay in a call throughout.
 */
final class SmallServer implements AutoCloseable {
    static final String PSI = "sip:mcptt@ims.example.org";

    final TextCore core = new TextCore();
    Http api;
    private final Udp alice = new Udp("127.0.0.1");
    private final Udp bob = new Udp("127.0.0.1");
    private final Child process;
    private InetSocketAddress tcp;
    private TextCore.Call call;
    private int sequence = 1;

    SmallServer(Path folder) throws IOException {
        Tools.write(
                folder.resolve("users.yaml"),
                Stream.of("alice", "bob", "carol", "erin", "frank")
                        .map(
                                "  - {id: 'sip:%s@mcptt.example.org', public-identities: ['sip:%<s@ims.example.org'], role: all}\n"
                                        ::formatted)
                        .collect(Collectors.joining("", """
                        roles:
                          all: [private-call, private-call-participation, automatic-commencement, manual-commencement,
                                emergency-private-call, request-first-to-answer-call]
                        users:
                        """, "")));
        int ports = Ports.free(7 * 6);
        Path file = Tools.write(
                folder.resolve("server.yaml"),
                core.section().replace(":0']", ":0', 'tcp://127.0.0.1:0']").replace(";lr", ";transport=udp;lr")
                        + """
                        domain: mcptt.example.org
                        users: users.yaml
                        media: {ports: %d-%d, ice: 'off'}
                        admin: {listen: '127.0.0.1:0'}
                        drain: {grace: 1ms}
                        """.formatted(ports, ports + 7 * 6 - 1));
        List<String> command =
                new ArrayList<>(Tools.java("org.mcptt.server.cli.Main", "server", "--config", file.toString()));
        command.add(1, "-Xmx256m");
        process = new Child(folder, command);
    }

    void start() throws IOException {
        Tools.eventually(() -> assertThat(log()).containsPattern("ready.*\n"));
        tcp = listening("tcp");
        api = new Http(listening("http"));
        core.register(listening("udp"));
        call = core.call(speechAt(alice), speechAt(bob));
        try (TextStream stream = new TextStream(connect("127.0.0.1"))) {
            for (String user : List.of("carol", "erin")) {
                assertThat(stream.request("REGISTER", PSI, from(user, "REGISTER"), ""))
                        .startsWith("SIP/2.0 200");
            }
        }
    }

    /** Returns the headers that {@link TextStream#request} does not add, for a new request from this user. */
    static String from(String user, String method) {
        return """
                From: <sip:%s@ims.example.org>;tag=1
                To: <sip:%<s@ims.example.org>
                P-Asserted-Identity: <sip:%<s@ims.example.org>
                Call-ID: %s
                CSeq: 1 %s
                Contact: <sip:HERE>
                """.formatted(user, UUID.randomUUID(), method);
    }

    /**
     * Builds a request's headers, except Content-Length. They name the server's own address, so nothing goes elsewhere.
     */
    String head(String method, String user, String more) {
        String here = "127.0.0.1:" + tcp.getPort();
        return method + " " + PSI + " SIP/2.0\nVia: SIP/2.0/TCP " + here + ";branch=z9hG4bK1\n"
                + from(user, method).replace("HERE", here) + more;
    }

    Socket connect(String from) throws IOException {
        Socket socket =
                new Socket(tcp.getAddress(), tcp.getPort(), Udp.at(from, 0).getAddress(), 0);
        socket.setSoTimeout((int) Tools.TIMEOUT.toMillis());
        socket.setTcpNoDelay(true);
        return socket;
    }

    long metric(String name) {
        return Math.round(
                Double.parseDouble(TextCore.find(api.ask("GET /metrics").body(), "^" + Pattern.quote(name) + " (.*)")));
    }

    String log() {
        return process.output();
    }

    /** Checks that the call still relays speech and that an in-dialog request is answered. */
    void assertTheCallIsUp() throws IOException {
        byte[] speech = {(byte) 0x80, 0, 0, (byte) ++sequence, 0, 0, 0, 0, 0, 0, 0, 1, 42};
        alice.send(TextCore.stream(call.answerToAlice(), "audio"), speech);
        assertThat(bob.next()).isEqualTo(speech);
        try (TextStream stream = new TextStream(connect("127.0.0.1"))) {
            String dialog = "From: <sip:alice@ims.example.org>;tag=alice\nCall-ID: call\nCSeq: " + sequence
                    + " OPTIONS\n" + TextCore.find(call.answerToAlice(), "^(To: .*)") + "\n";
            assertThat(stream.request("OPTIONS", PSI, dialog, "")).startsWith("SIP/2.0 200");
        }
    }

    private InetSocketAddress listening(String scheme) {
        return Udp.at("127.0.0.1", Integer.parseInt(TextCore.find(log(), scheme + "://127.0.0.1:(\\d+)")));
    }

    private static String speechAt(Udp socket) {
        return TextCore.sdp("m=audio " + socket.port() + " RTP/AVP 0\n");
    }

    @Override
    public void close() {
        process.kill();
        core.close();
        alice.close();
        bob.close();
    }
}
