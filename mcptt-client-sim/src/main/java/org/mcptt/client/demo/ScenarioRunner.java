package org.mcptt.client.demo;

import java.io.PrintStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mcptt.client.ClientBuilder;
import org.mcptt.client.McpttClient;
import org.mcptt.client.audio.Audio;
import org.mcptt.client.event.ClientException;
import org.mcptt.client.event.Event;
import org.mcptt.sip.body.AnswerMode;
import org.mcptt.sip.message.Uri;

/**
 * Runs demo scenarios: it owns the clients, provides the common steps, and prints a ladder diagram for each scenario.
 */
final class ScenarioRunner implements AutoCloseable {
    private static final List<String> USER_NAMES = List.of("alice", "bob", "erin");
    private static final Duration BURST = Duration.ofMillis(400);
    private static final double MIN_CORRELATION = 0.99;
    /** Allows time for the last ACK or 200 of a scenario, which causes no event. */
    private static final int SETTLE_MILLIS = 100;

    private final PrintStream out;
    private final Supplier<Optional<String>> log;
    private final LadderDiagram ladder;
    private final List<McpttClient> clients = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();
    private int scenarioCount;
    private int hertz = 330;

    /** Creates the clients. Bob answers automatically, and the other users answer manually. */
    ScenarioRunner(PrintStream out, Supplier<Optional<String>> log, int count, Supplier<ClientBuilder> settings) {
        this.out = out;
        this.log = log;
        this.ladder = new LadderDiagram(USER_NAMES.subList(0, count));
        for (String name : USER_NAMES.subList(0, count)) {
            addClient(name, settings.get().answer(name.equals("bob") ? AnswerMode.AUTOMATIC : AnswerMode.MANUAL));
        }
    }

    /** Creates a runner with no server and no clients yet. */
    ScenarioRunner(PrintStream out, LadderDiagram ladder) {
        this.out = out;
        this.log = Optional::empty;
        this.ladder = ladder;
    }

    McpttClient addClient(String name, ClientBuilder settings) {
        McpttClient client =
                settings.user(name).tap(packet -> ladder.add(name, packet)).build();
        clients.add(client);
        return client;
    }

    McpttClient alice() {
        return clients.get(0);
    }

    McpttClient bob() {
        return clients.get(1);
    }

    McpttClient erin() {
        return clients.get(2);
    }

    void register() {
        clients.forEach(McpttClient::register);
    }

    /** Registers all clients, and leaves those messages out of the diagram. */
    void registerWithoutDrawing() {
        register();
        ladder.clear();
    }

    /** Runs a scenario and prints its diagram. If a step fails, the packets up to that point are still drawn. */
    void scenario(String title, Runnable steps) {
        out.println();
        out.println(++scenarioCount + ". " + title);
        out.println();
        try {
            steps.run();
            Thread.sleep(SETTLE_MILLIS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new ClientException("interrupted");
        } finally {
            ladder.take().forEach(out::println);
            if (!notes.isEmpty()) {
                out.println();
            }
            notes.forEach(this::print);
            notes.clear();
        }
    }

    /** Waits for the event, and prints it below the diagram. */
    void expectAndShow(McpttClient client, String event) {
        notes.add(nameOf(client) + " saw: "
                + client.expect(event).toString().replaceAll("sip:([\\w-]+)@[\\w.]+\\w", "$1"));
    }

    /**
     * Checks that the client received a packet with this label in the current scenario. It is for packets that cause no
     * event.
     */
    void assertReceived(McpttClient client, String label) {
        if (!ladder.hasReached(nameOf(client), label)) {
            throw new ClientException("no " + label + " reached " + nameOf(client));
        }
    }

    void showServerLog() {
        log.get().ifPresent(line -> notes.add("the server logged: " + line));
    }

    void expectConnected(McpttClient caller, McpttClient callee) {
        caller.expect("connected " + callee.id());
        callee.expect("connected " + caller.id());
    }

    /** Has the talker send a tone and release the floor. Checks that the listener, and no other client, received it. */
    void talkAndExpectHeard(McpttClient talker, McpttClient listener) {
        hertz += 110;
        Audio said = Audio.tone(hertz, BURST);
        talker.talk(said);
        talker.release();
        listener.expect("speech-ended");
        Audio heard = listener.heard();
        String finding = String.format(
                Locale.ROOT,
                "%s heard %d ms of %s's %d ms tone; correlation %.4f",
                nameOf(listener),
                heard.duration().toMillis(),
                nameOf(talker),
                BURST.toMillis(),
                said.likeness(heard));
        if (said.likeness(heard) < MIN_CORRELATION) {
            throw new ClientException(finding);
        }
        talker.expect("talked");
        talker.expect("floor-idle");
        for (McpttClient other : clients) {
            if (!other.heard().duration().isZero()) {
                throw new ClientException(nameOf(other) + " heard what was meant for " + nameOf(listener));
            }
        }
        notes.add(finding);
    }

    void hangUpAndExpectEnded(McpttClient one, McpttClient other) {
        one.hangup();
        one.expect("ended local-hangup");
        other.expect("ended remote-hangup");
    }

    private void print(String text) {
        Matcher line = Pattern.compile("\\S.{0," + (LadderDiagram.WIDTH - 7) + "}(?=\\s|$)")
                .matcher(Event.printable(text));
        for (String indent = "   "; line.find(); indent = "     ") {
            out.println(indent + line.group());
        }
    }

    private static String nameOf(McpttClient client) {
        return Uri.parse(client.id()).user();
    }

    @Override
    public void close() {
        clients.forEach(McpttClient::close);
    }
}
