package org.mcptt.server.simulation;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The {@code mcptt simulate} command, which runs the deterministic simulation. */
@Command(
        name = "mcptt simulate",
        description =
                "Runs the server with simulated users on a fake clock and network, and checks its rules after every step.",
        footer = "Exit status: 0 if every rule held, 1 if not, 2 for a wrong option.",
        sortOptions = false)
public final class Simulate implements Callable<Integer> {
    /** This many seeds are enough to reach every {@link CoveragePoint}. */
    static final int FULL_COVERAGE_SEEDS = 2000;

    private static final int PROGRESS_INTERVAL = 100_000;

    @Spec
    private CommandSpec spec;

    @Option(
            names = "--seeds",
            paramLabel = "N",
            description = "How many seeds to run. Default: 1000000, or 1 with --seed.")
    private Long seeds;

    @Option(names = "--seed", paramLabel = "S", description = "The first seed. Alone, it prints that seed's call flow.")
    private Long seed;

    @Option(
            names = "--faults",
            description = "Plant each known fault in a copy of the code, and see that it is caught.")
    private boolean faults;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    public static void main(String[] arguments) {
        System.exit(new CommandLine(new Simulate()).execute(arguments));
    }

    @Override
    public Integer call() throws IOException, ReflectiveOperationException {
        if (seeds != null && seeds < 1) {
            throw new ParameterException(spec.commandLine(), "--seeds must be 1 or more");
        }
        if (faults && (seeds != null || seed != null)) {
            throw new ParameterException(spec.commandLine(), "--faults chooses its own seeds");
        }
        PrintWriter out = spec.commandLine().getOut();
        boolean held = faults
                ? new FaultInjector(Path.of(System.getProperty("mcptt.home"))).injectAll(out)
                : runSeeds(seed == null ? 1 : seed, seeds != null ? seeds : seed == null ? 1_000_000 : 1, out);
        out.flush();
        return held ? 0 : 1;
    }

    private static boolean runSeeds(long first, long count, PrintWriter out) {
        long started = System.nanoTime();
        long steps = 0;
        try (Simulator simulator = new Simulator()) {
            for (long done = 1; done <= count; done++) {
                SimulationRun run = simulator.run(first + done - 1);
                if (run.hasFailed() || count == 1) {
                    out.print(run.report());
                    return !run.hasFailed();
                }
                steps += run.context.step();
                if (done % PROGRESS_INTERVAL == 0 || done == count) {
                    out.printf(
                            "%d seeds passed: %d steps in %d s%n",
                            done, steps, (System.nanoTime() - started) / 1_000_000_000);
                }
            }
            Stream.of(CoveragePoint.values()).forEach(point -> out.printf("%10d  %s%n", simulator.count(point), point));
            if (count >= FULL_COVERAGE_SEEDS && !simulator.neverReached().isEmpty()) {
                out.println("Never reached: " + simulator.neverReached());
                return false;
            }
            return true;
        }
    }

    /**
     * Returns the first violation of the named invariant, or an empty string. {@link FaultInjector} calls this through
     * a class loader that holds the faulty class.
     */
    public static String firstViolation(String rule) {
        try (Simulator simulator = new Simulator()) {
            for (long seed = 1; seed <= FULL_COVERAGE_SEEDS; seed++) {
                String violation = simulator.run(seed).context.violations.get(Rule.valueOf(rule));
                if (violation != null) {
                    return "seed " + seed + ": " + violation;
                }
            }
            return "";
        }
    }
}
