package org.mcptt.server.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code mcptt fuzz} command. It runs Jazzer on one target after another, each in its own process. */
@Command(
        name = "mcptt fuzz",
        description = "Fuzzes the parsers with Jazzer. Corpora, logs and findings are kept in target/fuzz/.",
        footer = "Exits with 1 if anything was found.")
final class Fuzz implements Callable<Integer> {
    private static final String ROW = "%-10s %8s %12s %7s %9s%n";
    private static final int HANG_SECONDS = 60;
    private static final int MAX_FINDINGS = 20;

    @Parameters(paramLabel = "TARGET", description = "Any of ${COMPLETION-CANDIDATES}. Default: all.")
    private List<Target> targets = List.of(Target.values());

    @Option(names = "--minutes", paramLabel = "N", description = "For each target. Default: 10.")
    private double minutes = 10;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Shows this help.")
    boolean help;

    public static void main(String[] arguments) {
        System.exit(new CommandLine(new Fuzz()).execute(arguments));
    }

    @Override
    public Integer call() throws IOException, InterruptedException, URISyntaxException {
        // libFuzzer treats a limit of 0 seconds as no limit.
        if (!(minutes * 60 >= 1 && minutes <= 24 * 60)) {
            System.err.println("mcptt: --minutes must be between a second and a day");
            return 2;
        }
        System.out.printf(ROW, "target", "seconds", "executions", "edges", "findings");
        boolean clean = true;
        for (Target target : targets) {
            clean &= fuzz(target, Math.round(minutes * 60));
        }
        return clean ? 0 : 1;
    }

    private static boolean fuzz(Target target, long seconds)
            throws IOException, InterruptedException, URISyntaxException {
        Path folder = Path.of(System.getProperty("mcptt.home"), "target", "fuzz", target.toString());
        Path corpus = Files.createDirectories(folder.resolve("corpus"));
        Files.createDirectories(folder.resolve("findings"));
        for (Seed seed : Seed.of(target)) {
            Files.write(corpus.resolve(seed.name()), seed.octets());
        }
        Path log = folder.resolve("log");
        // The hook is added first. Once shutdown has begun this call throws, so no further target starts.
        Runtime.getRuntime()
                .addShutdownHook(
                        new Thread(() -> ProcessHandle.current().children().forEach(ProcessHandle::destroyForcibly)));
        Process jazzer = new ProcessBuilder(command(target, seconds))
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        if (!jazzer.waitFor(seconds + 5L * HANG_SECONDS, TimeUnit.SECONDS)) {
            jazzer.destroyForcibly();
        }
        int status = jazzer.waitFor();

        String output = Files.readString(log, ISO_8859_1);
        long findings =
                found("(Test unit written) to findings/(?!slow)", output).count();
        System.out.printf(
                ROW,
                target,
                last("Done \\d+ runs in (\\d+) second", output),
                last("number_of_executed_units: (\\d+)", output),
                last(" cov: (\\d+)", output),
                findings);
        boolean clean = status == 0 && findings == 0;
        if (!clean) {
            System.err.println("mcptt: " + target + " failed; see " + log);
        }
        return clean;
    }

    private static List<String> command(Target target, long seconds) {
        return List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx512m",
                "-XX:+UseSerialGC",
                "-XX:-OmitStackTraceInFastThrow",
                "-Djava.io.tmpdir=.",
                "-cp",
                System.getProperty("java.class.path"),
                "com.code_intelligence.jazzer.Jazzer",
                "--target_class=" + JazzerEntry.class.getName(),
                "--target_args=" + target.name(),
                // Instrument our code, and the libraries that parse text for it.
                "--instrumentation_includes=org.mcptt.**:gov.nist.**:com.ctc.wstx.**:org.yaml.**:com.fasterxml.**",
                // Jazzer's own hook on Unsafe throws in Netty's queues.
                "--custom_hook_excludes=io.netty.**",
                // No input becomes a pattern or a path, and these hooks would cost more than the parsers.
                Stream.of("RegexInjection", "RegexRoadblocks", "FilePathTraversal")
                        .map(hook -> "com.code_intelligence.jazzer.sanitizers." + hook)
                        .collect(Collectors.joining(":", "--disabled_hooks=", "")),
                "--keep_going=" + MAX_FINDINGS,
                "--reproducer_path=findings",
                "-artifact_prefix=findings/",
                "-max_total_time=" + seconds,
                "-max_len=" + target.maxInputLength,
                "-timeout=" + HANG_SECONDS,
                "-print_final_stats=1",
                "corpus");
    }

    private static Stream<String> found(String pattern, String text) {
        return Pattern.compile(pattern).matcher(text).results().map(match -> match.group(1));
    }

    private static String last(String pattern, String text) {
        return found(pattern, text).reduce("-", (earlier, later) -> later);
    }
}
