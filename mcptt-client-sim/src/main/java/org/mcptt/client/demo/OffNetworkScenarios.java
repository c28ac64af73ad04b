package org.mcptt.client.demo;

import java.io.PrintStream;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.mcptt.client.ClientBuilder;
import org.mcptt.client.DirectSettings;
import org.mcptt.client.McpttClient;
import org.mcptt.sip.body.AnswerMode;

/**
 * Holds the off-network demo, which has three clients and no server. Alice is drawn in the middle, because every
 * message is to or from her.
 */
final class OffNetworkScenarios {
    private OffNetworkScenarios() {}

    static void run(PrintStream out) {
        out.println("Three clients on free loopback ports, and no server. Each arrow is a packet that passed:");
        out.println(
                "--- MONP and discovery   ... floor control   === speech   xN so many packets   (keep-alives are left out)");
        try (ScenarioRunner runner = new ScenarioRunner(out, new LadderDiagram(List.of("bob", "erin"), "alice"))) {
            McpttClient bob = runner.addClient(
                    "bob", handset(direct -> direct.announce(null)).answer(AnswerMode.AUTOMATIC));
            McpttClient alice = runner.addClient(
                    "alice", handset(direct -> direct.announce(null).neighbour(addressOf(bob))));
            McpttClient erin = runner.addClient(
                    "erin",
                    handset(direct -> direct.announce(Duration.ofMinutes(1)).neighbour(addressOf(alice))));
            bob.register();
            alice.register();

            runner.scenario(
                    "Solicited discovery: alice asks for bob, and calls him. Whoever talks arbitrates the floor",
                    () -> {
                        alice.call("bob");
                        runner.expectAndShow(alice, "discovered bob solicited");
                        runner.expectConnected(alice, bob);
                        bob.press();
                        runner.expectAndShow(bob, "floor-denied");
                        runner.talkAndExpectHeard(alice, bob);
                        runner.talkAndExpectHeard(bob, alice);
                        alice.hangup();
                        runner.expectAndShow(alice, "figures");
                        bob.expect("ended remote-hangup");
                    });
            runner.scenario(
                    "Unsolicited discovery: erin announces herself. Alice's call rings, and becomes an emergency",
                    () -> {
                        erin.register();
                        runner.expectAndShow(alice, "discovered erin announced");
                        alice.call("erin");
                        alice.expect("ringing");
                        erin.answer();
                        runner.expectConnected(alice, erin);
                        alice.emergency(false);
                        runner.expectAndShow(erin, "emergency");
                        alice.expect("emergency");
                        runner.talkAndExpectHeard(alice, erin);
                        runner.hangUpAndExpectEnded(erin, alice);
                    });
            runner.scenario("An absent user: nobody responds", () -> {
                alice.call("dave");
                runner.expectAndShow(alice, "ended unreachable");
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
