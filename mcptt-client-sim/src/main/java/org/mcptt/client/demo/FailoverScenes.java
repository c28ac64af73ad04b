package org.mcptt.client.demo;

import java.io.IOException;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.SocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.mcptt.client.ClientBuilder;
import org.mcptt.client.McpttClient;
import org.mcptt.client.audio.Audio;
import org.mcptt.client.capture.Packet;
import org.mcptt.client.event.ClientException;
import org.mcptt.client.process.AtExit;
import org.mcptt.client.process.ServerProcess;
import org.mcptt.sip.message.Tokens;
import org.mcptt.sip.transport.ListeningPoint;

/** Three members, and a call whose member is killed in mid-sentence. */
final class FailoverScenes {

    private static final int MEMBERS = 3;
    private static final Duration SENTENCE = Duration.ofSeconds(4);
    private static final Duration BEFORE_THE_KILL = Duration.ofSeconds(1);
    private static final Duration STEP = Duration.ofMillis(50);

    private final PrintStream out;
    private final String password = Tokens.next();
    private final List<ServerProcess> members = new CopyOnWriteArrayList<>();
    private final BlockingQueue<String> callLines = new LinkedBlockingQueue<>();
    private final List<Instant> arrivals = new CopyOnWriteArrayList<>();

    FailoverScenes(PrintStream out) {
        this.out = out;
    }

    void play(String serverClasspath) {
        try (AtExit stop = new AtExit(() -> members.forEach(ServerProcess::close))) {
            try {
                start(serverClasspath);
                call(ListeningPoint.parse(members.get(0).address("udp")).address());
            } catch (IOException | ClientException failure) {
                throw new ClientException(stop.hasStarted() ? "interrupted" : String.valueOf(failure.getMessage()));
            }
        }
    }

    private void start(String serverClasspath) throws IOException {
        List<String> names = freeAddresses();
        String secret = Tokens.next();
        for (String name : names) {
            ServerProcess member = new ServerProcess(line -> {
                if (line.contains("call=") && !line.contains(" cluster ")) {
                    callLines.add(line.substring(line.indexOf("call=")));
                }
            });
            members.add(member);
            member.start(
                    Demo.launcher(serverClasspath),
                    folder -> DemoLab.write(
                            folder,
                            password,
                            "cluster: {listen: '%s', members: ['%s'], secret: '%s'}\n"
                                    .formatted(name, String.join("', '", names), secret),
                            ""));
            out.println("Member " + members.size() + " of " + MEMBERS + " is ready on " + member.address("udp"));
        }
    }

    private static List<String> freeAddresses() throws IOException {
        Set<String> names = new LinkedHashSet<>();
        while (names.size() < MEMBERS) {
            try (ServerSocket probe = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
                names.add("127.0.0.1:" + probe.getLocalPort());
            }
        }
        return List.copyOf(names);
    }

    private void call(SocketAddress first) throws IOException {
        try (Balancer forAlice = new Balancer(first);
                Balancer forBob = new Balancer(first)) {
            Iterator<Balancer> fronts = List.of(forAlice, forBob).iterator();
            Supplier<ClientBuilder> settings = () -> McpttClient.builder()
                    .server(fronts.next().address())
                    .password(password)
                    .tap(this::note);
            try (Stage stage = new Stage(out, () -> Demo.next(callLines), 2, settings)) {
                stage.begin();
                scenes(stage);
            }
        }
        out.println();
        out.println("All of it happened. docs/cluster.md has a lab with Kamailio in front.");
    }

    private void note(Packet packet) {
        // A keep-alive has only a header.
        if (packet.kind() == Packet.Kind.RTP && !packet.sent() && packet.octets().length > 12) {
            arrivals.add(packet.time());
        }
    }

    private void scenes(Stage stage) {
        McpttClient alice = stage.alice();
        McpttClient bob = stage.bob();
        stage.scene("alice calls bob through member 1, which gets SIGKILL while she speaks", () -> {
            alice.call("bob");
            stage.connected(alice, bob);
            CompletableFuture<Void> sentence = alice.startTalking(Audio.tone(440, SENTENCE));
            bob.expect("speech");
            CompletableFuture.runAsync(
                            () -> members.get(0).handle().destroyForcibly(),
                            CompletableFuture.delayedExecutor(BEFORE_THE_KILL.toMillis(), TimeUnit.MILLISECONDS))
                    .join();
            if (!sentence.handle((said, cut) -> cut == null).join()) {
                throw new ClientException("alice could not finish her sentence");
            }
            alice.release();
            alice.expect("floor-idle");
        });
        showGap();
        stage.scene("bob answers, through the member that took the call, and hangs up", () -> {
            bob.expect("floor-idle");
            var unused = bob.heard();
            stage.turn(bob, alice);
            stage.hangUp(bob, alice);
            stage.showServerLog();
        });
    }

    private void showGap() {
        Instant start = arrivals.get(0);
        Duration span = Duration.between(start, arrivals.get(arrivals.size() - 1));
        if (span.compareTo(SENTENCE.minus(BEFORE_THE_KILL)) < 0) {
            throw new ClientException("speech did not resume");
        }
        char[] line = " ".repeat((int) span.dividedBy(STEP) + 1).toCharArray();
        arrivals.forEach(time -> line[(int) Duration.between(start, time).dividedBy(STEP)] = '=');
        long gap = IntStream.range(1, arrivals.size())
                .mapToLong(i ->
                        Duration.between(arrivals.get(i - 1), arrivals.get(i)).toMillis())
                .max()
                .orElseThrow();
        out.println();
        out.println("   What bob heard, " + STEP.toMillis() + " ms to a column:");
        out.println("   |" + new String(line) + "|");
        out.println("   The gap was " + gap + " ms.");
    }
}
