package org.mcptt.server.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.mcptt.client.McpttClient;
import org.mcptt.client.audio.Audio;
import org.mcptt.client.call.CallOption;
import org.mcptt.server.Server;
import org.mcptt.server.admin.ServerStatus;
import org.mcptt.server.config.Config;
import org.mcptt.server.identity.profile.Right;
import org.mcptt.sip.transport.Addresses;

/**
 * Runs one real server, or two partner systems, with alice, bob and erin registered. Every user has every right, and
 * answers manually unless the caller asks otherwise.
 */
final class TestSystems implements AfterEachCallback {
    private static final String SERVER = """
            domain: mcptt.example.%1$s
            users: %1$s-users.yaml
            sip: {listen: ['udp://%2$s'], identity: 'sip:mcptt@ims.example.%1$s'}
            media: {ports: any}
            calls: {forwarding: %3$s}
            """;
    private static final String PARTNER = """
            partners:
              - domain: mcptt.example.%1$s
                identity: sip:mcptt@ims.example.%1$s
                route: sip:%2$s;transport=udp;lr
                trusted: [%3$s]
                alias-domains: [fa.example.%1$s]
            """;
    private static final String USERS = """
            roles:
              all: [%2$s]
            users:
              - {id: 'sip:alice@mcptt.example.%1$s', public-identities: ['sip:alice@ims.example.%1$s'], password: p, role: all}
              - {id: 'sip:bob@mcptt.example.%1$s', public-identities: ['sip:bob@ims.example.%1$s'], password: p, role: all}
              - {id: 'sip:erin@mcptt.example.%1$s', public-identities: ['sip:erin@ims.example.%1$s'], password: p, role: all}
              - {id: 'sip:frank@mcptt.example.%1$s', public-identities: ['sip:frank@ims.example.%1$s'], password: p, role: all}
            aliases:
              - id: sip:medic@fa.example.%1$s
                users: ['sip:alice@mcptt.example.%1$s', 'sip:bob@mcptt.example.%1$s', 'sip:erin@mcptt.example.%1$s']
                max-holders: 2
            """;

    Party alice;
    Party bob;
    Party erin;
    private final Map<String, Server> servers = new HashMap<>();
    private final List<Party> parties = new ArrayList<>();
    private Topology topology;
    private int hertz = 200;

    void start(Path folder, Topology chosen) {
        start(folder, chosen, "client");
    }

    void start(Path folder, Topology chosen, String forwarding) {
        topology = chosen;
        try {
            if (topology.atThePartner.isEmpty()) {
                launch(folder, "org", SERVER.formatted("org", "127.0.0.1:0", forwarding));
            } else {
                String org = freePoint("127.0.0.4");
                String net = freePoint("127.0.0.5");
                launch(
                        folder,
                        "org",
                        SERVER.formatted("org", org, forwarding) + PARTNER.formatted("net", net, "127.0.0.5"));
                launch(
                        folder,
                        "net",
                        SERVER.formatted("net", net, forwarding) + PARTNER.formatted("org", org, "127.0.0.4"));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        alice = register("alice");
        bob = register("bob");
        erin = register("erin");
    }

    /** Partners must know each other's port before either starts. Nothing else binds these addresses. */
    private static String freePoint(String host) throws IOException {
        try (DatagramSocket probe = new DatagramSocket(0, Addresses.parse(host))) {
            return host + ":" + probe.getLocalPort();
        }
    }

    private void launch(Path folder, String system, String yaml) throws IOException {
        String rights = Stream.of(Right.values())
                .filter(right -> right != Right.FAILURE_RESTRICTION)
                .map(Right::toString)
                .collect(Collectors.joining(", "));
        Files.writeString(folder.resolve(system + "-users.yaml"), USERS.formatted(system, rights));
        servers.put(system, Server.start(Config.read(Files.writeString(folder.resolve(system + ".yaml"), yaml))));
    }

    /** Deregisters one user before the end of the test. */
    void deregister(Party party) {
        party.client.close();
        party.assertHeardOnlyExpectedSpeech();
        parties.remove(party);
    }

    Party register(String name) {
        String system = topology.atThePartner.equals(name) ? "net" : "org";
        Party party = new Party(
                McpttClient.builder()
                        .user(name)
                        .password("p")
                        .domain("mcptt.example." + system)
                        .imsDomain("ims.example." + system)
                        .server(servers.get(system).listeningPoints().get(0).toString()),
                "medic@fa.example." + system);
        parties.add(party);
        return party;
    }

    /** Returns these options, plus NO_FLOOR if the topology has no floor control. */
    CallOption[] options(CallOption... options) {
        return Stream.concat(
                        Stream.of(options), topology.floorControl ? Stream.empty() : Stream.of(CallOption.NO_FLOOR))
                .toArray(CallOption[]::new);
    }

    void call(Party caller, Party callee) {
        caller.client.call(callee.id(), options(CallOption.AUTO));
        expectConnected(caller, callee);
    }

    void expectConnected(Party caller, Party callee) {
        caller.expect("connected floor=" + topology.floorControl + " " + callee.id());
        callee.expect("connected floor=" + topology.floorControl + " " + caller.id());
    }

    /** Sends speech in each direction. The party that holds the floor must be {@code first}. */
    void talk(Party first, Party second) {
        say(first, second);
        say(second, first);
    }

    void say(Party talker, Party listener) {
        hertz += 100;
        Audio word = Audio.tone(hertz, Duration.ofMillis(40));
        talker.client.talk(word);
        listener.expectSpeech(word);
        if (!talker.client.status().get("floor").equals("none")) {
            talker.client.release();
            listener.expect("speech-ended");
        }
    }

    void hangUp(Party one, Party other) {
        one.client.hangup();
        other.expect("ended remote-hangup " + one.id());
    }

    int sessions() {
        return servers.values().stream()
                .mapToInt(server -> server.status().sessions())
                .sum();
    }

    /**
     * Checks that no call is left, that each party heard only what was said to it, and that the servers hold nothing
     * once the clients have closed.
     */
    void assertAllReleased() {
        awaitNoCall();
        parties.forEach(party -> party.client.close());
        parties.forEach(Party::assertHeardOnlyExpectedSpeech);
        servers.values().forEach(TestSystems::assertHoldsNothing);
    }

    void awaitNoCall() {
        eventually(() -> {
            assertThat(parties)
                    .allSatisfy(party -> assertThat(party.client.status().get("state"))
                            .as(party.id())
                            .isEqualTo("idle"));
            assertThat(servers.values())
                    .allSatisfy(server -> assertThat(server.status())
                            .extracting(ServerStatus::calls, ServerStatus::busyUsers)
                            .containsOnly(0));
        });
    }

    /** Transactions are left out: they linger for 32 s (RFC 3261 17). */
    static void assertHoldsNothing(Server server) {
        eventually(() -> assertThat(server.status())
                .extracting(
                        ServerStatus::registeredUsers,
                        ServerStatus::calls,
                        ServerStatus::busyUsers,
                        ServerStatus::sessions,
                        ServerStatus::dialogs,
                        ServerStatus::mediaPorts)
                .containsExactly(0, 0, 0, 0, 0, 0));
    }

    static void eventually(ThrowingRunnable assertion) {
        await().pollDelay(Duration.ZERO).pollInterval(Duration.ofMillis(5)).untilAsserted(assertion);
    }

    @Override
    public void afterEach(ExtensionContext context) {
        parties.forEach(party -> party.client.close());
        servers.values().forEach(Server::close);
        if (context.getExecutionException().isPresent()) {
            parties.forEach(party -> System.err.println(party.id() + " saw " + party.client.events()));
        }
    }
}
