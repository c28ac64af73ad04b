package org.mcptt.client.soak;

import java.io.IOException;
import java.io.PrintStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.client.event.ClientException;
import org.mcptt.client.process.AtExit;

/**
 * Runs the soak test: it starts a server, applies the {@link Workload}, and samples the server's resource usage.
 *
 * <p>Internal: this type is not part of the client's API.
 */
public final class Soak {
    private static final int SAMPLES = 40;
    private static final int IDLE_TIMEOUT_SECONDS = 120;
    private static final int MAX_WARNINGS = 100;
    private static final String CALLS = "mcptt_calls_total";

    private final PrintStream out;
    private final AtomicInteger errors = new AtomicInteger();
    private final AtomicInteger warnings = new AtomicInteger();
    private final ServerUnderTest server = new ServerUnderTest(Workload.users(), this::logged);

    public Soak(PrintStream out) {
        this.out = out;
    }

    /**
     * Runs the test with the given launcher script. Throws {@link ClientException} if the server leaks resources or
     * logs errors, or if too many rounds fail.
     */
    public void run(String launcher, Duration length) throws InterruptedException {
        try (AtExit stop = new AtExit(server::close)) {
            try {
                server.start(launcher);
                runWorkload(length);
            } catch (IOException e) {
                throw new ClientException(
                        stop.hasStarted() ? "interrupted" : "the server does not answer: " + e.getMessage());
            }
        }
    }

    private void runWorkload(Duration length) throws IOException, InterruptedException {
        try (Workload workload = new Workload(server, this::warn)) {
            List<MetricsSnapshot> samples = sample(length);
            workload.finish();
            int rounds = workload.rounds().values().stream()
                    .mapToInt(AtomicInteger::get)
                    .sum();
            SoakResult result = new SoakResult(samples, awaitIdle(), rounds, workload.failed(), errors.get());
            out.printf(
                    Locale.ROOT,
                    "%n%,d calls, %,d packets relayed; %,d rounds, of which %d failed:%n%s%n%n",
                    result.last().sum(CALLS),
                    result.last().sum("mcptt_packets_relayed_total"),
                    rounds,
                    workload.failed(),
                    workload.rounds());
            out.println("The lowest sample of the second quarter, and of the last:");
            result.trends().forEach(out::println);
            if (!result.failures().isEmpty()) {
                throw new ClientException(String.join("; ", result.failures()));
            }
            out.println("The server stayed flat, logged no error, and was left with no call, dialog or port.");
        }
    }

    private List<MetricsSnapshot> sample(Duration length) throws IOException, InterruptedException {
        out.println(row("seconds", "calls", resource -> resource.heading));
        List<MetricsSnapshot> samples = new ArrayList<>();
        long startNs = System.nanoTime();
        for (int number = 1; number <= SAMPLES; number++) {
            Duration due = length.multipliedBy(number).dividedBy(SAMPLES);
            TimeUnit.NANOSECONDS.sleep(startNs + due.toNanos() - System.nanoTime());
            server.collectGarbage();
            MetricsSnapshot sample = server.scrape();
            samples.add(sample);
            out.println(row(due.toSeconds(), sample.sum(CALLS), resource -> resource.in(sample)));
        }
        return samples;
    }

    private MetricsSnapshot awaitIdle() throws IOException, InterruptedException {
        MetricsSnapshot last = server.scrape();
        for (int second = 0;
                second < IDLE_TIMEOUT_SECONDS && !last.leakedResources().isEmpty();
                second++) {
            TimeUnit.SECONDS.sleep(1);
            last = server.scrape();
        }
        return last;
    }

    private static String row(Object time, Object calls, Function<ServerResource, Object> column) {
        return Stream.concat(
                        Stream.of(time, calls),
                        Stream.of(ServerResource.values()).map(column))
                .map("%12s"::formatted)
                .collect(Collectors.joining());
    }

    private void logged(String line) {
        if (line.contains(" ERROR ") || line.startsWith("Exception in thread")) {
            errors.incrementAndGet();
            warn("the server logged: " + line);
        }
    }

    private void warn(String text) {
        if (warnings.incrementAndGet() <= MAX_WARNINGS) {
            out.println(text);
        }
    }
}
