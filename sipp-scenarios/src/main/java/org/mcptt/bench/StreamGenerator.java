package org.mcptt.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleSupplier;

/** Runs streams.c, which generates speech and floor requests for established calls. */
final class StreamGenerator {
    /** The time that streams.c needs before and after the measured period, with a margin. */
    static final int OVERHEAD_SECONDS = 4;

    /** The packet counts of one kind of traffic, and its delay percentiles in milliseconds. */
    record Traffic(long sent, long arrived, double p50, double p99) {
        long lost() {
            return sent - arrived;
        }
    }

    /**
     * The result of one run of the generator.
     *
     * @param used how much the gauge rose during the measured period
     */
    record Result(Traffic speech, Traffic grants, double used, double generatorBusy) {
        double perPacket() {
            return used / speech.arrived();
        }
    }

    private final BenchHost host;
    private final String program;

    StreamGenerator(BenchHost host) {
        this.host = host;
        this.program = host.compile("streams");
    }

    /**
     * Waits until all the caller's calls are established, and returns their relay ports as the input for {@link #play}.
     */
    static List<String> portsOf(SippAgents.Caller caller) {
        Load load = caller.load();
        BenchHost.pause(load.seconds());
        if (!BenchHost.await(5, () -> caller.soFar().answers().size() == load.calls())) {
            throw new BenchFailure(
                    "only " + caller.soFar().answers().size() + " of " + load.calls() + " calls were answered");
        }
        return caller.soFar().answers().stream()
                .map(answer -> answer.speechPort() + " " + answer.floorPort())
                .toList();
    }

    /** Generates the traffic. If {@code turn} is 0, the floor is requested only before the measured period. */
    Result play(int firstPort, List<String> calls, int seconds, int turn, DoubleSupplier gauge) {
        Map<String, String[]> lines = new HashMap<>();
        double used = 0;
        try (ChildProcess generator = host.pipe(
                        BenchHost.Core.LOAD,
                        List.of(program, String.valueOf(firstPort), String.valueOf(seconds), String.valueOf(turn)),
                        host.write("calls", String.join("\n", calls)));
                BufferedReader output = generator.process.inputReader(UTF_8)) {
            for (String line = output.readLine(); line != null; line = output.readLine()) {
                String[] words = line.split(" ", -1);
                lines.put(words[0], words);
                used = words.length == 1 ? gauge.getAsDouble() - used : used;
            }
        } catch (IOException e) {
            throw new BenchFailure(e);
        }
        return new Result(
                traffic(lines, "speech"), traffic(lines, "grants"), used, Double.parseDouble(line(lines, "busy")[1]));
    }

    private static Traffic traffic(Map<String, String[]> lines, String name) {
        String[] words = line(lines, name);
        return new Traffic(
                Long.parseLong(words[1]),
                Long.parseLong(words[2]),
                Double.parseDouble(words[3]) / 1000,
                Double.parseDouble(words[4]) / 1000);
    }

    private static String[] line(Map<String, String[]> lines, String name) {
        return Optional.ofNullable(lines.get(name))
                .orElseThrow(() -> new BenchFailure("the stream generator failed: "
                        + lines.values().stream()
                                .map(words -> String.join(" ", words))
                                .toList()));
    }
}
