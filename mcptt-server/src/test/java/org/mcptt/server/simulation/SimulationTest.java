package org.mcptt.server.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class SimulationTest {
    private static final int REPLAYED = 100;

    @TempDir
    static Path folder;

    private static Process replay;

    /**
     * Runs the seeds in reverse order, so that a run that depends on state left by an earlier one gives another flow.
     */
    static final class Replay {
        private Replay() {}

        public static void main(String[] arguments) throws IOException {
            try (Simulator simulator = new Simulator()) {
                for (int seed = REPLAYED; seed > 0; seed--) {
                    Files.writeString(
                            Path.of(arguments[0], "flow-" + seed),
                            simulator.run(seed).report());
                }
            }
        }
    }

    /** Starts the replay in parallel in another JVM, where identity hashes and the order of Set.of differ. */
    @BeforeAll
    static void startTheReplay() throws IOException {
        replay = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:+UseSerialGC",
                        "-XX:TieredStopAtLevel=1",
                        "-XX:+UnlockExperimentalVMOptions",
                        "-XX:hashCode=0",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Replay.class.getName(),
                        folder.toString())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("output").toFile())
                .start();
    }

    @AfterAll
    static void stopTheReplay() throws InterruptedException {
        replay.destroyForcibly().waitFor();
    }

    @Test
    @Order(1)
    void everyRuleHoldsAndEveryServiceAndOutcomeIsReached() {
        try (Simulator simulator = new Simulator()) {
            for (int seed = 1; seed <= Simulate.FULL_COVERAGE_SEEDS; seed++) {
                SimulationRun run = simulator.run(seed);
                assertThat(run.hasFailed()).withFailMessage(run::report).isFalse();
            }
            assertThat(simulator.neverReached()).isEmpty();
        }
    }

    @Test
    void aSeedReplaysExactlyInAnotherProcess() throws IOException, InterruptedException {
        assertThat(replay.waitFor())
                .as(Files.readString(folder.resolve("output")))
                .isZero();
        Set<String> flows = new HashSet<>();
        try (Simulator simulator = new Simulator()) {
            for (int seed = 1; seed <= REPLAYED; seed++) {
                String flow = simulator.run(seed).report();
                assertThat(Files.readString(folder.resolve("flow-" + seed))).isEqualTo(flow);
                flows.add(flow);
            }
        }
        assertThat(flows).hasSize(REPLAYED).anyMatch(flow -> flow.contains("<- server  speech"));
    }

    @Test
    void eachRuleHasAFaultThatCanStillBePlanted() throws IOException {
        Path project = Path.of("..");
        for (Fault fault : Fault.values()) {
            assertThat(fault.plantedIn(project)).isNotEqualTo(Files.readString(fault.source(project)));
        }
        assertThat(Stream.of(Fault.values()).map(fault -> fault.rule)).contains(Rule.values());
    }
}
