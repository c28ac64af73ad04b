package org.mcptt.client.demo;

import org.mcptt.client.McpttClient;
import org.mcptt.client.call.CallOption;
import org.mcptt.client.event.ClientException;

/** The demo of ordinary calls. */
final class BasicScenes {
    private BasicScenes() {}

    static void calls(Stage stage) {
        McpttClient alice = stage.alice();
        McpttClient bob = stage.bob();
        stage.scene("Both register, and publish how they answer", stage::register);
        stage.scene("An automatic call: bob's handset answers by itself, and the floor changes hands", () -> {
            alice.call("bob", CallOption.AUTO);
            bob.expect("incoming alice automatic");
            stage.connected(alice, bob);
            alice.expect("floor-granted");
            bob.expect("floor-taken talker=alice");
            bob.press();
            bob.expect("floor-denied");
            stage.turn(alice, bob);
            bob.press();
            bob.expect("floor-granted");
            alice.expect("floor-taken talker=bob");
            stage.turn(bob, alice);
            stage.hangUp(alice, bob);
            stage.showServerLog();
        });
        stage.scene("A manual call: alice's handset rings, as her setting says, until she answers", () -> {
            bob.call("alice");
            alice.expect("incoming bob manual");
            bob.expect("ringing");
            alice.answer();
            stage.connected(bob, alice);
            bob.expect("floor-granted");
            alice.expect("floor-taken talker=bob");
            stage.turn(bob, alice);
            stage.hangUp(alice, bob);
            stage.showServerLog();
        });
        stage.scene("A refused call: bob has no right to force alice's handset to answer", () -> {
            int before = alice.events().size();
            bob.call("alice", CallOption.FORCE);
            stage.shows(bob, "ended 403/143");
            if (alice.events().size() != before) {
                throw new ClientException("the refused call reached alice");
            }
            stage.showServerLog();
        });
    }
}
