package org.mcptt.client.demo;

import java.io.PrintStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mcptt.client.ClientBuilder;
import org.mcptt.client.McpttClient;
import org.mcptt.client.audio.Audio;
import org.mcptt.client.call.CallOption;
import org.mcptt.client.event.ClientException;
import org.mcptt.client.event.Event;
import org.mcptt.client.process.AtExit;
import org.mcptt.sip.body.AnswerMode;
import org.mcptt.sip.message.Uri;

/** Alice and Bob make calls through a real server. Every step is checked, and every arrow is a packet that passed. */
public final class Demo {
    private static final Duration BURST = Duration.ofMillis(600);
    private static final double SAME_SOUND = 0.99;
    /** For the last ACK or 200 of a scene, which no event announces. */
    private static final int SETTLE_MILLIS = 100;

    private final PrintStream out;
    private final LabServer server;
    private final Ladder ladder;
    private final McpttClient alice;
    private final McpttClient bob;
    private final List<String> remarks = new ArrayList<>();

    private Demo(PrintStream out, LabServer server, Ladder ladder, McpttClient alice, McpttClient bob) {
        this.out = out;
        this.server = server;
        this.ladder = ladder;
        this.alice = alice;
        this.bob = bob;
    }

    /** Starts a server from this class path. Throws {@link ClientException} unless everything happens as it should. */
    public static void run(String serverClasspath, PrintStream out) {
        LabServer server = new LabServer();
        try (AtExit stop = new AtExit(server::close)) {
            String address = server.start(serverClasspath, List.of("alice", "bob"));
            out.println("A server on " + address + " and two clients. Each arrow is what a client sent or received:");
            out.println("--- SIP   ... floor control   === speech   xN so many packets   (keep-alives are left out)");
            Ladder ladder = new Ladder();
            ClientBuilder left =
                    McpttClient.builder().user("alice").tap(packet -> ladder.add(Ladder.Side.LEFT, packet));
            ClientBuilder right =
                    McpttClient.builder().user("bob").tap(packet -> ladder.add(Ladder.Side.RIGHT, packet));
            try (McpttClient alice =
                            left.server(address).password(server.password).build();
                    McpttClient bob = right.server(address)
                            .password(server.password)
                            .answer(AnswerMode.AUTOMATIC)
                            .build()) {
                new Demo(out, server, ladder, alice, bob).play();
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new ClientException("interrupted");
            } catch (ClientException failure) {
                throw stop.hasStarted() ? new ClientException("interrupted") : failure;
            }
        }
    }

    private void play() throws InterruptedException {
        scene("1. Both register, and publish how they answer", false, () -> {
            alice.register();
            bob.register();
        });
        scene(
                "2. An automatic call: bob's handset answers by itself, and the floor changes hands",
                true,
                this::automaticCall);
        scene(
                "3. A manual call: alice's handset rings, as her setting says, until she answers",
                true,
                this::manualCall);
        scene("4. A refused call: bob has no right to force alice's handset to answer", true, this::refusedCall);
        out.println();
        out.println("All of it happened. Next: ./mcptt server, and in another terminal ./mcptt client --user alice");
    }

    private void automaticCall() {
        alice.call("bob", CallOption.AUTO);
        bob.expect("incoming alice automatic");
        bob.expect("connected");
        alice.expect("connected");
        alice.expect("floor-granted");
        bob.expect("floor-taken talker=alice");
        bob.press();
        bob.expect("floor-denied");
        turn(alice, bob, 440);
        bob.press();
        bob.expect("floor-granted");
        alice.expect("floor-taken talker=bob");
        turn(bob, alice, 660);
        hangUp(alice, bob);
    }

    private void manualCall() {
        bob.call("alice");
        alice.expect("incoming bob manual");
        bob.expect("ringing");
        alice.answer();
        bob.expect("connected");
        bob.expect("floor-granted");
        alice.expect("floor-taken talker=bob");
        turn(bob, alice, 550);
        hangUp(alice, bob);
    }

    private void refusedCall() {
        int before = alice.events().size();
        bob.call("alice", CallOption.FORCE);
        Event refusal = bob.expect("ended 403/143");
        if (alice.events().size() != before) {
            throw new ClientException("the refused call reached alice");
        }
        remarks.add("bob was told: " + refusal.result() + " " + refusal.get("reason"));
    }

    private void turn(McpttClient talker, McpttClient listener, int hertz) {
        Audio said = Audio.tone(hertz, BURST);
        talker.talk(said);
        talker.release();
        talker.expect("floor-idle");
        listener.expect("floor-idle");
        Audio heard = listener.heard();
        String finding = String.format(
                Locale.ROOT,
                "%s heard %d ms of %s's %d ms tone; correlation %.4f",
                nameOf(listener),
                heard.duration().toMillis(),
                nameOf(talker),
                BURST.toMillis(),
                said.likeness(heard));
        if (said.likeness(heard) < SAME_SOUND) {
            throw new ClientException(finding);
        }
        remarks.add(finding);
    }

    private static void hangUp(McpttClient one, McpttClient other) {
        one.hangup();
        one.expect("ended local-hangup");
        other.expect("ended remote-hangup");
    }

    /** A scene that fails is drawn as far as it came. */
    private void scene(String title, boolean isCall, Runnable steps) throws InterruptedException {
        out.println();
        out.println(title);
        out.println();
        try {
            steps.run();
            if (isCall) {
                server.nextCallLine().ifPresent(line -> remarks.add("the server logged: " + line));
            }
            Thread.sleep(SETTLE_MILLIS);
        } finally {
            ladder.take(nameOf(alice), nameOf(bob)).forEach(out::println);
            if (!remarks.isEmpty()) {
                out.println();
            }
            remarks.forEach(this::remark);
            remarks.clear();
        }
    }

    private void remark(String text) {
        Matcher line =
                Pattern.compile("\\S.{0," + (Ladder.WIDTH - 7) + "}(?=\\s|$)").matcher(Event.printable(text));
        for (String indent = "   "; line.find(); indent = "     ") {
            out.println(indent + line.group());
        }
    }

    private static String nameOf(McpttClient client) {
        return Uri.parse(client.id()).user();
    }
}
