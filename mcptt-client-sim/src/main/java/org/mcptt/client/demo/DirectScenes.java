package org.mcptt.client.demo;

import java.io.PrintStream;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.mcptt.client.ClientBuilder;
import org.mcptt.client.DirectSettings;
import org.mcptt.client.McpttClient;
import org.mcptt.sip.body.AnswerMode;

/** Three handsets and no server. Alice is drawn in the middle, since every message is to or from her. */
final class DirectScenes {
    private DirectScenes() {}

    static void play(PrintStream out) {
        out.println("Three clients on free loopback ports, and no server. Each arrow is a packet that passed:");
        out.println(
                "--- MONP and discovery   ... floor control   === speech   xN so many packets   (keep-alives are left out)");
        try (Stage stage = new Stage(out, new Ladder(List.of("bob", "erin"), "alice"))) {
            McpttClient bob =
                    stage.join("bob", handset(direct -> direct.announce(null)).answer(AnswerMode.AUTOMATIC));
            McpttClient alice =
                    stage.join("alice", handset(direct -> direct.announce(null).neighbour(addressOf(bob))));
            McpttClient erin = stage.join(
                    "erin",
                    handset(direct -> direct.announce(Duration.ofMinutes(1)).neighbour(addressOf(alice))));
            bob.register();
            alice.register();

            stage.scene(
                    "Solicited discovery: alice asks for bob, and calls him. Whoever talks arbitrates the floor",
                    () -> {
                        alice.call("bob");
                        stage.shows(alice, "discovered bob solicited");
                        stage.connected(alice, bob);
                        bob.press();
                        stage.shows(bob, "floor-denied");
                        stage.turn(alice, bob);
                        stage.turn(bob, alice);
                        alice.hangup();
                        stage.shows(alice, "figures");
                        bob.expect("ended remote-hangup");
                    });
            stage.scene(
                    "Unsolicited discovery: erin announces herself. Alice's call rings, and becomes an emergency",
                    () -> {
                        erin.register();
                        stage.shows(alice, "discovered erin announced");
                        alice.call("erin");
                        alice.expect("ringing");
                        erin.answer();
                        stage.connected(alice, erin);
                        alice.emergency(false);
                        stage.shows(erin, "emergency");
                        alice.expect("emergency");
                        stage.turn(alice, erin);
                        stage.hangUp(erin, alice);
                    });
            stage.scene("An absent user: nobody responds", () -> {
                alice.call("dave");
                stage.shows(alice, "ended unreachable");
            });
        }
        out.println();
        out.println("All of it happened. To try it in two terminals, see docs/off-network.md");
    }

    private static ClientBuilder handset(Consumer<DirectSettings> settings) {
        return McpttClient.builder()
                .offNetwork(true)
                .address("127.0.0.1")
                .direct(direct -> settings.accept(direct.port(0)));
    }

    private static String addressOf(McpttClient client) {
        return client.status().get("address");
    }
}
