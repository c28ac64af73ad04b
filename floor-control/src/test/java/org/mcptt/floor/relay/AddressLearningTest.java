package org.mcptt.floor.relay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.floor.server.Party.CALLEE;
import static org.mcptt.floor.server.Party.CALLER;

import java.io.IOException;
import java.time.Duration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.mcptt.floor.packet.FloorMessage.FloorGranted;
import org.mcptt.floor.packet.FloorMessage.FloorIdle;
import org.mcptt.floor.packet.FloorMessage.FloorRelease;
import org.mcptt.floor.packet.FloorMessage.FloorRequest;
import org.mcptt.floor.packet.FloorMessage.FloorTaken;

/** Tests address learning (NAT latching). Bob's SDP gives his own address, but his packets come from a NAT. */
class AddressLearningTest extends RelayFixture {
    private static final String NAT_HOST = "127.0.0.9";
    private static final byte[] PINHOLE = hex("8acc0004 0000002a 4d435054 0a020000 0c020500");

    private Phone nat;

    @BeforeEach
    void openNat() throws IOException {
        nat = phone(NAT_HOST);
    }

    @Test
    void theFloorAddressIsLearnedApartFromAudioAndTheListenerIsToldTheState() throws Exception {
        ring(false, true);
        answer(CALLER);
        nat.floor().send(forBob.floor(), PINHOLE);
        assertThat(nat.floor().nextMessage()).isEqualTo(new FloorTaken(ALICE.mcpttId(), true, 2, AUDIO));

        nat.rtp().send(forBob.rtp(), RTP_KEEP_ALIVE);
        awaitDropped(DropCause.WRONG_SOURCE, 1);
        assertPasses(alice.rtp(), forAlice.rtp(), bob.rtp());
        alice.floor().send(forAlice.floor(), new FloorRelease());
        assertThat(nat.floor().nextMessage()).isEqualTo(new FloorIdle(3));
    }

    @Test
    void aRequestThatTeachesTheAddressGetsJustItsAnswer() throws Exception {
        ring(false, true);
        answer(null);
        sendAndWait(CALLEE, nat.floor(), forBob.floor(), hex("80cc0002 0000002a 4d435054"));

        assertThat(nat.floor().nextMessage()).isEqualTo(new FloorGranted(30, 0, AUDIO));
        nat.floor().assertNothingCame();
    }

    @Test
    void audioAndReportsAreEachLearnedOnceFromTheFirstValidPacket() throws Exception {
        Udp stranger = socket("127.0.0.8", 0);
        ring(true, false);
        answer();
        stranger.send(forBob.rtp(), hex("ffffffffffffffffffffffff"));
        awaitDropped(DropCause.MALFORMED, 1);
        sendAndWait(CALLEE, nat.rtp(), forBob.rtp(), RTP_KEEP_ALIVE);
        sendAndWait(CALLEE, nat.rtcp(), forBob.rtcp(), REPORT);
        sendAndWait(CALLEE, socket(NAT_HOST, 0), forBob.rtp(), speech(1));
        stranger.send(forBob.rtp(), speech(2));
        awaitDropped(DropCause.WRONG_SOURCE, 1);

        assertPasses(alice.rtp(), forAlice.rtp(), nat.rtp());
        alice.rtcp().send(forAlice.rtcp(), REPORT);
        assertThat(nat.rtcp().next()).isEqualTo(REPORT);
    }

    @Test
    void packetsThatOvertakeTheAnswerTeachButAreNotForwarded() throws Exception {
        create(new RelayOptions(true, true, policy(Duration.ofHours(1))));
        peer(CALLER, alice.sdp());
        nat.rtp().send(forBob.rtp(), speech(1));
        nat.floor().send(forBob.floor(), PINHOLE);
        awaitDropped(DropCause.NOT_STARTED, 2);
        peer(CALLEE, bob.sdp());
        answer(CALLER);

        assertThat(nat.floor().nextMessage()).isInstanceOf(FloorTaken.class);
        assertPasses(alice.rtp(), forAlice.rtp(), nat.rtp());
        alice.rtp().assertNothingCame();
    }

    @Test
    void learningCanBeLimitedToWhereTheSignallingCameFrom() throws Exception {
        ring(true, true);
        peer(CALLEE, bob.sdp(true, true, ip(NAT_HOST)));
        answer();
        socket("127.0.0.8", 0).send(forBob.rtp(), speech(1));
        awaitDropped(DropCause.WRONG_SOURCE, 1);

        assertPasses(nat.rtp(), forBob.rtp(), alice.rtp());
        assertPasses(alice.rtp(), forAlice.rtp(), nat.rtp());
    }

    @Test
    void anUnchangedSdpKeepsWhatWasLearnedEvenAcrossAHoldWithNoAddress() throws Exception {
        ring(true, true);
        answer();
        assertPasses(nat.rtp(), forBob.rtp(), alice.rtp());
        peer(CALLEE, bob.sdp());
        assertPasses(alice.rtp(), forAlice.rtp(), nat.rtp());

        peer(CALLEE, new MediaPeer(null, null, null, true, true));
        alice.rtp().send(forAlice.rtp(), speech(1));
        awaitDropped(DropCause.NO_DESTINATION, 1);
        peer(CALLEE, bob.sdp());
        assertPasses(alice.rtp(), forAlice.rtp(), nat.rtp());
    }

    @Test
    void aMovedSdpForgetsItAndStragglersDoNotPullItBack() throws Exception {
        Phone moved = phone("127.0.0.7");
        ring(true, true);
        answer();
        assertPasses(nat.rtp(), forBob.rtp(), alice.rtp());
        peer(CALLEE, moved.sdp());
        nat.rtp().send(forBob.rtp(), speech(1));
        bob.rtp().send(forBob.rtp(), speech(2));
        awaitDropped(DropCause.WRONG_SOURCE, 2);
        assertPasses(alice.rtp(), forAlice.rtp(), moved.rtp());
        assertThat(moved.rtp().lastSourcePort).isEqualTo(forBob.rtp());

        Udp newMapping = socket(NAT_HOST, 0);
        assertPasses(newMapping, forBob.rtp(), alice.rtp());
        assertPasses(alice.rtp(), forAlice.rtp(), newMapping);
    }

    @Test
    void aNewMappingSeenBeforeItsSdpCanStillBeLearned() throws Exception {
        Udp newMapping = socket(NAT_HOST, 0);
        ring(true, true);
        answer();
        assertPasses(nat.rtp(), forBob.rtp(), alice.rtp());
        assertPasses(newMapping, forBob.rtp(), alice.rtp());
        peer(CALLEE, phone(HOST).sdp());

        assertPasses(newMapping, forBob.rtp(), alice.rtp());
        assertPasses(alice.rtp(), forAlice.rtp(), newMapping);
    }

    @Test
    void speechFollowsANatThatRebinds() throws Exception {
        Udp newMapping = socket(NAT_HOST, 0);
        ring(true, true);
        answer();
        sendAndWait(CALLEE, nat.rtp(), forBob.rtp(), speech(1));
        assertPasses(alice.rtp(), forAlice.rtp(), nat.rtp());

        loop.setClockAhead(NatRebinding.QUIET_NS);
        sendAndWait(CALLEE, newMapping, forBob.rtp(), speech(2));
        sendAndWait(CALLEE, nat.rtp(), forBob.rtp(), speech(1));

        assertPasses(alice.rtp(), forAlice.rtp(), newMapping);
        nat.rtp().assertNothingCame();
    }

    @Test
    void aFloorRequestFromANewMappingIsAnsweredThereAndSpeechStaysWhereItWas() throws Exception {
        Udp newMapping = socket(NAT_HOST, 0);
        ring(true, true);
        answer(null);
        sendAndWait(CALLEE, nat.rtp(), forBob.rtp(), RTP_KEEP_ALIVE);
        sendAndWait(CALLEE, nat.floor(), forBob.floor(), PINHOLE);

        loop.setClockAhead(NatRebinding.QUIET_NS);
        newMapping.send(forBob.floor(), hex("80cc0002 0000002a 4d435054"));
        assertThat(newMapping.nextMessage()).isEqualTo(new FloorGranted(30, 0, AUDIO));

        newMapping.send(forBob.floor(), hex("84cc0002 0000002a 4d435054"));
        assertThat(newMapping.nextMessage()).isInstanceOf(FloorIdle.class);
        alice.floor().send(forAlice.floor(), new FloorRequest(null));
        assertThat(newMapping.nextMessage()).isInstanceOf(FloorTaken.class);
        assertPasses(alice.rtp(), forAlice.rtp(), nat.rtp());
    }

    @Test
    void aFloorAddressMovedBySdpIsToldTheState() throws Exception {
        ring(false, false);
        answer(CALLER);
        peer(CALLEE, nat.sdp());

        assertThat(nat.floor().nextMessage()).isEqualTo(new FloorTaken(ALICE.mcpttId(), true, 2, AUDIO));
    }
}
