package org.mcptt.server.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketTimeoutException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.mcptt.server.cli.Commands;

/**
 * SIGKILL at random moments under a stream of changes. Each user has one change under way at a time, so after a restart the
 * user must be as last acknowledged, or as that one change leaves them. {@code -Dkills=50} runs it in full.
 */
class CrashTest {
    private static final int USERS = 12;
    private static final String INFO = "application/vnd.3gpp.mcptt-info+xml";

    @RegisterExtension
    final Site site = new Site();

    private final Random random = new Random(6);
    private final Map<Integer, State> acknowledged = new HashMap<>();
    private final Map<Integer, State> underWay = new HashMap<>();
    private DatagramSocket core;
    private InetSocketAddress server;
    private int requests;
    private int answers;

    private record State(boolean registered, String mode, boolean alias, String forwarding) {}

    private static final State AWAY = new State(false, "", false, "");

    @Test
    @Timeout(900)
    void nothingThatWasAcknowledgedIsLost() throws IOException {
        Path file = configure();
        int kills = Integer.getInteger("kills", 3);
        for (int round = 0; round <= kills; round++) {
            try (Child child = new Child(
                            site.folder(),
                            Tools.java("org.mcptt.server.cli.Main", "server", "--config", file.toString()));
                    DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
                Tools.eventually(() -> assertThat(child.output()).containsPattern("ready.*\n"));
                core = socket;
                core.setSoTimeout((int) Tools.TIMEOUT.toMillis());
                server = Udp.at("127.0.0.1", Integer.parseInt(TextCore.find(child.output(), "udp://127.0.0.1:(\\d+)")));
                verify(new Http(Udp.at(
                        "127.0.0.1", Integer.parseInt(TextCore.find(child.output(), "http://127.0.0.1:(\\d+)")))));
                if (round == 0) {
                    assertThat(Commands.run("server", "--config", file.toString()))
                            .startsWith("2 ")
                            .contains("another server has the store");
                }
                if (round < kills) {
                    stream(USERS + random.nextInt(600));
                    child.kill();
                    takeLastAnswers();
                }
            }
        }
        System.out.println(kills + " kills, " + answers + " changes acknowledged");
    }

    private Path configure() {
        StringBuilder users = new StringBuilder("users:\n");
        StringBuilder aliases = new StringBuilder("aliases:\n");
        for (int user = 0; user < USERS; user++) {
            users.append("  - {id: 'sip:u%d@m', public-identities: ['sip:u%<d@ims'], allow: [call-forwarding]}\n"
                    .formatted(user));
            aliases.append("  - {id: 'sip:a%d@fa', users: ['sip:u%<d@m']}\n".formatted(user));
        }
        Tools.write(site.folder().resolve("users.yaml"), users + aliases.toString());
        return Tools.write(site.folder().resolve("server.yaml"), """
                domain: m
                users: users.yaml
                sip: {listen: ['udp://127.0.0.1:0'], core: {route: 'sip:127.0.0.1:9;lr', trusted: [127.0.0.1]}}
                media: {ports: any, ice: 'off'}
                admin: {listen: '127.0.0.1:0'}
                """);
    }

    private void verify(Http api) {
        for (int user = 0; user < USERS; user++) {
            var found = api.get("/api/users/u" + user);
            State state = new State(
                    !found.get("devices").isEmpty(),
                    found.at("/devices/0/answerMode").asText(),
                    !found.get("aliases").isEmpty(),
                    found.at("/forwarding/always").asText());
            State last = acknowledged.getOrDefault(user, AWAY);
            assertThat(state).as("u%d after %d changes", user, answers).isIn(last, underWay.getOrDefault(user, last));
            acknowledged.put(user, state);
        }
        underWay.clear();
    }

    private void stream(int changes) throws IOException {
        for (int user = 0; user < USERS; user++) {
            change(user);
        }
        for (int n = 0; n < changes; n++) {
            change(takeAnswer());
        }
    }

    /** The process is dead, so all that it sent is waiting in the socket. */
    private void takeLastAnswers() throws IOException {
        core.setSoTimeout(1);
        try {
            while (!underWay.isEmpty()) {
                takeAnswer();
            }
        } catch (SocketTimeoutException none) {
            // The rest were never answered.
        }
    }

    private int takeAnswer() throws IOException {
        DatagramPacket packet = new DatagramPacket(new byte[4096], 4096);
        core.receive(packet);
        String response = new String(packet.getData(), 0, packet.getLength(), UTF_8);
        assertThat(response).startsWith("SIP/2.0 200");
        int user = Integer.parseInt(TextCore.find(response, "^Call-ID: (\\d+)-"));
        acknowledged.put(user, underWay.remove(user));
        answers++;
        return user;
    }

    private void change(int user) throws IOException {
        State now = acknowledged.get(user);
        int kind = now.registered() ? random.nextInt(10) : 0;
        if (kind == 0) {
            underWay.put(user, new State(!now.registered(), "", false, now.forwarding()));
            send(user, "REGISTER", "Expires: " + (now.registered() ? 0 : 3600) + "\n", "");
        } else if (kind < 4) {
            String mode = now.mode().equals("manual") ? "automatic" : "manual";
            underWay.put(user, new State(true, mode, now.alias(), now.forwarding()));
            send(
                    user,
                    "PUBLISH",
                    "Event: poc-settings\nContent-Type: application/poc-settings+xml\n",
                    "<poc-settings><entity id=\"x\"><am-settings><answer-mode>" + mode
                            + "</answer-mode></am-settings></entity></poc-settings>");
        } else if (kind < 7) {
            underWay.put(user, new State(true, now.mode(), !now.alias(), now.forwarding()));
            send(
                    user,
                    "PUBLISH",
                    "Event: presence\nExpires: " + (now.alias() ? "0" : "4294967295")
                            + "\nContent-Type: application/pidf+xml\n",
                    "<presence entity=\"sip:u%d@m\"><tuple id=\"x\"><status><functionalAlias functionalAliasID=\"sip:a%<d@fa\"/></status></tuple></presence>"
                            .formatted(user));
        } else {
            String target = "sip:a" + requests % USERS + "@fa";
            underWay.put(user, new State(true, now.mode(), now.alias(), target));
            send(
                    user,
                    "MESSAGE",
                    "Accept-Contact: *;+g.3gpp.icsi-ref=\"urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt\"\nContent-Type: "
                            + INFO + "\n",
                    "<mcpttinfo><request-type>forward-private-call-settings-request</request-type><call-forwarding-condition>immediate</call-forwarding-condition><call-forwarding-target>"
                            + target + "</call-forwarding-target></mcpttinfo>");
        }
    }

    private void send(int user, String method, String more, String body) throws IOException {
        requests++;
        byte[] message = TextCore.message("""
                %1$s sip:mcptt@m SIP/2.0
                Via: SIP/2.0/UDP 127.0.0.1:%2$d;branch=z9hG4bK%3$d
                From: <sip:u%4$d@ims>;tag=1
                To: <sip:u%4$d@ims>
                P-Asserted-Identity: <sip:u%4$d@ims>
                Contact: <sip:core@127.0.0.1>
                Call-ID: %4$d-%3$d
                CSeq: 1 %1$s
                """.formatted(method, core.getLocalPort(), requests, user) + more, body);
        core.send(new DatagramPacket(message, message.length, server));
    }
}
