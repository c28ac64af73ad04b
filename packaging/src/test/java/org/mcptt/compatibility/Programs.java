package org.mcptt.compatibility;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javassist.ClassPool;
import javassist.CtClass;

/**
 * Runs a build's programs in JVMs of their own. A few public methods of picocli, {@code YamlNode} and Infinispan are
 * instrumented to call {@link Probe} first, which shows what the programs really accept without naming their classes.
 */
final class Programs implements AutoCloseable {
    private static final Duration TIMEOUT = Duration.ofSeconds(90);

    /** The main classes that the launcher names. */
    enum Main {
        SERVER("mcptt-server", "org.mcptt.server.cli.Main"),
        CLIENT("mcptt-client-sim", "org.mcptt.client.cli.Main"),
        BENCH("sipp-scenarios", "org.mcptt.bench.Main");

        private final String module;
        private final String className;

        Main(String module, String className) {
            this.module = module;
            this.className = className;
        }
    }

    /** A program that has been started. Its output and its errors go to {@code log}. */
    record Running(Process process, Path log) {

        String output() throws IOException {
            return Files.readString(log);
        }

        /** Waits until the output has a match, and fails if the program ends first. */
        Matcher await(String regex) throws IOException, InterruptedException {
            long deadline = System.nanoTime() + TIMEOUT.toNanos();
            while (true) {
                boolean ended = process.waitFor(20, TimeUnit.MILLISECONDS);
                Matcher match = Pattern.compile(regex).matcher(output());
                if (match.find()) {
                    return match;
                } else if (ended || System.nanoTime() - deadline > 0) {
                    throw new AssertionError("expected '" + regex + "' in the output:\n" + output());
                }
            }
        }

        /** Waits for the end, and returns the output. */
        String finish() throws IOException, InterruptedException {
            if (!process.waitFor(TIMEOUT.toSeconds(), TimeUnit.SECONDS)) {
                throw new AssertionError("still running:\n" + output());
            }
            return output();
        }
    }

    private final Build build;
    private final Path folder;
    private final Path instrumented;
    private final Path notes;
    private final List<Process> started = new ArrayList<>();

    Programs(Build build, Path folder) throws Exception {
        this.build = build;
        this.folder = folder;
        this.instrumented = folder.resolve("instrumented");
        this.notes = Files.createFile(folder.resolve("probe.txt"));
        ClassPool pool = new ClassPool();
        for (Path entry : classPath(Main.SERVER)) {
            pool.appendClassPath(entry.toString());
        }
        pool.appendSystemPath();
        pool.importPackage(Probe.class.getPackageName());

        CtClass picocli = pool.get("picocli.CommandLine");
        picocli.getDeclaredMethod("execute").insertBefore("Probe.command($0);");
        CtClass yaml = pool.get("org.mcptt.input.YamlNode");
        yaml.getDeclaredMethod("keys").insertBefore("Probe.accepts($0, $1);");
        yaml.getDeclaredMethod("find").insertBefore("Probe.reads($0, $1);");
        yaml.getDeclaredMethod("choice").insertBefore("Probe.chooses($0, $2);");
        CtClass caches = pool.get("org.infinispan.manager.DefaultCacheManager");
        caches.getDeclaredMethod(
                        "defineConfiguration",
                        pool.get(new String[] {"java.lang.String", "org.infinispan.configuration.cache.Configuration"}))
                .insertBefore("""
                        Probe.note("cache " + $1 + " " + $2.clustering().cacheMode()
                                + " owners=" + $2.clustering().hash().numOwners()
                                + " segments=" + $2.clustering().hash().numSegments());""");
        for (CtClass changed : List.of(picocli, yaml, caches)) {
            changed.writeFile(instrumented.toString());
        }
    }

    Running start(Main main, String... arguments) throws Exception {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "--enable-native-access=ALL-UNNAMED",
                "-D" + Probe.FILE_PROPERTY + "=" + notes,
                "-cp",
                Stream.concat(Stream.of(instrumented), classPath(main).stream())
                        .map(Path::toString)
                        .collect(Collectors.joining(File.pathSeparator)),
                main.className));
        command.addAll(List.of(arguments));
        return start(new ProcessBuilder(command));
    }

    Running start(ProcessBuilder builder) throws IOException {
        Path log = Files.createTempFile(folder, "output", ".log");
        Process process = builder.directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        started.add(process);
        return new Running(process, log);
    }

    /** Writes a file under the folder in which the programs run. */
    Path write(String name, String text) throws IOException {
        Path file = folder.resolve(name);
        Files.createDirectories(file.getParent());
        return Files.writeString(file, text);
    }

    /** Returns the lines that the probes have written so far. */
    List<String> notes() throws IOException {
        return Files.readAllLines(notes);
    }

    @Override
    public void close() {
        started.forEach(process -> process.destroyForcibly().onExit().join());
    }

    private List<Path> classPath(Main main) throws Exception {
        Path probe = Path.of(
                Probe.class.getProtectionDomain().getCodeSource().getLocation().toURI());
        return Stream.concat(build.classPath(main.module).stream(), Stream.of(probe))
                .toList();
    }
}
