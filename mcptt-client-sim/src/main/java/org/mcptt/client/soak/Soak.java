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

/** Puts a server of its own through the {@link Mix}, and samples its resources meanwhile. */
public final class Soak {
    private static final int SAMPLES = 40;
    private static final int SECONDS_TO_SETTLE = 120;
    private static final int MOST_REMARKS = 100;
    private static final String CALLS = "mcptt_calls_total";

    private final PrintStream out;
    private final AtomicInteger errors = new AtomicInteger();
    private final AtomicInteger remarks = new AtomicInteger();
    private final Subject server = new Subject(Mix.users(), this::logged);

    public Soak(PrintStream out) {
        this.out = out;
    }

    /** Starts the server with this script. Throws {@link ClientException} unless it stays flat and ends up empty. */
    public void run(String launcher, Duration length) throws InterruptedException {
        try (AtExit stop = new AtExit(server::close)) {
            try {
                server.start(launcher);
                judge(length);
            } catch (IOException e) {
                throw new ClientException(
                        stop.hasStarted() ? "interrupted" : "the server does not answer: " + e.getMessage());
            }
        }
    }

    private void judge(Duration length) throws IOException, InterruptedException {
        try (Mix mix = new Mix(server, this::remark)) {
            List<Scrape> samples = sample(length);
            mix.finish();
            int rounds =
                    mix.rounds().values().stream().mapToInt(AtomicInteger::get).sum();
            Verdict verdict = new Verdict(samples, settled(), rounds, mix.failed(), errors.get());
            out.printf(
                    Locale.ROOT,
                    "%n%,d calls, %,d packets relayed; %,d rounds, of which %d failed:%n%s%n%n",
                    verdict.last().sum(CALLS),
                    verdict.last().sum("mcptt_packets_relayed_total"),
                    rounds,
                    mix.failed(),
                    mix.rounds());
            out.println("The lowest sample of the second quarter, and of the last:");
            verdict.trends().forEach(out::println);
            if (!verdict.complaints().isEmpty()) {
                throw new ClientException(String.join("; ", verdict.complaints()));
            }
            out.println("The server stayed flat, logged no error, and was left with no call, dialog or port.");
        }
    }

    private List<Scrape> sample(Duration length) throws IOException, InterruptedException {
        out.println(row("seconds", "calls", resource -> resource.heading));
        List<Scrape> samples = new ArrayList<>();
        long startNs = System.nanoTime();
        for (int number = 1; number <= SAMPLES; number++) {
            Duration due = length.multipliedBy(number).dividedBy(SAMPLES);
            TimeUnit.NANOSECONDS.sleep(startNs + due.toNanos() - System.nanoTime());
            server.collectGarbage();
            Scrape sample = server.scrape();
            samples.add(sample);
            out.println(row(due.toSeconds(), sample.sum(CALLS), resource -> resource.in(sample)));
        }
        return samples;
    }

    private Scrape settled() throws IOException, InterruptedException {
        Scrape last = server.scrape();
        for (int second = 0; second < SECONDS_TO_SETTLE && !last.leftovers().isEmpty(); second++) {
            TimeUnit.SECONDS.sleep(1);
            last = server.scrape();
        }
        return last;
    }

    private static String row(Object time, Object calls, Function<Resource, Object> column) {
        return Stream.concat(
                        Stream.of(time, calls), Stream.of(Resource.values()).map(column))
                .map("%12s"::formatted)
                .collect(Collectors.joining());
    }

    private void logged(String line) {
        if (line.contains(" ERROR ") || line.startsWith("Exception in thread")) {
            errors.incrementAndGet();
            remark("the server logged: " + line);
        }
    }

    private void remark(String text) {
        if (remarks.incrementAndGet() <= MOST_REMARKS) {
            out.println(text);
        }
    }
}
