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

/** The launcher's {@code simulate}. */
@Command(
        name = "mcptt simulate",
        description =
                "Runs the server with simulated users on a fake clock and network, and checks its rules after every step.",
        footer = "Exit status: 0 if every rule held, 1 if not, 2 for a wrong option.",
        sortOptions = false)
public final class Simulate implements Callable<Integer> {
    /** So many seeds reach everything. */
    static final int ENOUGH = 2000;

    private static final int PROGRESS = 100_000;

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
                ? new Planter(Path.of(System.getProperty("mcptt.home"))).plantAll(out)
                : play(seed == null ? 1 : seed, seeds != null ? seeds : seed == null ? 1_000_000 : 1, out);
        out.flush();
        return held ? 0 : 1;
    }

    private static boolean play(long first, long count, PrintWriter out) {
        long started = System.nanoTime();
        long steps = 0;
        try (Simulator simulator = new Simulator()) {
            for (long done = 1; done <= count; done++) {
                Run run = simulator.play(first + done - 1);
                if (run.hasFailed() || count == 1) {
                    out.print(run.report());
                    return !run.hasFailed();
                }
                steps += run.world.step();
                if (done % PROGRESS == 0 || done == count) {
                    out.printf(
                            "%d seeds passed: %d steps in %d s%n",
                            done, steps, (System.nanoTime() - started) / 1_000_000_000);
                }
            }
            Stream.of(Sight.values()).forEach(sight -> out.printf("%10d  %s%n", simulator.count(sight), sight));
            if (count >= ENOUGH && !simulator.neverReached().isEmpty()) {
                out.println("Never reached: " + simulator.neverReached());
                return false;
            }
            return true;
        }
    }

    /** For {@link Planter}, through a class loader that has a fault in it. Empty if no seed breaks the rule. */
    public static String firstBreach(String rule) {
        try (Simulator simulator = new Simulator()) {
            for (long seed = 1; seed <= ENOUGH; seed++) {
                String breach = simulator.play(seed).world.breaches.get(Rule.valueOf(rule));
                if (breach != null) {
                    return "seed " + seed + ": " + breach;
                }
            }
            return "";
        }
    }
}
