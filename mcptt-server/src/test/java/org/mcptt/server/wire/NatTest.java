package org.mcptt.server.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.mcptt.client.call.CallOption;
import org.mcptt.client.capture.Packet;
import org.mcptt.server.Server;

/** Tests calls in which Bob is behind a NAT and Alice is not. */
class NatTest {
    @RegisterExtension
    final Site site = new Site();

    private Server server;
    private Nat nat;
    private Phone alice;
    private Phone bob;

    private void start(String learn) throws IOException {
        server = site.standAlone("udp://127.0.0.1:0", "media: {ports: any, learn: " + learn + "}");
        int port = Site.address(server).getPort();
        nat = site.own(new Nat(port));
        alice = site.phone("alice", Site.hop(server));
        bob = site.phone(Phone.of("bob", "udp://" + Nat.GATEWAY + ":" + port).address(Nat.CLIENT));
    }

    @Test
    void aCalleeWhoHasOnlyListenedHearsAndThenGetsTheFloor() throws IOException {
        start("[audio, floor]");
        aliceCallsBob();

        alice.assertFloorBothWays(bob);
        alice.hangUp(bob);
        Site.assertHoldsNothing(server);
    }

    @Test
    void aCallerGetsTheFloorAndHears() throws IOException {
        start("[audio, floor]");
        bob.callWithManualAnswer(alice, CallOption.MANUAL);

        bob.assertFloorBothWays(alice);
        bob.hangUp(alice);
        Site.assertHoldsNothing(server);
    }

    @Test
    void withoutLearningTheCallConnectsButNoMediaGetsThrough() throws IOException {
        start("[]");
        aliceCallsBob();

        alice.client.talk(Phone.word(440));
        alice.client.release();
        alice.expect("floor-idle");
        bob.client.press();

        assertThat(bob.expect("floor-denied").get("reason")).contains("never answered");
        assertThat(bob.packets.stream().filter(packet -> !packet.sent()))
                .extracting(Packet::kind)
                .containsOnly(Packet.Kind.SIP);
    }

    /** Returns once a keep-alive of Bob's has followed his answer to the server's audio port. */
    private void aliceCallsBob() {
        alice.callWithAutomaticAnswer(bob, CallOption.AUTO);
        int audio = TextCore.stream(bob.sip("INVITE").get(0), "audio").getPort();
        int before = nat.sentTo(audio);
        Tools.eventually(() -> assertThat(nat.sentTo(audio)).isGreaterThan(before + 1));
    }
}
