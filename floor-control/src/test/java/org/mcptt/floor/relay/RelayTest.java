package org.mcptt.floor.relay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.mcptt.floor.server.Party.CALLEE;
import static org.mcptt.floor.server.Party.CALLER;

import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.mcptt.floor.packet.FloorMessage.FloorDeny;
import org.mcptt.floor.packet.FloorMessage.FloorGranted;
import org.mcptt.floor.packet.FloorMessage.FloorIdle;
import org.mcptt.floor.packet.FloorMessage.FloorRelease;
import org.mcptt.floor.packet.FloorMessage.FloorRequest;
import org.mcptt.floor.packet.FloorMessage.FloorRevoke;
import org.mcptt.floor.packet.FloorMessage.FloorTaken;
import org.mcptt.floor.server.FloorMember;

/** Tests what the relay forwards and drops, with and without floor control, on real sockets. */
class RelayTest extends RelayFixture {
    @Test
    void withoutFloorControlEverythingPassesUnchangedFromTheAdvertisedPorts() throws Exception {
        ring(false, false);
        answer();

        assertPasses(alice.rtp(), forAlice.rtp(), bob.rtp());
        assertPasses(alice.rtp(), forAlice.rtp(), bob.rtp());
        assertPasses(bob.rtp(), forBob.rtp(), alice.rtp());
        bob.rtcp().send(forBob.rtcp(), REPORT);

        assertThat(alice.rtcp().next()).isEqualTo(REPORT);
        assertThat(bob.rtp().lastSourcePort).isEqualTo(forBob.rtp());
        assertThat(alice.rtp().lastSourcePort).isEqualTo(forAlice.rtp());
        assertThat(alice.rtcp().lastSourcePort).isEqualTo(forAlice.rtcp());
        assertThat(loop.get(relay::statistics)).isEqualTo(new RelayStatistics(2, 1, 0, 0));
        assertThat(counters.relayed()).isEqualTo(4);
    }

    @Test
    void speechThatWaitedThroughAPauseOfOursIsNotOvertakenByItsRelease() throws Exception {
        ring(false, false);
        answer(CALLER);
        var unused = loop.get(() -> {
            for (int sequence = 1; sequence <= 10; sequence++) {
                alice.rtp().send(forAlice.rtp(), speech(sequence));
            }
            alice.floor().send(forAlice.floor(), new FloorRelease());
            return true;
        });
        assertThat(bob.floor().nextMessage()).isInstanceOf(FloorTaken.class);
        assertThat(bob.floor().nextMessage()).isInstanceOf(FloorIdle.class);
        assertThat(loop.get(relay::statistics).callerToCallee()).isEqualTo(10);
    }

    @Test
    void withTheFloorFrozenTheHolderIsStillHeardAndNobodyElse() throws Exception {
        ring(false, false);
        answer(CALLER);
        var unused = loop.get(() -> {
            relay.freezeFloor();
            return true;
        });
        alice.floor().send(forAlice.floor(), new FloorRelease());
        bob.rtp().send(forBob.rtp(), speech(1));
        await().until(() -> loop.get(relay::statistics).dropped() == 2);
        assertPasses(alice.rtp(), forAlice.rtp(), bob.rtp());
    }

    @Test
    void ipv6IsRelayedToo() throws Exception {
        assumeTrue(NetworkInterface.getByInetAddress(ip("::1")) != null, "this host has no IPv6 loopback");
        pool = new PortPool(ip("::1"), 0, 0, UdpSocket.Binder.of(transport.channels()), 46);
        alice = phone("::1");
        bob = phone("::1");
        ring(false, false);
        answer(CALLER);

        assertThat(alice.floor().nextMessage()).isInstanceOf(FloorGranted.class);
        assertPasses(alice.rtp(), forAlice.rtp(), bob.rtp());
    }

    @Test
    void protectedMediaPassesUntouched() throws Exception {
        // The padding bit is set, and the last octet is part of the tag, not a count.
        byte[] srtp =
                hex("b1600001 00000140 0000002a 00000007 bede0001 10aa0000 9a8b7c6d 0123456789abcdeffedcba98765432f0");
        byte[] srtcp = hex("80c90001 0000002a 80000001 0123456789abcdef0123");
        ring(false, false);
        answer(CALLER);
        alice.rtp().send(forAlice.rtp(), srtp);
        alice.rtcp().send(forAlice.rtcp(), srtcp);

        assertThat(bob.rtp().next()).isEqualTo(srtp);
        assertThat(bob.rtcp().next()).isEqualTo(srtcp);
    }

    @Test
    void nothingPassesOrIsAnsweredBeforeTheCalleeAnswers() throws Exception {
        ring(false, false);
        bob.rtp().send(forBob.rtp(), speech(1));
        bob.rtcp().send(forBob.rtcp(), REPORT);
        alice.rtp().send(forAlice.rtp(), speech(2));
        alice.floor().send(forAlice.floor(), new FloorRequest(null));

        awaitDropped(DropCause.NOT_STARTED, 4);
        for (Udp socket : List.of(alice.rtp(), alice.rtcp(), alice.floor(), bob.rtp(), bob.floor())) {
            socket.assertNothingCame();
        }
    }

    @Test
    void withFloorControlOnlyTheHolderIsHeard() throws Exception {
        ring(false, false);
        answer(CALLER);
        assertThat(alice.floor().nextMessage()).isEqualTo(new FloorGranted(30, 0, AUDIO));
        assertThat(alice.floor().lastSourcePort).isEqualTo(forAlice.floor());
        assertThat(bob.floor().nextMessage()).isEqualTo(new FloorTaken(ALICE.mcpttId(), true, 1, AUDIO));
        assertPasses(alice.rtp(), forAlice.rtp(), bob.rtp());

        bob.rtp().send(forBob.rtp(), speech(1));
        assertThat(bob.floor().nextMessage()).isEqualTo(new FloorRevoke(3));
        awaitDropped(DropCause.NO_FLOOR, 1);
        alice.rtp().assertNothingCame();

        alice.floor().send(forAlice.floor(), new FloorRelease());
        assertThat(bob.floor().nextMessage()).isEqualTo(new FloorIdle(2));
        bob.floor().send(forBob.floor(), new FloorRequest(null));
        assertThat(bob.floor().nextMessage()).isEqualTo(new FloorGranted(30, 0, AUDIO));
        assertPasses(bob.rtp(), forBob.rtp(), alice.rtp());
        assertThat(loop.get(relay::statistics)).isEqualTo(new RelayStatistics(1, 1, 1, 2));
    }

    @Test
    void aListenersKeepAlivesAndReportsDrawNoRevoke() throws Exception {
        ring(false, false);
        answer(CALLER);
        bob.floor().next();
        for (byte[] keepAlive : List.of(
                new byte[0], RTP_KEEP_ALIVE, hex("a0600001 00000000 0000002a 00000004"), STUN_INDICATION, REPORT)) {
            sendAndWait(CALLEE, bob.rtp(), forBob.rtp(), keepAlive);
            sendAndWait(CALLEE, bob.floor(), forBob.floor(), keepAlive);
        }

        assertThat(alice.rtcp().next()).isEqualTo(REPORT);
        bob.floor().assertNothingCame();
        alice.rtp().assertNothingCame();
        assertThat(counters.dropped()).isZero();
    }

    @Test
    void badPacketsAreDroppedAndCountedAndTheCallGoesOn() throws Exception {
        ring(false, false);
        answer(CALLER);
        for (byte[] bad : List.of(
                hex("80"),
                hex("406000010000000000000001ff"),
                hex("8f60000100000000000000 01ff"),
                hex("80c90009 00000001"),
                Arrays.copyOf(speech(1), 3000),
                hex("80cc0003 0000002a 4d435054 00200000"))) {
            alice.rtp().send(forAlice.rtp(), bad);
            alice.rtcp().send(forAlice.rtcp(), bad);
            alice.floor().send(forAlice.floor(), bad);
        }
        alice.floor().send(forAlice.floor(), hex("8dcc0002 0000002a 4d435054"));
        alice.floor().send(forAlice.floor(), new FloorIdle(9));

        awaitDropped(DropCause.MALFORMED, 18);
        awaitDropped(DropCause.UNEXPECTED, 2);
        assertPasses(alice.rtp(), forAlice.rtp(), bob.rtp());
        bob.rtcp().assertNothingCame();
    }

    @Test
    void packetsCountOnlyFromTheLegsOwnHostButFromAnyPortOfIt() throws Exception {
        Udp stranger = socket("127.0.0.9", 0);
        ring(false, false);
        answer(CALLER);
        stranger.send(forAlice.rtp(), speech(1));
        stranger.send(forAlice.floor(), new FloorRelease());

        awaitDropped(DropCause.WRONG_SOURCE, 2);
        assertThat(loop.get(() -> relay.lastHeardNs(CALLER))).isEmpty();
        assertThat(loop.get(relay::holder)).isEqualTo(CALLER);
        assertPasses(socket(HOST, 0), forAlice.rtp(), bob.rtp());
    }

    @Test
    void holdStopsOneDirectionUntilTheNextSdp() throws Exception {
        ring(false, false);
        answer();
        peer(CALLER, alice.sdp(true, false, null));
        bob.rtp().send(forBob.rtp(), speech(1));
        awaitDropped(DropCause.DIRECTION, 1);
        assertPasses(alice.rtp(), forAlice.rtp(), bob.rtp());

        peer(CALLER, alice.sdp());
        assertPasses(bob.rtp(), forBob.rtp(), alice.rtp());
    }

    @Test
    void aPartyWhoseSdpIsReceiveOnlyIsDenied() throws Exception {
        ring(false, false);
        peer(CALLEE, bob.sdp(false, true, null));
        answer(null);
        bob.floor().next();
        bob.floor().send(forBob.floor(), new FloorRequest(null));

        assertThat(bob.floor().nextMessage()).isEqualTo(new FloorDeny(5));
    }

    @Test
    void theListenerIsToldTheSsrcThatItReceivesAndThePacketIsUnchanged() throws Exception {
        byte[] keepAlive = hex("80140001 00000000 fedcba98");
        byte[] speech = hex("80600002 00000140 87654321 f1f2f3f4f5");
        ring(false, false);
        alice.rtp().send(forAlice.rtp(), keepAlive);
        awaitDropped(DropCause.NOT_STARTED, 1);
        loop.perform(() -> relay.startWithFloorControl(new FloorMember("", false, 0, null, null), BOB, CALLER));
        assertThat(bob.floor().nextMessage()).isEqualTo(new FloorTaken(null, true, 1, 0xfedcba98L));

        alice.rtp().send(forAlice.rtp(), speech);

        assertThat(bob.rtp().next()).isEqualTo(speech);
        assertThat(bob.floor().nextMessage()).isEqualTo(new FloorTaken(null, true, 2, 0x87654321L));
    }

    @Test
    void anEmergencyUpgradePreemptsTheTalker() throws Exception {
        ring(false, false);
        answer(CALLER);
        alice.floor().next();
        loop.perform(() -> {
            relay.emergency(CALLEE, true);
            relay.member(CALLER, new FloorMember(ALICE.mcpttId(), false, 0, 7L, null));
            relay.implicitRequest(CALLEE);
        });

        assertThat(alice.floor().next()).isEqualTo(hex("86cc0004 00000007 4d435054 02020004 0d021000"));
    }

    @Test
    void nothingIsSentToAWildcardOrToTheCallsOwnPorts() throws Exception {
        ring(false, false);
        answer();
        peer(
                CALLEE,
                new MediaPeer(
                        new InetSocketAddress(ip(HOST), forAlice.rtp()),
                        new InetSocketAddress(
                                ip("0.0.0.0"), bob.rtcp().address().getPort()),
                        null,
                        true,
                        true));
        alice.rtp().send(forAlice.rtp(), speech(1));
        alice.rtcp().send(forAlice.rtcp(), REPORT);

        awaitDropped(DropCause.NO_DESTINATION, 2);
        assertThat(counters.relayed()).isZero();
    }

    @Test
    void aPeerThatCannotBeSentToDoesNotCloseThePort() throws Exception {
        ring(false, false);
        answer();
        peer(
                CALLEE,
                new MediaPeer(
                        new InetSocketAddress(ip("::1"), bob.rtp().address().getPort()), null, null, true, true));
        sendAndWait(CALLER, alice.rtp(), forAlice.rtp(), speech(1));

        peer(CALLEE, bob.sdp());
        assertPasses(alice.rtp(), forAlice.rtp(), bob.rtp());
    }

    @Test
    void inactivityIsReportedAndClosingThenLeavesNothing() throws Exception {
        create(new RelayOptions(false, false, policy(Duration.ofMillis(20))));
        answer(null);

        assertThat(inactive.await(20, TimeUnit.SECONDS)).isTrue();
        assertThat(loop.hasTimers()).isFalse();
        assertThat(pool.inUse()).isZero();
    }

    @Test
    void closingInMidTurnLeavesNoPortOrTimer() {
        ring(false, false);
        answer(CALLER);
        assertThat(loop.hasTimers()).isTrue();
        assertThat(pool.inUse()).isEqualTo(6);

        loop.perform(() -> {
            relay.close();
            relay.close();
            forAlice.close();
            relay.startWithFloorControl(ALICE, BOB, CALLER);
            relay.implicitRequest(CALLEE);
        });
        assertThat(loop.hasTimers()).isFalse();
        assertThat(pool.inUse()).isZero();
    }

    @Test
    void anotherThreadIsRefused() {
        ring(false, false);

        assertThatThrownBy(relay::close).hasMessage("a relay is used only on its own event loop");
    }
}
