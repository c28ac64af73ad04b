package org.mcptt.server.simulation;

import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/** Compiles a faulty copy of one source file in a temporary folder, and runs the simulation with that ahead of the real class. */
final class Planter {
    private final String classPath = System.getProperty("java.class.path");
    private final Path project;

    Planter(Path project) {
        this.project = project;
    }

    /** Whether each was caught, by the rule that it is meant for. */
    boolean plantAll(PrintWriter out) throws IOException, ReflectiveOperationException {
        int caught = 0;
        for (Fault fault : Fault.values()) {
            String breach = plant(fault);
            out.printf("%-8s %s%n         %s%n", fault.rule, fault, breach.isEmpty() ? "NOT CAUGHT" : breach);
            caught += breach.isEmpty() ? 0 : 1;
        }
        out.printf("%d of %d planted faults were caught%n", caught, Fault.values().length);
        return caught == Fault.values().length;
    }

    /** The first breach of its rule, or nothing. */
    String plant(Fault fault) throws IOException, ReflectiveOperationException {
        Path folder = Files.createTempDirectory("fault");
        try {
            Path copy =
                    Files.writeString(folder.resolve(fault.source(project).getFileName()), fault.plantedIn(project));
            if (ToolProvider.getSystemJavaCompiler()
                            .run(
                                    null,
                                    null,
                                    null,
                                    "-proc:none",
                                    "-encoding",
                                    "UTF-8",
                                    "-cp",
                                    classPath,
                                    "-d",
                                    folder.toString(),
                                    copy.toString())
                    != 0) {
                throw new IllegalStateException(fault + " does not compile");
            }
            List<URL> urls = new ArrayList<>(List.of(folder.toUri().toURL()));
            for (String entry : classPath.split(File.pathSeparator, -1)) {
                urls.add(Path.of(entry).toUri().toURL());
            }
            return firstBreach(urls, fault.rule);
        } finally {
            try (Stream<Path> made = Files.walk(folder)) {
                for (Path path : made.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(path);
                }
            }
        }
    }

    private static String firstBreach(List<URL> urls, Rule rule) throws IOException, ReflectiveOperationException {
        ClassLoader ours = Thread.currentThread().getContextClassLoader();
        try (URLClassLoader faulty =
                new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
            // Libraries look for their services there.
            Thread.currentThread().setContextClassLoader(faulty);
            return (String) faulty.loadClass(Simulate.class.getName())
                    .getMethod("firstBreach", String.class)
                    .invoke(null, rule.name());
        } finally {
            Thread.currentThread().setContextClassLoader(ours);
        }
    }
}
