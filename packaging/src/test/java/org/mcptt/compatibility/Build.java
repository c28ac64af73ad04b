package org.mcptt.compatibility;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * The jars of one checkout, which is either this one or that of a release.
 *
 * @param folder the folder of each module that Maven has built into
 */
record Build(Path home, String folder) {

    /** Returns the build that is being tested. Maven runs the tests in the module's folder. */
    static Build current() {
        return new Build(Path.of("").toAbsolutePath().getParent(), "target");
    }

    /** Returns a file that records what the last release offered. */
    Path baseline(String name) {
        return home.resolve("packaging/baseline").resolve(name);
    }

    Path jar(String module) {
        List<Path> jars = jarsIn(home.resolve(module).resolve(folder));
        if (jars.size() != 1) {
            throw new IllegalStateException("expected one jar of " + module + ", but found " + jars);
        }
        return jars.get(0);
    }

    /** Returns the jars that one of the programs runs with. */
    List<Path> classPath(String module) {
        Path libraries = home.resolve(module).resolve(folder).resolve("lib");
        return Stream.concat(Stream.of(jar(module)), jarsIn(libraries).stream()).toList();
    }

    private static List<Path> jarsIn(Path directory) {
        try (Stream<Path> files = Files.list(directory)) {
            return files.filter(file -> file.toString().endsWith(".jar"))
                    .filter(file -> !file.toString().endsWith("-tests.jar"))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
