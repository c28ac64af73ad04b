package org.mcptt.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleSupplier;

/** Speech and floor requests for established calls, from streams.c. */
final class Streams {
    /** What streams.c takes before and after the measured time, with a margin. */
    static final int OVERHEAD_SECONDS = 4;

    /** Delays are in milliseconds. */
    record Flow(long sent, long arrived, double p50, double p99) {
        long lost() {
            return sent - arrived;
        }
    }

    /** @param used how far the gauge rose while the speech was measured */
    record Result(Flow speech, Flow grants, double used, double generatorBusy) {
        double perPacket() {
            return used / speech.arrived();
        }
    }

    private final Rig rig;
    private final String program;

    Streams(Rig rig) {
        this.rig = rig;
        this.program = rig.compile("streams");
    }

    /** Waits until all the caller's calls are up, and gives the input for {@link #play}. */
    static List<String> portsOf(Handsets.Caller caller) {
        Load load = caller.load();
        Rig.pause(load.seconds());
        if (!Rig.await(5, () -> caller.soFar().answers().size() == load.calls())) {
            throw new BenchFailure(
                    "only " + caller.soFar().answers().size() + " of " + load.calls() + " calls were answered");
        }
        return caller.soFar().answers().stream()
                .map(answer -> answer.speechPort() + " " + answer.floorPort())
                .toList();
    }

    /** With a {@code turn} of 0, the floor is asked for only before the measured time. */
    Result play(int firstPort, List<String> calls, int seconds, int turn, DoubleSupplier gauge) {
        Map<String, String[]> lines = new HashMap<>();
        double used = 0;
        try (Child generator = rig.pipe(
                        Rig.Core.LOAD,
                        List.of(program, String.valueOf(firstPort), String.valueOf(seconds), String.valueOf(turn)),
                        rig.write("calls", String.join("\n", calls)));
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
                flow(lines, "speech"), flow(lines, "grants"), used, Double.parseDouble(line(lines, "busy")[1]));
    }

    private static Flow flow(Map<String, String[]> lines, String name) {
        String[] words = line(lines, name);
        return new Flow(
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
