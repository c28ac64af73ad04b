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

/**
 * Injects a {@link Fault}, as in mutation testing. It compiles a faulty copy of one source file in a temporary folder,
 * and runs the simulation with that class in place of the real one.
 */
final class FaultInjector {
    private final String classPath = System.getProperty("java.class.path");
    private final Path project;

    FaultInjector(Path project) {
        this.project = project;
    }

    /** Injects each fault in turn, and returns true if each was caught by the invariant that it targets. */
    boolean injectAll(PrintWriter out) throws IOException, ReflectiveOperationException {
        int caught = 0;
        for (Fault fault : Fault.values()) {
            String violation = inject(fault);
            out.printf("%-8s %s%n         %s%n", fault.rule, fault, violation.isEmpty() ? "NOT CAUGHT" : violation);
            caught += violation.isEmpty() ? 0 : 1;
        }
        out.printf("%d of %d planted faults were caught%n", caught, Fault.values().length);
        return caught == Fault.values().length;
    }

    /** Returns the first violation of the fault's invariant, or an empty string if no seed violates it. */
    String inject(Fault fault) throws IOException, ReflectiveOperationException {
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
            return firstViolation(urls, fault.rule);
        } finally {
            try (Stream<Path> made = Files.walk(folder)) {
                for (Path path : made.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(path);
                }
            }
        }
    }

    private static String firstViolation(List<URL> urls, Rule rule) throws IOException, ReflectiveOperationException {
        ClassLoader ours = Thread.currentThread().getContextClassLoader();
        try (URLClassLoader faulty =
                new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
            // Libraries load their service providers through the context class loader.
            Thread.currentThread().setContextClassLoader(faulty);
            return (String) faulty.loadClass(Simulate.class.getName())
                    .getMethod("firstViolation", String.class)
                    .invoke(null, rule.name());
        } finally {
            Thread.currentThread().setContextClassLoader(ours);
        }
    }
}
