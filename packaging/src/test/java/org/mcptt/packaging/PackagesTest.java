package org.mcptt.packaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Both packages, unpacked away from the checkout. Nothing is installed. */
class PackagesTest {
    private static final Path PROJECT = Path.of("").toAbsolutePath().getParent();
    private static final String VERSION = System.getProperty("mcptt.version");

    @TempDir
    static Path scratch;

    private static Path unpacked;
    private static Path deb;

    private record Result(int exit, String output) {}

    @BeforeAll
    static void build() throws Exception {
        unpacked = Files.createDirectory(scratch.resolve("far away"));
        deb = scratch.resolve("mcptt_" + VERSION.replace('-', '~') + "_all.deb");
        Result result = run(
                PROJECT.resolve("packaging/build"), VERSION, jars("mcptt-server"), jars("mcptt-client-sim"), scratch);
        assertThat(result.exit() == 0 || result.output().contains("needs dpkg-deb"))
                .as(result.output())
                .isTrue();
    }

    @Test
    void theTarballIsOneFolderThatRunsTheDemoAndTheLab() throws Exception {
        Path into = Files.createDirectory(unpacked.resolve("tar"));
        succeed("tar", "-xzf", scratch.resolve("mcptt-" + VERSION + ".tar.gz"), "-C", into);
        assertThat(into.toFile().list()).containsExactly("mcptt-" + VERSION);
        Path home = into.resolve("mcptt-" + VERSION);
        Path mcptt = Files.createSymbolicLink(unpacked.resolve("link"), home.resolve("bin/mcptt"));

        assertThat(succeed(mcptt, "--version"))
                .isEqualTo(succeed(PROJECT.resolve("mcptt"), "--version"))
                .isEqualTo("mcptt " + VERSION + "\n");
        try (JarFile jar = new JarFile(home.resolve("lib/mcptt-server/mcptt-server-" + VERSION + ".jar")
                .toFile())) {
            assertThat(jar.getManifest().getMainAttributes().getValue("Implementation-Version"))
                    .isEqualTo(VERSION);
        }
        hasTheManualAndEveryExample(home);
        runsTheDemoAndTheServer(mcptt, home.resolve("config/server.yaml"));
    }

    @Test
    void theDebRunsTheDemoAndAServerWithoutUsers() throws Exception {
        assumeTrue(Files.exists(deb) || "true".equals(System.getenv("CI")), "dpkg-deb is missing");
        Path root = unpacked.resolve("deb");
        succeed("dpkg-deb", "--raw-extract", deb, root);
        Path mcptt = root.resolve("usr/bin/mcptt");
        Path config = root.resolve("etc/mcptt/server.yaml");

        assertThat(Files.readAllLines(root.resolve("DEBIAN/conffiles")))
                .containsExactly("/etc/mcptt/environment", "/etc/mcptt/server.yaml", "/etc/mcptt/users.yaml");
        assertThat(root.resolve("DEBIAN/postinst")).isExecutable();
        assertThat(config).content().contains("data: /var/lib/mcptt");
        hasTheManualAndEveryExample(root.resolve("usr/share/doc/mcptt"));
        runsTheDemoAndTheServer(mcptt, config);

        // The unit's own check, on the package's users and then on the lab's.
        Object[] check = Files.readAllLines(root.resolve("lib/systemd/system/mcptt.service")).stream()
                .filter(line -> line.startsWith("ExecStartPre="))
                .flatMap(line -> Stream.of(line.substring(line.indexOf('=') + 1).split(" ")))
                .map(word -> word.startsWith("/") ? root + word : word)
                .toArray();
        assertThat(succeed(check)).contains(" 0 users");
        Files.copy(
                root.resolve("usr/share/doc/mcptt/config/users.yaml"),
                config.resolveSibling("users.yaml"),
                StandardCopyOption.REPLACE_EXISTING);
        Result refused = run(check);
        assertThat(refused.output()).contains("users.yaml:", "the lab's password");
        assertThat(refused.exit()).isEqualTo(2);
    }

    /** Every file counts, whatever its type, except the hidden ones and the stores that a local run leaves. */
    private static void hasTheManualAndEveryExample(Path folder) throws IOException {
        for (String part : List.of("config", "docs")) {
            try (Stream<Path> files = Files.walk(PROJECT.resolve(part))) {
                assertThat(files.filter(Files::isRegularFile)
                                .map(PROJECT::relativize)
                                .filter(file -> !file.toString().matches(".*/(data/|\\.).*")))
                        .isNotEmpty()
                        .allSatisfy(file -> {
                            assertThat(folder.resolve(file)).hasSameBinaryContentAs(PROJECT.resolve(file));
                            assertThat(Files.isExecutable(folder.resolve(file)))
                                    .as("whether %s is executable", file)
                                    .isEqualTo(Files.isExecutable(PROJECT.resolve(file)));
                        });
            }
        }
    }

    /** The server finds its configuration unaided. Only its ports and its store are moved. */
    private static void runsTheDemoAndTheServer(Path mcptt, Path config) throws Exception {
        Files.writeString(
                config,
                Files.readString(config)
                        .replaceAll("127\\.0\\.0\\.1:\\d+", "127.0.0.1:0")
                        .replace("20000-29999", "any")
                        .replace("/var/lib/mcptt", "data"));
        Path log = Files.createTempFile(scratch, "server", ".log");
        Process server = start(log, mcptt, "server");
        try {
            succeed(mcptt, "demo");
            await().atMost(Duration.ofSeconds(60))
                    .until(() -> !server.isAlive() || Files.readString(log).contains("ready"));
            assertThat(log).content().containsPattern("ready.* udp://127.0.0.1:\\d+");
            server.destroy();
            assertThat(finish(server, log).exit()).isZero();
        } finally {
            server.destroyForcibly();
        }
    }

    /** Those that the module's jar is meant to run with, as the launcher collects them. */
    private static Path jars(String module) throws IOException {
        Path target = PROJECT.resolve(module).resolve("target");
        Path folder = Files.createDirectory(scratch.resolve(module));
        try (Stream<Path> libraries = Files.list(target.resolve("lib"))) {
            for (Path jar : Stream.concat(libraries, Stream.of(target.resolve(module + "-" + VERSION + ".jar")))
                    .toList()) {
                Files.createSymbolicLink(folder.resolve(jar.getFileName()), jar);
            }
        }
        return folder;
    }

    private static String succeed(Object... command) throws Exception {
        Result result = run(command);
        assertThat(result.exit()).as(result.output()).isZero();
        return result.output();
    }

    private static Result run(Object... command) throws Exception {
        Path log = Files.createTempFile(scratch, "output", ".log");
        return finish(start(log, command), log);
    }

    private static Process start(Path log, Object... command) throws IOException {
        ProcessBuilder builder =
                new ProcessBuilder(Stream.of(command).map(String::valueOf).toList());
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        builder.environment().put("MCPTT_JAVA_OPTS", "-XX:TieredStopAtLevel=1");
        return builder.directory(scratch.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
    }

    private static Result finish(Process process, Path log) throws Exception {
        if (!process.waitFor(90, TimeUnit.SECONDS)) {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly().waitFor();
        }
        return new Result(process.exitValue(), Files.readString(log));
    }
}
