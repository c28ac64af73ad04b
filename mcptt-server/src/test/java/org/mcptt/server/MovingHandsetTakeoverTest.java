package org.mcptt.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.testing.Peer;

/** Tests handsets that move in a cluster without a core. */
class MovingHandsetTakeoverTest extends ClusterLab {
    private Peer at(String address, Host member) {
        return internet.peer("udp://" + address + ":5060").talkingTo(member.point);
    }

    @ParameterizedTest(name = "by registering: {0}")
    @ValueSource(booleans = {true, false})
    void aMoveThroughAnotherMemberSurvivesATakeoverAndSoDoesTheNextMove(boolean registers) {
        boot("");
        DirectHandset alice = new DirectHandset("alice", "secret", at("127.0.0.20", a)).register();
        DirectHandset bob = new DirectHandset("bob", "secret", at("127.0.0.21", a)).register();
        alice.call(bob);
        Peer first = bob.peer;
        bob.peer = at("127.0.0.30", b);
        if (registers) {
            bob.register();
        } else {
            bob.succeed(bob.signed(bob.inCall("UPDATE")));
        }

        a.kill();
        Host owner = senderOf(bob.acceptInvite());
        alice.acceptInvite();
        List.of(first, alice.peer).forEach(peer -> peer.talkingTo(owner.point));
        expect(401, first.exchange(first.inDialog("BYE", 99, bob.call)));

        bob.peer = at("127.0.0.31", owner);
        bob.register();
        alice.hangUp();
        bob.acceptRequest("BYE");
        assertThat(calls()).containsOnly(0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"INVITE", "SUBSCRIBE"})
    void aPreEstablishedSessionOrASubscriptionThatWasTakenOverStillFollows(String method) {
        boot("");
        DirectHandset bob = new DirectHandset("bob", "secret", at("127.0.0.21", a)).register();
        bob.sdp = SESSION;
        if (method.equals("INVITE")) {
            bob.peer.send(bob.signed(bob.request(method).body("application/sdp", SESSION)));
            bob.acknowledge();
        } else {
            bob.call = bob.succeed(
                    bob.signed(bob.request(method).set("Event", "poc-settings").set("Expires", "60")));
            bob.acceptRequest("NOTIFY");
        }
        a.kill();

        // The new owner's first request went to the old address, and is still unanswered.
        bob.peer = at("127.0.0.30", b);
        bob.register();

        SipRequest request = method.equals("INVITE") ? bob.acceptInvite() : bob.acceptRequest("NOTIFY");
        assertThat(request.callId()).isEqualTo(bob.call.callId());
    }
}
