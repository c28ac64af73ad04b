package org.mcptt.server.clients;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mcptt.client.demo.DemoLab;
import org.mcptt.server.Server;
import org.mcptt.server.config.Config;

/** Compiles and runs the JUnit example in docs/client.md, with a free port in place of the lab's. */
class ManualExampleTest {
    @TempDir
    Path folder;

    @Test
    void itCompilesAndPasses() throws Exception {
        String example = Files.readString(Path.of("../docs/client.md"))
                .split("```java\n", -1)[1]
                .split("```", -1)[0];
        assertThat(example.lines().filter(line -> !line.isBlank() && !line.startsWith("import ")))
                .hasSizeLessThanOrEqualTo(10);
        try (Server server = Server.start(Config.read(DemoLab.write(folder, "lab-only")))) {
            Path source = Files.writeString(
                    folder.resolve("CallTest.java"),
                    example.replace(
                            "udp://127.0.0.1:5060",
                            server.listeningPoints().get(0).toString()));
            assertThat(Files.readString(source)).isNotEqualTo(example);
            assertThat(ToolProvider.getSystemJavaCompiler()
                            .run(
                                    null,
                                    null,
                                    null,
                                    "-proc:none",
                                    "-cp",
                                    System.getProperty("java.class.path"),
                                    source.toString()))
                    .isZero();
            try (URLClassLoader loader =
                    new URLClassLoader(new URL[] {folder.toUri().toURL()})) {
                var constructor = loader.loadClass("CallTest").getDeclaredConstructor();
                Method test = Stream.of(constructor.getDeclaringClass().getDeclaredMethods())
                        .filter(method -> method.isAnnotationPresent(Test.class))
                        .findFirst()
                        .orElseThrow();
                constructor.setAccessible(true);
                test.setAccessible(true);
                test.invoke(constructor.newInstance());
            }
            TestSystems.assertHoldsNothing(server);
        }
    }
}
