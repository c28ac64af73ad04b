package org.mcptt.client.demo;

import java.util.List;
import org.mcptt.client.McpttClient;
import org.mcptt.client.call.CallOption;
import org.mcptt.client.service.CallBack;
import org.mcptt.client.service.Forwarding;
import org.mcptt.sip.body.Position;

/** The demo of each service. */
final class ServiceScenes {
    private ServiceScenes() {}

    static void emergency(Stage stage) {
        McpttClient alice = stage.alice();
        McpttClient bob = stage.bob();
        McpttClient erin = stage.erin();
        stage.begin();
        stage.scene("bob is in an ordinary call with erin", () -> {
            erin.call("bob");
            stage.connected(erin, bob);
        });
        stage.scene("alice's emergency call ends it, and her alert tells bob where she is", () -> {
            alice.setLocation(new Position(52.3791, 4.9003));
            alice.call("bob", CallOption.EMERGENCY, CallOption.ALERT);
            stage.shows(erin, "ended bob");
            stage.shows(bob, "incoming alice emergency=true alert=true location=52.3791,4.9003");
            stage.connected(alice, bob);
            stage.turn(alice, bob);
        });
        stage.scene(
                "She cancels the emergency, raises it again while bob has the floor, and takes that from him", () -> {
                    alice.cancelEmergency();
                    alice.expect("emergency-cancelled");
                    stage.shows(bob, "emergency-cancelled");
                    bob.press();
                    bob.expect("floor-granted");
                    alice.emergency(false);
                    alice.expect("emergency");
                    stage.shows(bob, "emergency");
                    alice.press();
                    stage.shows(bob, "floor-revoked");
                    alice.expect("floor-granted");
                    stage.hangUp(alice, bob);
                });
    }

    static void firstToAnswer(Stage stage) {
        McpttClient alice = stage.alice();
        McpttClient erin = stage.erin();
        stage.begin();
        stage.scene("alice calls bob and erin. Both ring, though bob's handset answers other calls by itself", () -> {
            alice.call("bob,erin");
            stage.shows(stage.bob(), "incoming alice manual first-to-answer=true");
            erin.expect("ringing");
            alice.expect("ringing");
        });
        stage.scene("erin is the first to answer", () -> {
            erin.answer();
            stage.shows(alice, "connected erin");
            stage.shows(stage.bob(), "ended cancelled");
            stage.turn(alice, erin);
            stage.hangUp(alice, erin);
        });
    }

    static void alias(Stage stage) {
        McpttClient alice = stage.alice();
        McpttClient bob = stage.bob();
        McpttClient erin = stage.erin();
        stage.begin();
        stage.scene("bob activates the functional alias medic1", () -> {
            bob.activateAlias("medic1");
            stage.shows(bob, "alias-activated medic1");
        });
        stage.scene("erin calls medic1. The server says who that is, and her handset calls again", () -> {
            erin.call("alias:medic1");
            stage.shows(erin, "alias-resolved target=bob");
            stage.shows(bob, "incoming erin to=medic1");
            stage.connected(erin, bob);
            stage.turn(erin, bob);
            stage.hangUp(erin, bob);
        });
        stage.scene("alice takes the alias over, and calls bob as medic1", () -> {
            alice.takeOverAlias("medic1");
            alice.expect("alias-activated medic1");
            stage.shows(bob, "alias-deactivated medic1");
            alice.callAs("medic1", "bob");
            stage.shows(bob, "incoming alice as=medic1");
            stage.connected(alice, bob);
            stage.hangUp(alice, bob);
        });
    }

    static void transfer(Stage stage) {
        McpttClient alice = stage.alice();
        McpttClient bob = stage.bob();
        McpttClient erin = stage.erin();
        stage.begin();
        stage.scene("alice is in a call with bob", () -> {
            alice.call("bob");
            stage.connected(alice, bob);
        });
        stage.scene("She hands him to erin unannounced. erin declines, and the call goes on", () -> {
            alice.transfer("erin");
            erin.expect("incoming bob");
            erin.reject();
            stage.shows(alice, "transfer-outcome fail");
            stage.turn(alice, bob);
        });
        stage.scene("She puts him on hold and announces him to erin", () -> {
            alice.consult("erin");
            erin.expect("incoming alice");
            erin.answer();
            stage.connected(alice, erin);
            stage.turn(alice, erin);
        });
        stage.scene("She transfers him, and erin's handset takes his call in place of hers", () -> {
            alice.completeTransfer();
            stage.connected(bob, erin);
            stage.shows(alice, "transfer-outcome success");
            alice.expect("ended bob transferred");
            bob.expect("ended alice");
            stage.turn(bob, erin);
            stage.hangUp(bob, erin);
        });
    }

    static void forwarding(Stage stage) {
        McpttClient alice = stage.alice();
        McpttClient bob = stage.bob();
        McpttClient erin = stage.erin();
        Runnable erinTakesIt = () -> {
            erin.expect("incoming alice");
            erin.answer();
            stage.connected(alice, erin);
            stage.turn(alice, erin);
            stage.hangUp(alice, erin);
        };
        stage.begin();
        stage.scene("bob forwards all his calls to erin, and alice calls him", () -> {
            bob.setForwarding(Forwarding.When.ALWAYS, "erin", null);
            stage.shows(bob, "forwarding always erin");
            alice.call("bob");
            stage.shows(alice, "forwarded target=erin");
            erinTakesIt.run();
        });
        stage.scene("He clears that, and forwards her next call by hand while it rings", () -> {
            bob.clearForwarding(null);
            bob.expect("forwarding off");
            alice.call("bob", CallOption.MANUAL);
            bob.expect("ringing");
            bob.forward("erin");
            stage.shows(alice, "forwarded manual-input");
            erinTakesIt.run();
        });
    }

    static void callBack(Stage stage) {
        McpttClient alice = stage.alice();
        McpttClient bob = stage.bob();
        stage.begin();
        stage.scene("alice asks bob to call her back, and withdraws that", () -> {
            alice.requestCallBack("bob", CallBack.Urgency.LOW);
            alice.expect("call-back-confirmed request");
            alice.cancelCallBack("bob");
            alice.expect("call-back-confirmed cancel");
            stage.shows(bob, "call-back-cancelled alice");
        });
        stage.scene("She asks again, urgently, and he does", () -> {
            alice.requestCallBack("bob", CallBack.Urgency.HIGH);
            stage.shows(bob, "call-back-requested alice high");
            alice.expect("call-back-confirmed request");
            bob.returnCallBack();
            alice.expect("incoming bob manual");
            alice.answer();
            stage.connected(bob, alice);
            stage.turn(bob, alice);
            stage.hangUp(bob, alice);
        });
    }

    static void remoteCall(Stage stage) {
        McpttClient alice = stage.alice();
        McpttClient bob = stage.bob();
        McpttClient erin = stage.erin();
        stage.begin();
        stage.scene("alice makes erin's handset call bob, and is told how it went", () -> {
            alice.remoteCall("erin", "bob", true);
            stage.shows(erin, "remote-call alice target=bob");
            stage.connected(erin, bob);
            stage.shows(alice, "remote-call-outcome success");
            stage.turn(erin, bob);
            stage.hangUp(erin, bob);
        });
        stage.scene("erin has no such right", () -> {
            erin.remoteCall("alice", "bob", true);
            stage.shows(erin, "refused remote-call 403/158");
        });
    }

    static void preEstablished(Stage stage) {
        McpttClient alice = stage.alice();
        McpttClient bob = stage.bob();
        stage.begin();
        stage.scene("Each sets up a session, and checks its ports with ICE", () -> {
            for (McpttClient client : List.of(alice, bob)) {
                client.startSession();
                client.expect("session-ready");
                stage.received(client, "STUN Binding success");
            }
        });
        stage.scene("An automatic call takes one REFER, and no SIP request reaches bob", () -> {
            alice.call("bob");
            bob.expect("incoming alice automatic");
            stage.connected(alice, bob);
            stage.received(alice, "Connect");
            stage.received(bob, "Connect");
            stage.turn(alice, bob);
            stage.hangUp(alice, bob);
        });
        stage.scene("The sessions stay. A manual call rings by a re-INVITE", () -> {
            bob.call("alice");
            alice.expect("incoming bob manual");
            alice.answer();
            stage.connected(bob, alice);
            stage.received(alice, "Connect");
            stage.received(bob, "Connect");
            stage.turn(bob, alice);
            stage.hangUp(alice, bob);
        });
    }
}
