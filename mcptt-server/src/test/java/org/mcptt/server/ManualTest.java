package org.mcptt.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Checks the manual against the code: its test names, its links and its list of requirements. */
class ManualTest {
    private static final Path PROJECT = Path.of("..");

    private static String read(Path file) {
        try {
            return Files.readString(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static List<Path> files(Path folder, String ending) throws IOException {
        try (Stream<Path> all = Files.walk(folder)) {
            return all.filter(file -> file.toString().endsWith(ending)).toList();
        }
    }

    private static List<String> found(String pattern, String text) {
        return Pattern.compile(pattern)
                .matcher(text)
                .results()
                .map(match -> match.group(1))
                .toList();
    }

    @Test
    void everyTestThatTheConformanceTableNamesExists() throws IOException {
        Map<String, String> sources = new HashMap<>();
        for (String module : List.of("sip-stack", "floor-control", "mcptt-server", "mcptt-client-sim")) {
            for (Path file : files(PROJECT.resolve(module).resolve("src/test"), "Test.java")) {
                sources.merge(file.getFileName().toString().replace(".java", ""), read(file), String::concat);
            }
        }
        assertThat(found("`(\\w+Test(?:\\.\\w+)?)`", read(PROJECT.resolve("docs/conformance.md"))))
                .isNotEmpty()
                .allSatisfy(name -> {
                    String[] parts = name.split("\\.", -1);
                    assertThat(sources.getOrDefault(parts[0], "")
                                    .contains(parts.length > 1 ? "void " + parts[1] + "(" : "class "))
                            .as(name)
                            .isTrue();
                });
    }

    @Test
    void everyLinkLeadsToAFile() throws IOException {
        List<Path> pages = new ArrayList<>(files(PROJECT.resolve("docs"), ".md"));
        pages.add(PROJECT.resolve("README.md"));
        for (Path page : pages) {
            found("]\\((?!http)([^)#]+)", read(page))
                    .forEach(link -> assertThat(page.resolveSibling(link)).exists());
        }
    }

    @Test
    @Tag("reference")
    void everyOnNetworkRequirementHasARow() throws IOException {
        String table = read(PROJECT.resolve("docs/conformance.md"));
        List<String> numbers = files(Path.of(System.getProperty("mcptt.reference"), "requirements"), ".txt").stream()
                .filter(file -> !file.endsWith("off-network.txt"))
                .flatMap(file -> found("\\[(R-[\\d.]+-\\d+)]", read(file)).stream())
                .toList();
        assertThat(numbers).isNotEmpty().allMatch(table::contains);
    }
}
