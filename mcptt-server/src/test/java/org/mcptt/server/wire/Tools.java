package org.mcptt.server.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.awaitility.core.ThrowingRunnable;

/** Finds and runs the third-party programs that the tests use. */
public final class Tools {
    /** The repository. Maven runs the tests in the module's folder. */
    static final Path HOME = Path.of("").toAbsolutePath().getParent();

    public static final Duration TIMEOUT = Duration.ofSeconds(30);

    /** What a program left behind. */
    record Result(int exit, String output) {}

    private Tools() {}

    /** Gives the command's path. */
    public static String require(String command, String debianPackage) {
        Optional<Path> found = Stream.of((System.getenv("PATH") + ":/usr/sbin:/sbin").split(":", -1))
                .map(folder -> Path.of(folder, command))
                .filter(Files::isExecutable)
                .findFirst();
        require(found.isPresent(), command, debianPackage);
        return found.orElseThrow().toString();
    }

    /** Skips the test if something is missing, or with CI=true fails it. */
    public static void require(boolean present, String what, String debianPackages) {
        String advice = what + " is missing: sudo apt-get install " + debianPackages;
        if (!present && "true".equals(System.getenv("CI"))) {
            throw new AssertionError(advice);
        } else if (!present) {
            abort(advice);
        }
    }

    static Result run(Path folder, List<String> command) {
        try (Child child = new Child(folder, command)) {
            return child.finish();
        }
    }

    /** tshark remarks on every datagram to or from the ports 33435 to 33464, and a free port may be one of those. */
    public static String withoutTracerouteGuesses(String decoded) {
        return decoded.replaceAll(
                "Expert Info \\(Chat/Sequence\\): Possible traceroute: hop #\\d+, attempt #\\d+,?", "");
    }

    /** A main class in a JVM of its own, with the tests' class path. */
    static List<String> java(String mainClass, String... arguments) {
        String classPath = System.getProperty("java.class.path");
        List<String> command = new ArrayList<>(List.of(
                jdk("java"),
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "--enable-native-access=ALL-UNNAMED",
                "-Dmcptt.home=" + HOME,
                "-Dmcptt.server.classpath=" + classPath,
                "-cp",
                classPath,
                mainClass));
        command.addAll(List.of(arguments));
        return command;
    }

    static String jdk(String program) {
        return Path.of(System.getProperty("java.home"), "bin", program).toString();
    }

    static String read(Path file) {
        try {
            return new String(Files.readAllBytes(file), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static Path write(Path file, String text) {
        try {
            Files.createDirectories(file.getParent());
            return Files.writeString(file, text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static void eventually(ThrowingRunnable assertion) {
        await().atMost(TIMEOUT)
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(10))
                .untilAsserted(assertion);
    }
}
