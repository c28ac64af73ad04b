package org.mcptt.client.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jline.reader.LineReader;
import org.jline.terminal.Size;
import org.jline.terminal.impl.LineDisciplineTerminal;
import org.jline.utils.AttributedString;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.client.ClientBuilder;
import org.mcptt.client.McpttClient;
import org.mcptt.client.event.Event;
import org.mcptt.client.event.EventType;
import org.mcptt.client.event.Explanation;
import org.mcptt.sip.body.AnswerMode;

/** Tests the interactive console: keys, completion and the status line. */
class ConsoleTest {
    @TempDir
    Path folder;

    private static ClientBuilder direct(String user) {
        return McpttClient.builder()
                .user(user)
                .offNetwork(true)
                .address("127.0.0.1")
                .direct(direct -> direct.port(0));
    }

    private final ByteArrayOutputStream shown = new ByteArrayOutputStream();

    private void awaitShown(String text) {
        await().pollInterval(Duration.ofMillis(5))
                .atMost(Duration.ofSeconds(30))
                .untilAsserted(() -> assertThat(shown.toString(UTF_8)).contains(text));
    }

    @Test
    void keysMakeACallAndWorkTheFloor() throws Exception {
        LineDisciplineTerminal screen = new LineDisciplineTerminal("test", "xterm", shown, UTF_8);
        screen.setSize(Size.of(120, 24));
        try (Console console = new Console(screen, folder.resolve("history"), List.of("bob"));
                McpttClient bob = direct("bob").answer(AnswerMode.AUTOMATIC).start();
                McpttClient alice = direct("alice")
                        .direct(direct -> direct.neighbour(bob.status().get("address")))
                        .onEvent(console::event)
                        .start()) {
            CompletableFuture<Void> typing =
                    CompletableFuture.runAsync(() -> console.run(alice), task -> new Thread(task).start());
            awaitShown("alice>");
            screen.processInputBytes("call bo\tau\t\r".getBytes(UTF_8));
            awaitShown("YOU");
            screen.processInputBytes(" ".getBytes(UTF_8));
            bob.expect("floor-idle");
            awaitShown("floor-idle");
            screen.processInputBytes(" ".getBytes(UTF_8));
            bob.expect("floor-taken alice");
            screen.processInputBytes("talk 10m\r".getBytes(UTF_8));
            bob.expect("speech");
            screen.processInputBytes(" ".getBytes(UTF_8));
            bob.expect("floor-idle");
            awaitShown("talk 10m stopped: the floor was released");
            screen.processInputBytes("talk 11m\rrelease\r".getBytes(UTF_8));
            awaitShown("talk 11m stopped: the floor was released");
            screen.processInputBytes("talk 12m\rhangup\r".getBytes(UTF_8));
            awaitShown("talk 12m stopped: ");
            screen.processInputBytes("help hold\r".getBytes(UTF_8));
            awaitShown("put the call on hold");
            assertThat(shown.toString(UTF_8)).doesNotContain("take it off hold");
            screen.processInputBytes("quit\r".getBytes(UTF_8));
            typing.get();
        }
        assertThat(Files.readString(folder.resolve("history"))).contains("call bob auto");
    }

    @ParameterizedTest
    @CsvSource({
        "'', hangup, bob",
        "call, bob, auto",
        "call bob, no-floor, bob",
        "expect, floor-granted, bob",
        "expect incoming, bob, ended",
        "set, answer, manual",
        "set answer, manual, answer",
        "discover, group, discover",
        "alias, take-over, bob"
    })
    void tabOffersWhatFitsThere(String typed, String offered, String notOffered) {
        Completion completion = new Completion();
        completion.addContact("bob");
        assertThat(completion.after(typed.isEmpty() ? List.of() : List.of(typed.split(" ", -1)), ""))
                .contains(offered)
                .doesNotContain(notOffered);
    }

    @Test
    void tabOffersWavFiles() throws IOException {
        Files.createFile(folder.resolve("hello.WAV"));
        Files.createFile(folder.resolve("notes.txt"));
        assertThat(new Completion().after(List.of("talk"), folder + "/h")).containsExactly(folder + "/hello.WAV");
    }

    @Test
    void theStatusLineFollowsTheCallAndTheFloor() {
        StatusLine line = new StatusLine();
        Function<EventType, Event> ofCall =
                type -> Event.of(type).with("call", 1).with("peer", "sip:bob@example.org");
        line.observe(Event.of(EventType.REGISTERED).with("user", "sip:alice@example.org"));
        line.observe(ofCall.apply(EventType.INCOMING));
        assertThat(line.text()).isEqualTo(" alice registered | bob is calling ");
        line.observe(ofCall.apply(EventType.CONNECTED).with("codec", "PCMU").with("floor", true));
        line.observe(ofCall.apply(EventType.FLOOR_TAKEN));
        assertThat(line.toggle()).isTrue();
        line.observe(ofCall.apply(EventType.FLOOR_DENIED));
        line.observe(ofCall.apply(EventType.EMERGENCY));
        assertThat(line.text())
                .isEqualTo(" alice registered | in a call with bob (PCMU) | EMERGENCY | floor: bob | Space: press ");
        line.observe(ofCall.apply(EventType.ENDED));
        assertThat(line.text()).isEqualTo(" alice registered | no call ");
    }

    @Test
    void aRefusalIsExplained() {
        Event ended = Event.of(EventType.ENDED)
                .with("peer", "sip:bob@example.org")
                .with("cause", "refused")
                .with("status", 403);
        assertThat(Explanation.of(ended.with("warning", 159))).contains("bob does not accept calls from you (403/159)");
        assertThat(Explanation.of(ended.with("status", 486))).contains("bob is busy (486)");
        assertThat(Explanation.of(ended.with("cause", "rejected").with("warning", 110)))
                .isEmpty();
    }

    @Test
    void theStatusIsNotDrawnWhileTheReaderHandlesAKey() throws Exception {
        try (LineDisciplineTerminal screen = new LineDisciplineTerminal("test", "xterm", shown, UTF_8)) {
            screen.setSize(Size.of(120, 24));
            StatusLineReader prompt = new StatusLineReader(screen);
            Thread printer = new Thread(() -> prompt.showStatus(List.of(new AttributedString("late"))));
            prompt.getWidgets().put(LineReader.SELF_INSERT, () -> {
                printer.start();
                await().until(() -> printer.getState() == Thread.State.WAITING || !printer.isAlive());
                assertThat(shown.toString(UTF_8)).doesNotContain("late");
                return true;
            });
            screen.processInputBytes("x\r".getBytes(UTF_8));
            prompt.readLine();
            awaitShown("late");
        }
    }
}
