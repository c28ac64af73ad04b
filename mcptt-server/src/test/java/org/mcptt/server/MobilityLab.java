package org.mcptt.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.mcptt.sip.testing.Peer;
import org.mcptt.sip.testing.Text;

/** A {@link Lab} without a core, in which Alice and Bob register directly and either may declare an emergency. */
abstract class MobilityLab extends Lab {
    final DirectHandset alice = handset("alice", "udp://127.0.0.20:5060");
    final DirectHandset bob = handset("bob", "udp://127.0.0.21:5060");

    @BeforeEach
    void startWithoutACore() {
        List.of("alice", "bob").forEach(name -> user(name, ALL + ", emergency-private-call", ""));
        boot("");
    }

    Peer at(String point) {
        return internet.peer(point).talkingTo(point.startsWith("tcp") ? SERVER.replace("udp", "tcp") : SERVER);
    }

    DirectHandset handset(String name, String point) {
        return new DirectHandset(name, "secret", at(point));
    }

    /** Gives the handset a new address, and returns the peer at its old one. */
    Peer move(DirectHandset handset, String point) {
        Peer old = handset.peer;
        handset.peer = at(point);
        return old;
    }

    void aliceCallsBob() {
        alice.register().call(bob.register());
    }

    /** Checks that the emergency re-INVITE and the BYE that {@code other} causes both reach the handset. */
    void assertReachable(DirectHandset handset, DirectHandset other) {
        other.declareEmergency();
        assertThat(Text.bodyOf(handset.acceptInvite())).contains("emergency-ind");
        other.hangUp();
        handset.acceptRequest("BYE");
        assertIdle();
    }
}
