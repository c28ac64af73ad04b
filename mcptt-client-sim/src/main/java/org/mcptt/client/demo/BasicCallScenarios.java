package org.mcptt.client.demo;

import org.mcptt.client.McpttClient;
import org.mcptt.client.call.CallOption;
import org.mcptt.client.event.ClientException;

/** Holds the demo scenarios for automatic, manual and refused calls. */
final class BasicCallScenarios {
    private BasicCallScenarios() {}

    static void calls(ScenarioRunner runner) {
        McpttClient alice = runner.alice();
        McpttClient bob = runner.bob();
        runner.scenario("Both register, and publish how they answer", runner::register);
        runner.scenario("An automatic call: bob's handset answers by itself, and the floor changes hands", () -> {
            alice.call("bob", CallOption.AUTO);
            bob.expect("incoming alice automatic");
            runner.expectConnected(alice, bob);
            alice.expect("floor-granted");
            bob.expect("floor-taken talker=alice");
            bob.press();
            bob.expect("floor-denied");
            runner.talkAndExpectHeard(alice, bob);
            bob.press();
            bob.expect("floor-granted");
            alice.expect("floor-taken talker=bob");
            runner.talkAndExpectHeard(bob, alice);
            runner.hangUpAndExpectEnded(alice, bob);
            runner.showServerLog();
        });
        runner.scenario("A manual call: alice's handset rings, as her setting says, until she answers", () -> {
            bob.call("alice");
            alice.expect("incoming bob manual");
            bob.expect("ringing");
            alice.answer();
            runner.expectConnected(bob, alice);
            bob.expect("floor-granted");
            alice.expect("floor-taken talker=bob");
            runner.talkAndExpectHeard(bob, alice);
            runner.hangUpAndExpectEnded(alice, bob);
            runner.showServerLog();
        });
        runner.scenario("A refused call: bob has no right to force alice's handset to answer", () -> {
            int before = alice.events().size();
            bob.call("alice", CallOption.FORCE);
            runner.expectAndShow(bob, "ended 403/143");
            if (alice.events().size() != before) {
                throw new ClientException("the refused call reached alice");
            }
            runner.showServerLog();
        });
    }
}
