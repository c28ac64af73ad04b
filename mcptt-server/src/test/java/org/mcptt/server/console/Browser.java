package org.mcptt.server.console;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.mcptt.server.wire.Tools;

/** Drives the console as an operator would. Elements are found by a CSS selector and a text, and are waited for. */
final class Browser implements AutoCloseable {
    static final String TAB = "\uE004";
    static final String ENTER = "\uE007";
    static final String ESCAPE = "\uE00C";
    static final String END = "\uE010";
    static final String HOME = "\uE011";
    static final String DOWN = "\uE015";

    private static final String ELEMENT = "element-6066-11e4-a52e-4f735466cecf";
    private static final int MAX_TABS = 40;

    private final ChromeDriver driver;
    private final Path downloads;

    Browser(Path folder) throws IOException {
        downloads = folder.resolve("downloads");
        driver = new ChromeDriver(folder, downloads);
    }

    void open(String address) {
        driver.post("url", Map.of("url", address));
    }

    void reload() {
        driver.post("refresh", Map.of());
    }

    /** Runs a function body in the page, and waits for it if it returns a promise. */
    JsonNode run(String script, Object... arguments) {
        return driver.post("execute/sync", Map.of("script", script, "args", arguments));
    }

    /** Returns the current text of each matching element, with white space collapsed. */
    List<String> texts(String selector) {
        return strings(run(
                "return [...document.querySelectorAll(arguments[0])].map(e => e.innerText.replace(/\\s+/g, ' ').trim())",
                selector));
    }

    /** Waits until one matching element contains all the parts, in this order. */
    void expectText(String selector, String... parts) {
        Tools.eventually(() -> assertThat(texts(selector))
                .as(selector)
                .anySatisfy(text -> assertThat(text).containsSubsequence(parts)));
    }

    void expectCount(String selector, int count) {
        Tools.eventually(() -> assertThat(texts(selector)).as(selector).hasSize(count));
    }

    void click(String selector, String text) {
        Tools.eventually(() -> {
            JsonNode found = run(
                    "return [...document.querySelectorAll(arguments[0])].find(e => e.textContent.includes(arguments[1]))",
                    selector,
                    text);
            assertThat(found.has(ELEMENT)).as("%s with \"%s\"", selector, text).isTrue();
            driver.post("element/" + found.get(ELEMENT).asText() + "/click", Map.of());
        });
    }

    /** Presses each key, wherever the focus is. */
    void type(String keys) {
        List<Map<String, String>> presses = new ArrayList<>();
        keys.codePoints().mapToObj(Character::toString).forEach(key -> {
            presses.add(Map.of("type", "keyDown", "value", key));
            presses.add(Map.of("type", "keyUp", "value", key));
        });
        driver.post("actions", Map.of("actions", List.of(Map.of("type", "key", "id", "keys", "actions", presses))));
    }

    /** Presses Tab until the control with this text or label has the focus. */
    void tabTo(String name) {
        List<String> passed = new ArrayList<>();
        while (!focused().equals(name)) {
            assertThat(passed).as("on the way to " + name).hasSizeLessThan(MAX_TABS);
            passed.add(focused());
            type(TAB);
        }
    }

    String focused() {
        return run("const e = document.activeElement; return (e.labels?.[0]?.querySelector('span') ?? e).innerText.trim()")
                .asText();
    }

    /** Waits for a download. Chromium gives the file its final name only when it is complete. */
    Path expectDownload(String name) {
        Path file = downloads.resolve(name);
        Tools.eventually(() -> assertThat(file).isNotEmptyFile());
        return file;
    }

    /** Returns what the browser has logged since the last call: script errors, failed requests and CSP violations. */
    List<String> errorsAndWarnings() {
        return driver.post("se/log", Map.of("type", "browser"))
                .valueStream()
                .filter(entry ->
                        List.of("SEVERE", "WARNING").contains(entry.get("level").asText()))
                .map(entry -> entry.get("message").asText())
                .toList();
    }

    /** The addresses that this page has fetched. */
    List<String> requests() {
        return strings(run("return performance.getEntriesByType('resource').map(entry => entry.name)"));
    }

    private static List<String> strings(JsonNode array) {
        return array.valueStream().map(JsonNode::asText).toList();
    }

    @Override
    public void close() {
        driver.close();
    }
}
