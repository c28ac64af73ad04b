package org.mcptt.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** The {@code mcptt bench} command. It runs the selected parts of the benchmark and writes the report. */
@CommandLine.Command(
        name = "mcptt bench",
        mixinStandardHelpOptions = true,
        description = {
            "Measures this server beside Kamailio with rtpengine, on loopback, and writes a table and plots.",
            "It needs Linux and two idle cores, and takes about half an hour."
        })
public final class Main implements Callable<Integer> {
    private enum Part {
        CALLS,
        RELAY,
        CAPACITY,
        OVERLOAD,
        GROWTH,
        COLD,
        CLUSTER
    }

    @CommandLine.Option(
            names = "--quick",
            description = "About two minutes: short trials, and by default only calls and relay.")
    private boolean quick;

    @CommandLine.Option(
            names = "--only",
            split = ",",
            paramLabel = "PART",
            description = "calls, relay, capacity, overload, growth, cold or cluster.")
    private Set<Part> parts = EnumSet.noneOf(Part.class);

    @CommandLine.Option(
            names = "--rate",
            paramLabel = "N",
            description = "For overload and cold without capacity: the highest rate, if you know it.")
    private int highestRate;

    @CommandLine.Option(
            names = "--out",
            paramLabel = "FOLDER",
            description = "For results.md and results.svg. Default: target/bench.")
    private @Nullable Path out;

    private Main() {}

    public static void main(String[] arguments) {
        Locale.setDefault(Locale.ROOT);
        System.exit(new CommandLine(new Main())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .execute(arguments));
    }

    @Override
    public Integer call() throws IOException {
        Path home = Path.of(System.getProperty("mcptt.home", ".")).toAbsolutePath();
        Path results = Files.createDirectories(out == null ? home.resolve("target/bench") : out);
        // The store must be on a disk, so avoid /tmp, which may be in memory.
        Path work = Files.createTempDirectory(results, "work-").toAbsolutePath();
        if (parts.isEmpty()) {
            parts = quick ? EnumSet.of(Part.CALLS, Part.RELAY) : EnumSet.allOf(Part.class);
        }
        Report report = new Report();
        int exit = 0;
        try (BenchHost host = new BenchHost(home, work)) {
            Runtime.getRuntime().addShutdownHook(new Thread(host::close));
            report.note(host.describe() + "; " + KamailioSystem.versions(host) + "."
                    + (quick ? " The quick form: the compiler is still at work." : ""));
            run(new Bench(
                    host,
                    quick ? Plan.QUICK : Plan.FULL,
                    report,
                    new McpttSystem(host, Load.PAIRS),
                    new KamailioSystem(host),
                    new StreamGenerator(host)));
        } catch (BenchFailure failure) {
            report.note("The run broke off: " + failure.getMessage());
            System.err.println("mcptt bench: " + failure.getMessage() + "\nThe logs are in " + work);
            exit = 1;
        }
        BenchHost.write(results.resolve("results.md"), report.table());
        BenchHost.write(results.resolve("results.svg"), report.plots());
        System.out.println("\n" + report.table() + "\nWritten to results.md and results.svg in " + results);
        if (exit == 0) {
            delete(work);
        }
        return exit;
    }

    private void run(Bench bench) {
        SignallingBenchmark signalling = new SignallingBenchmark(bench);
        bench.warmUp();
        if (parts.contains(Part.CALLS)) {
            signalling.cost();
        }
        if (parts.contains(Part.RELAY)) {
            new RelayBenchmark(bench).measure();
        }
        if (parts.contains(Part.CAPACITY)) {
            highestRate = signalling.capacity();
        }
        if (highestRate == 0 && (parts.contains(Part.OVERLOAD) || parts.contains(Part.COLD))) {
            highestRate = signalling.highestRate(bench.ours());
        }
        OverloadBenchmark overload = new OverloadBenchmark(bench, highestRate);
        if (parts.contains(Part.OVERLOAD)) {
            Report.progress("overload");
            overload.twiceTheRate();
        }
        if (parts.contains(Part.GROWTH)) {
            new ScalingBenchmark(bench).measure();
        }
        if (parts.contains(Part.COLD)) {
            Report.progress("cold starts");
            overload.coldStart();
            overload.registrationStorm();
        }
        if (parts.contains(Part.CLUSTER)) {
            new ClusterBenchmark(bench).measure();
        }
    }

    private static void delete(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        }
    }
}
