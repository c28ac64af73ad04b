package org.mcptt.floor.relay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.floor.server.Party.CALLER;

import org.junit.jupiter.api.Test;

/** Tests the relay in the callee's system, where the "caller" is the partner's floor control server. */
class TransparentRelayTest extends RelayFixture {
    private static final byte[] TAKEN = hex("92cc0003 00000005 4d435054 08020001");

    @Test
    void floorMessagesAndMediaPassBothWaysAndNothingIsAnswered() throws Exception {
        byte[] unknownToUs = hex("8ecc0003 00000006 4d435054 15020001");
        ring(false, false);
        loop.perform(() -> relay.startTransparent(null, null));
        alice.floor().send(forAlice.floor(), TAKEN);
        assertThat(bob.floor().next()).isEqualTo(TAKEN);
        bob.floor().send(forBob.floor(), unknownToUs);

        assertThat(alice.floor().next()).isEqualTo(unknownToUs);
        assertPasses(alice.rtp(), forAlice.rtp(), bob.rtp());
        assertPasses(bob.rtp(), forBob.rtp(), alice.rtp());
        assertThat(loop.hasTimers()).isFalse();
        assertThat(loop.get(relay::statistics)).isEqualTo(new RelayStatistics(1, 1, 0, 1));
    }

    @Test
    void onlyTheHeaderSsrcChangesAndOnlyWhereOneWasAskedFor() throws Exception {
        byte[] request = hex("80cc0003 00000006 4d435054 5a02aabb");
        ring(false, false);
        loop.perform(() -> relay.startTransparent(null, 0xfeedfaceL));
        alice.floor().send(forAlice.floor(), TAKEN);
        bob.floor().send(forBob.floor(), request);

        assertThat(bob.floor().next()).isEqualTo(hex("92cc0003 feedface 4d435054 08020001"));
        assertThat(alice.floor().next()).isEqualTo(request);
    }

    @Test
    void malformedAndSessionControlPacketsDoNotPass() throws Exception {
        ring(false, false);
        loop.perform(() -> relay.startTransparent(null, null));
        bob.floor().send(forBob.floor(), hex("80cc0003 00000006 4d435054 00090000"));
        bob.floor().send(forBob.floor(), hex("82cc0003 00000006 4d435043 06020000"));

        awaitDropped(DropCause.MALFORMED, 1);
        awaitDropped(DropCause.UNEXPECTED, 1);
        alice.floor().assertNothingCame();
    }

    @Test
    void aListenerLearnedLateGetsThePartnersLastWord() throws Exception {
        Phone nat = phone("127.0.0.9");
        ring(false, true);
        loop.perform(() -> relay.startTransparent(null, null));
        sendAndWait(CALLER, alice.floor(), forAlice.floor(), TAKEN);
        nat.floor().send(forBob.floor(), STUN_INDICATION);

        assertThat(nat.floor().next()).isEqualTo(TAKEN);
    }
}
