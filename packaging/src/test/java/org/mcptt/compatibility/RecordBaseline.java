package org.mcptt.compatibility;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Writes the files in packaging/baseline from a built release. {@code scripts/record-baseline} runs it. */
public final class RecordBaseline {
    private RecordBaseline() {}

    /** The arguments are the release's checkout, the baseline's folder, and an empty folder to work in. */
    public static void main(String[] arguments) throws Exception {
        Build release = new Build(Path.of(arguments[0]).toAbsolutePath(), "target/launcher");
        Path baseline = Path.of(arguments[1]);
        for (String library : ApiSignatures.LIBRARIES) {
            Files.write(baseline.resolve("api/" + library + ".txt"), ApiSignatures.of(release.jar(library)));
        }

        WireMessages wire = new WireMessages(release);
        List<String> samples = new ArrayList<>();
        for (String message : wire.names()) {
            WireSample.of(message, wire).forEach(sample -> samples.addAll(sample.lines()));
        }
        Files.write(baseline.resolve("cluster-wire.txt"), samples);

        Path names = baseline.resolve(Inventory.BASELINE);
        Files.write(
                names,
                Inventory.of(
                        release,
                        Files.readAllLines(names),
                        Path.of(arguments[2]).toAbsolutePath()));
    }
}
