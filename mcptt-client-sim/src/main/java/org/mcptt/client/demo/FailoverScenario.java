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

/**
 * Runs the failover demo: it starts a cluster of three members, and kills the one that owns a call while the caller is
 * talking.
 */
final class FailoverScenario {

    private static final int MEMBERS = 3;
    private static final Duration SPEECH_DURATION = Duration.ofSeconds(4);
    private static final Duration KILL_DELAY = Duration.ofSeconds(1);
    private static final Duration COLUMN_DURATION = Duration.ofMillis(50);

    private final PrintStream out;
    private final String password = Tokens.next();
    private final List<ServerProcess> members = new CopyOnWriteArrayList<>();
    private final BlockingQueue<String> callLines = new LinkedBlockingQueue<>();
    private final List<Instant> arrivals = new CopyOnWriteArrayList<>();

    FailoverScenario(PrintStream out) {
        this.out = out;
    }

    void run(String serverClasspath) {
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
        try (UdpLoadBalancer forAlice = new UdpLoadBalancer(first);
                UdpLoadBalancer forBob = new UdpLoadBalancer(first)) {
            Iterator<UdpLoadBalancer> balancers = List.of(forAlice, forBob).iterator();
            Supplier<ClientBuilder> settings = () -> McpttClient.builder()
                    .server(balancers.next().address())
                    .password(password)
                    .tap(this::recordArrival);
            try (ScenarioRunner runner = new ScenarioRunner(out, () -> Demo.next(callLines), 2, settings)) {
                runner.registerWithoutDrawing();
                scenarios(runner);
            }
        }
        out.println();
        out.println("All of it happened. docs/cluster.md has a lab with Kamailio in front.");
    }

    private void recordArrival(Packet packet) {
        // An RTP keep-alive has only the 12-octet header.
        if (packet.kind() == Packet.Kind.RTP && !packet.sent() && packet.octets().length > 12) {
            arrivals.add(packet.time());
        }
    }

    private void scenarios(ScenarioRunner runner) {
        McpttClient alice = runner.alice();
        McpttClient bob = runner.bob();
        runner.scenario("alice calls bob through member 1, which gets SIGKILL while she speaks", () -> {
            alice.call("bob");
            runner.expectConnected(alice, bob);
            CompletableFuture<Void> talking = alice.startTalking(Audio.tone(440, SPEECH_DURATION));
            bob.expect("speech");
            CompletableFuture.runAsync(
                            () -> members.get(0).handle().destroyForcibly(),
                            CompletableFuture.delayedExecutor(KILL_DELAY.toMillis(), TimeUnit.MILLISECONDS))
                    .join();
            if (!talking.handle((said, cut) -> cut == null).join()) {
                throw new ClientException("alice could not finish her sentence");
            }
            alice.release();
            alice.expect("floor-idle");
        });
        showGap();
        runner.scenario("bob answers, through the member that took the call, and hangs up", () -> {
            bob.expect("floor-idle");
            var unused = bob.heard();
            runner.talkAndExpectHeard(bob, alice);
            runner.hangUpAndExpectEnded(bob, alice);
            runner.showServerLog();
        });
    }

    private void showGap() {
        Instant start = arrivals.get(0);
        Duration span = Duration.between(start, arrivals.get(arrivals.size() - 1));
        if (span.compareTo(SPEECH_DURATION.minus(KILL_DELAY)) < 0) {
            throw new ClientException("speech did not resume");
        }
        char[] line = " ".repeat((int) span.dividedBy(COLUMN_DURATION) + 1).toCharArray();
        arrivals.forEach(time -> line[(int) Duration.between(start, time).dividedBy(COLUMN_DURATION)] = '=');
        long gap = IntStream.range(1, arrivals.size())
                .mapToLong(i ->
                        Duration.between(arrivals.get(i - 1), arrivals.get(i)).toMillis())
                .max()
                .orElseThrow();
        out.println();
        out.println("   What bob heard, " + COLUMN_DURATION.toMillis() + " ms to a column:");
        out.println("   |" + new String(line) + "|");
        out.println("   The gap was " + gap + " ms.");
    }
}
