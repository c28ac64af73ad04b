package org.mcptt.client.demo;

import java.util.List;
import org.mcptt.client.McpttClient;
import org.mcptt.client.call.CallOption;
import org.mcptt.client.service.CallBack;
import org.mcptt.client.service.Forwarding;
import org.mcptt.sip.body.Position;

/** Holds the demo scenarios for each service. */
final class ServiceScenarios {
    private ServiceScenarios() {}

    static void emergency(ScenarioRunner runner) {
        McpttClient alice = runner.alice();
        McpttClient bob = runner.bob();
        McpttClient erin = runner.erin();
        runner.registerWithoutDrawing();
        runner.scenario("bob is in an ordinary call with erin", () -> {
            erin.call("bob");
            runner.expectConnected(erin, bob);
        });
        runner.scenario("alice's emergency call ends it, and her alert tells bob where she is", () -> {
            alice.setLocation(new Position(52.3791, 4.9003));
            alice.call("bob", CallOption.EMERGENCY, CallOption.ALERT);
            runner.expectAndShow(erin, "ended bob");
            runner.expectAndShow(bob, "incoming alice emergency=true alert=true location=52.3791,4.9003");
            runner.expectConnected(alice, bob);
            runner.talkAndExpectHeard(alice, bob);
        });
        runner.scenario(
                "She cancels the emergency, raises it again while bob has the floor, and takes that from him", () -> {
                    alice.cancelEmergency();
                    alice.expect("emergency-cancelled");
                    runner.expectAndShow(bob, "emergency-cancelled");
                    bob.press();
                    bob.expect("floor-granted");
                    alice.emergency(false);
                    alice.expect("emergency");
                    runner.expectAndShow(bob, "emergency");
                    alice.press();
                    runner.expectAndShow(bob, "floor-revoked");
                    alice.expect("floor-granted");
                    runner.hangUpAndExpectEnded(alice, bob);
                });
    }

    static void firstToAnswer(ScenarioRunner runner) {
        McpttClient alice = runner.alice();
        McpttClient erin = runner.erin();
        runner.registerWithoutDrawing();
        runner.scenario(
                "alice calls bob and erin. Both ring, though bob's handset answers other calls by itself", () -> {
                    alice.call("bob,erin");
                    runner.expectAndShow(runner.bob(), "incoming alice manual first-to-answer=true");
                    erin.expect("ringing");
                    alice.expect("ringing");
                });
        runner.scenario("erin is the first to answer", () -> {
            erin.answer();
            runner.expectAndShow(alice, "connected erin");
            runner.expectAndShow(runner.bob(), "ended cancelled");
            runner.talkAndExpectHeard(alice, erin);
            runner.hangUpAndExpectEnded(alice, erin);
        });
    }

    static void alias(ScenarioRunner runner) {
        McpttClient alice = runner.alice();
        McpttClient bob = runner.bob();
        McpttClient erin = runner.erin();
        runner.registerWithoutDrawing();
        runner.scenario("bob activates the functional alias medic1", () -> {
            bob.activateAlias("medic1");
            runner.expectAndShow(bob, "alias-activated medic1");
        });
        runner.scenario("erin calls medic1. The server says who that is, and her handset calls again", () -> {
            erin.call("alias:medic1");
            runner.expectAndShow(erin, "alias-resolved target=bob");
            runner.expectAndShow(bob, "incoming erin to=medic1");
            runner.expectConnected(erin, bob);
            runner.talkAndExpectHeard(erin, bob);
            runner.hangUpAndExpectEnded(erin, bob);
        });
        runner.scenario("alice takes the alias over, and calls bob as medic1", () -> {
            alice.takeOverAlias("medic1");
            alice.expect("alias-activated medic1");
            runner.expectAndShow(bob, "alias-deactivated medic1");
            alice.callAs("medic1", "bob");
            runner.expectAndShow(bob, "incoming alice as=medic1");
            runner.expectConnected(alice, bob);
            runner.hangUpAndExpectEnded(alice, bob);
        });
    }

    static void transfer(ScenarioRunner runner) {
        McpttClient alice = runner.alice();
        McpttClient bob = runner.bob();
        McpttClient erin = runner.erin();
        runner.registerWithoutDrawing();
        runner.scenario("alice is in a call with bob", () -> {
            alice.call("bob");
            runner.expectConnected(alice, bob);
        });
        runner.scenario("She hands him to erin unannounced. erin declines, and the call goes on", () -> {
            alice.transfer("erin");
            erin.expect("incoming bob");
            erin.reject();
            runner.expectAndShow(alice, "transfer-outcome fail");
            runner.talkAndExpectHeard(alice, bob);
        });
        runner.scenario("She puts him on hold and announces him to erin", () -> {
            alice.consult("erin");
            erin.expect("incoming alice");
            erin.answer();
            runner.expectConnected(alice, erin);
            runner.talkAndExpectHeard(alice, erin);
        });
        runner.scenario("She transfers him, and erin's handset takes his call in place of hers", () -> {
            alice.completeTransfer();
            runner.expectConnected(bob, erin);
            runner.expectAndShow(alice, "transfer-outcome success");
            alice.expect("ended bob transferred");
            bob.expect("ended alice");
            runner.talkAndExpectHeard(bob, erin);
            runner.hangUpAndExpectEnded(bob, erin);
        });
    }

    static void forwarding(ScenarioRunner runner) {
        McpttClient alice = runner.alice();
        McpttClient bob = runner.bob();
        McpttClient erin = runner.erin();
        Runnable erinTakesIt = () -> {
            erin.expect("incoming alice");
            erin.answer();
            runner.expectConnected(alice, erin);
            runner.talkAndExpectHeard(alice, erin);
            runner.hangUpAndExpectEnded(alice, erin);
        };
        runner.registerWithoutDrawing();
        runner.scenario("bob forwards all his calls to erin, and alice calls him", () -> {
            bob.setForwarding(Forwarding.When.ALWAYS, "erin", null);
            runner.expectAndShow(bob, "forwarding always erin");
            alice.call("bob");
            runner.expectAndShow(alice, "forwarded target=erin");
            erinTakesIt.run();
        });
        runner.scenario("He clears that, and forwards her next call by hand while it rings", () -> {
            bob.clearForwarding(null);
            bob.expect("forwarding off");
            alice.call("bob", CallOption.MANUAL);
            bob.expect("ringing");
            bob.forward("erin");
            runner.expectAndShow(alice, "forwarded manual-input");
            erinTakesIt.run();
        });
    }

    static void callBack(ScenarioRunner runner) {
        McpttClient alice = runner.alice();
        McpttClient bob = runner.bob();
        runner.registerWithoutDrawing();
        runner.scenario("alice asks bob to call her back, and withdraws that", () -> {
            alice.requestCallBack("bob", CallBack.Urgency.LOW);
            alice.expect("call-back-confirmed request");
            alice.cancelCallBack("bob");
            alice.expect("call-back-confirmed cancel");
            runner.expectAndShow(bob, "call-back-cancelled alice");
        });
        runner.scenario("She asks again, urgently, and he does", () -> {
            alice.requestCallBack("bob", CallBack.Urgency.HIGH);
            runner.expectAndShow(bob, "call-back-requested alice high");
            alice.expect("call-back-confirmed request");
            bob.returnCallBack();
            alice.expect("incoming bob manual");
            alice.answer();
            runner.expectConnected(bob, alice);
            runner.talkAndExpectHeard(bob, alice);
            runner.hangUpAndExpectEnded(bob, alice);
        });
    }

    static void remoteCall(ScenarioRunner runner) {
        McpttClient alice = runner.alice();
        McpttClient bob = runner.bob();
        McpttClient erin = runner.erin();
        runner.registerWithoutDrawing();
        runner.scenario("alice makes erin's handset call bob, and is told how it went", () -> {
            alice.remoteCall("erin", "bob", true);
            runner.expectAndShow(erin, "remote-call alice target=bob");
            runner.expectConnected(erin, bob);
            runner.expectAndShow(alice, "remote-call-outcome success");
            runner.talkAndExpectHeard(erin, bob);
            runner.hangUpAndExpectEnded(erin, bob);
        });
        runner.scenario("erin has no such right", () -> {
            erin.remoteCall("alice", "bob", true);
            runner.expectAndShow(erin, "refused remote-call 403/158");
        });
    }

    static void preEstablished(ScenarioRunner runner) {
        McpttClient alice = runner.alice();
        McpttClient bob = runner.bob();
        runner.registerWithoutDrawing();
        runner.scenario("Each sets up a session, and checks its ports with ICE", () -> {
            for (McpttClient client : List.of(alice, bob)) {
                client.startSession();
                client.expect("session-ready");
                runner.assertReceived(client, "STUN Binding success");
            }
        });
        runner.scenario("An automatic call takes one REFER, and no SIP request reaches bob", () -> {
            alice.call("bob");
            bob.expect("incoming alice automatic");
            runner.expectConnected(alice, bob);
            runner.assertReceived(alice, "Connect");
            runner.assertReceived(bob, "Connect");
            runner.talkAndExpectHeard(alice, bob);
            runner.hangUpAndExpectEnded(alice, bob);
        });
        runner.scenario("The sessions stay. A manual call rings by a re-INVITE", () -> {
            bob.call("alice");
            alice.expect("incoming bob manual");
            alice.answer();
            runner.expectConnected(bob, alice);
            runner.assertReceived(alice, "Connect");
            runner.assertReceived(bob, "Connect");
            runner.talkAndExpectHeard(bob, alice);
            runner.hangUpAndExpectEnded(alice, bob);
        });
    }
}
