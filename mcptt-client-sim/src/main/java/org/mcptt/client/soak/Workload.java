package org.mcptt.client.soak;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mcptt.client.McpttClient;
import org.mcptt.client.audio.Audio;
import org.mcptt.client.crowd.Crowd;
import org.mcptt.client.demo.Demo;
import org.mcptt.client.event.ClientException;

/**
 * Generates the soak test's workload. Each kind of activity has its own thread and users, and is repeated in rounds.
 */
final class Workload implements AutoCloseable {
    private static final Crowd.Plan CROWD =
            new Crowd.Plan(20, "crowd", 2, Duration.ofSeconds(20), Audio.tone(440, Duration.ofMillis(100)));
    private static final Duration ROUND_TIMEOUT = Duration.ofMinutes(3);

    /** Runs one round of an activity. */
    private interface Round {
        void play(int number) throws IOException, InterruptedException;
    }

    private final ServerUnderTest server;
    private final Consumer<String> failures;
    private final Map<String, AtomicInteger> rounds = new ConcurrentSkipListMap<>();
    private final AtomicInteger failed = new AtomicInteger();
    private final List<Thread> threads = new ArrayList<>();
    private final CountDownLatch stopped = new CountDownLatch(1);
    private final DatagramSocket malformedTrafficSocket = new DatagramSocket(0, InetAddress.getLoopbackAddress());

    /** Starts the workload at once. {@code failures} receives a message for each round that fails. */
    Workload(ServerUnderTest server, Consumer<String> failures) throws IOException {
        this.server = server;
        this.failures = failures;
        MalformedTraffic malformed = new MalformedTraffic();
        repeat("crowd", 0, this::crowd);
        repeat("demo", 1, this::demo);
        repeat("garbage", 1, number -> malformed.send(server, malformedTrafficSocket));
        repeat("reload", 10, number -> server.reload("guest" + number));
        for (FaultScenario scenario : FaultScenario.values()) {
            repeat(scenario.toString(), 5, number -> scenario.run(server, scheme(number)));
        }
    }

    /** Returns the users that the workload needs in addition to the demo's. */
    static List<String> users() {
        return Stream.concat(
                        IntStream.rangeClosed(1, CROWD.users()).mapToObj(CROWD::user),
                        Stream.of(FaultScenario.values()).flatMap(scenario -> scenario.users().stream()))
                .toList();
    }

    /** Returns the number of rounds started for each kind of activity. */
    Map<String, AtomicInteger> rounds() {
        return rounds;
    }

    int failed() {
        return failed.get();
    }

    private void crowd(int number) throws InterruptedException {
        try (Crowd crowd = new Crowd(CROWD, () -> server.handset(scheme(number)), progress -> {})) {
            crowd.run();
            if (crowd.tally().failed() > 0) {
                throw new ClientException(crowd.tally().report().get(1).strip());
            }
        }
    }

    private void demo(int number) {
        List<Demo> all = List.of(Demo.values());
        Demo demo = all.get(number % all.size());
        PrintStream discarded = new PrintStream(OutputStream.nullOutputStream(), false, UTF_8);
        try {
            demo.play(server.address(scheme(number / all.size())), server.password, Optional::empty, discarded);
        } catch (ClientException failure) {
            // Clear the forwarding setting, which outlives the registration and would make the other demos fail too.
            try (McpttClient bob = server.handset("udp").user("bob").start()) {
                bob.clearForwarding(null);
                bob.expect("forwarding off");
            }
            throw new ClientException(demo + ": " + failure.getMessage());
        }
    }

    private static String scheme(int number) {
        return number % 2 == 0 ? "udp" : "tcp";
    }

    private void repeat(String kind, int pauseSeconds, Round round) {
        AtomicInteger played = rounds.computeIfAbsent(kind, any -> new AtomicInteger());
        Thread thread = new Thread(
                () -> {
                    try {
                        do {
                            play(kind, round, played.getAndIncrement());
                        } while (!stopped.await(pauseSeconds, TimeUnit.SECONDS));
                    } catch (InterruptedException e) {
                        Thread.currentThread().interrupt();
                    }
                },
                kind);
        thread.setDaemon(true);
        thread.start();
        threads.add(thread);
    }

    private void play(String kind, Round round, int number) throws InterruptedException {
        try {
            round.play(number);
        } catch (IOException | RuntimeException e) {
            failed.incrementAndGet();
            failures.accept(kind + " " + number + ": " + (e instanceof ClientException ? e.getMessage() : e));
        }
    }

    /** Stops the workload and waits for the rounds in progress. */
    void finish() throws InterruptedException {
        stopped.countDown();
        long deadline = System.nanoTime() + ROUND_TIMEOUT.toNanos();
        for (Thread thread : threads) {
            TimeUnit.NANOSECONDS.timedJoin(thread, deadline - System.nanoTime());
        }
    }

    @Override
    public void close() {
        stopped.countDown();
        malformedTrafficSocket.close();
    }
}
