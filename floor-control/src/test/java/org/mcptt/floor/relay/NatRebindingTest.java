package org.mcptt.floor.relay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.floor.relay.RelayFixture.hex;
import static org.mcptt.floor.relay.RelayFixture.ip;

import com.sun.management.ThreadMXBean;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.lang.management.ManagementFactory;
import java.net.InetSocketAddress;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests when one port follows a NAT's new mapping, on a fake clock. */
class NatRebindingTest {
    private static final InetSocketAddress SDP = at("10.0.0.2", 4000);
    private static final InetSocketAddress OLD = at("192.0.2.1", 1001);
    private static final InetSocketAddress NEW = at("192.0.2.1", 1002);
    private static final InetSocketAddress NEIGHBOUR = at("192.0.2.1", 1003);
    private static final InetSocketAddress ELSEWHERE = at("192.0.2.9", 1001);
    private static final int SSRC = 0x9abc_def0;
    private static final byte[] EMPTY = {};

    private final KnownSsrcs ssrcs = new KnownSsrcs();
    private PeerAddress peer = new PeerAddress(true, ssrcs);
    private long nowNs = -5_000_000_000L;
    /** The sequence number wraps during most tests. */
    private int sequence = 65_500;

    private static InetSocketAddress at(String host, int port) {
        return new InetSocketAddress(ip(host), port);
    }

    private static byte[] rtp(int ssrc, int sequence) {
        return hex("8060%04x 00000140 %08x f1f2".formatted(sequence & 0xffff, ssrc));
    }

    private static byte[] floorRequest(int ssrc) {
        return hex("80cc0002 %08x 4d435054".formatted(ssrc));
    }

    @BeforeEach
    void signal() {
        peer.signal(SDP, OLD.getAddress());
    }

    /** Lets the time pass, and then delivers the packet. */
    private boolean send(int afterMs, InetSocketAddress source, byte[] packet) {
        nowNs += afterMs * 1_000_000L;
        ByteBuf content = Unpooled.wrappedBuffer(packet);
        return peer.admit(source, PacketKind.of(content), content, nowNs);
    }

    private void talk(InetSocketAddress source, int ssrc, int millis) {
        for (int at = 0; at < millis; at += 20) {
            send(20, source, rtp(ssrc, sequence++));
        }
    }

    @Test
    void aTalkerIsFollowedOnceTheOldPortHasBeenQuiet() {
        talk(OLD, SSRC, 400);
        talk(NEW, SSRC, 1480);
        assertThat(peer.destination()).isEqualTo(OLD);

        talk(NEW, SSRC, 20);
        assertThat(peer.destination()).isEqualTo(NEW);

        talk(NEIGHBOUR, SSRC, 1500);
        assertThat(peer.destination()).as("after a second rebinding").isEqualTo(NEIGHBOUR);
    }

    @Test
    void aTalkerWhoseSequenceRestartsAtTheRebindingIsFollowedToo() {
        talk(OLD, SSRC, 400);
        sequence = 30_000;
        talk(NEW, SSRC, 1600);

        assertThat(peer.destination()).isEqualTo(NEW);
    }

    @Test
    void aListenerWhoseMappingHasExpiredIsFollowedAtItsFirstPacket() {
        talk(OLD, SSRC, 20);
        send(600_000, NEW, rtp(SSRC, sequence));

        assertThat(peer.destination()).isEqualTo(NEW);
    }

    @Test
    void nobodyTakesTheStreamWhileTheOldPortSends() {
        for (int second = 0; second < 10; second++) {
            talk(OLD, SSRC, 20);
            talk(NEIGHBOUR, SSRC, 1000);
            assertThat(peer.destination()).isEqualTo(OLD);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 60_000})
    void aSilentListenerIsNotOpenToTheft(int silenceMs) {
        talk(OLD, SSRC, 400);
        send(silenceMs, NEIGHBOUR, EMPTY);
        for (int round = 0; round < 5; round++) {
            talk(NEIGHBOUR, 1, 2000);
            talk(NEIGHBOUR, 0, 2000);
            send(2000, NEIGHBOUR, EMPTY);
            send(2000, NEIGHBOUR, rtp(SSRC, 30_000 + round));
            assertThat(send(2000, ELSEWHERE, rtp(SSRC, sequence))).isFalse();
            assertThat(peer.destination()).isEqualTo(OLD);
        }
    }

    @Test
    void latePacketsDoNotPullItBackButAReturnToTheOldPortIsFollowed() {
        send(0, OLD, floorRequest(SSRC));
        send(2000, NEW, floorRequest(SSRC));
        send(5000, OLD, floorRequest(SSRC));
        send(100, OLD, floorRequest(SSRC));
        assertThat(peer.destination()).isEqualTo(NEW);

        send(1000, OLD, floorRequest(SSRC));
        send(1000, OLD, floorRequest(SSRC));
        assertThat(peer.destination()).isEqualTo(OLD);
    }

    @Test
    void floorControlFollowsItsOwnSsrcByTheLastRetransmission() {
        send(0, OLD, floorRequest(SSRC));
        send(5000, NEIGHBOUR, floorRequest(1));
        assertThat(peer.destination()).isEqualTo(OLD);

        send(0, OLD, floorRequest(SSRC));
        send(0, NEW, floorRequest(SSRC));
        send(1000, NEW, floorRequest(SSRC));
        send(1000, NEW, floorRequest(SSRC));
        assertThat(peer.destination()).isEqualTo(NEW);
    }

    @Test
    void aFirstTalkBurstIsRecognisedByTheSsrcOfTheFloorControl() {
        send(0, OLD, EMPTY);
        ssrcs.record(PacketKind.FLOOR, Unpooled.wrappedBuffer(floorRequest(SSRC)));
        send(60_000, NEW, rtp(SSRC, 1));

        assertThat(peer.destination()).isEqualTo(NEW);
    }

    @Test
    void regularKeepAlivesWithoutAnSsrcAreFollowedButTheOldPortCanTakeTheStreamBack() {
        send(0, OLD, EMPTY);
        send(15_000, OLD, EMPTY);
        send(15_000, NEW, EMPTY);
        assertThat(peer.destination()).isEqualTo(OLD);
        send(15_000, NEW, EMPTY);
        assertThat(peer.destination()).isEqualTo(NEW);

        send(1000, OLD, EMPTY);
        assertThat(peer.destination()).isEqualTo(OLD);
    }

    @ParameterizedTest(name = "the stranger starts before they stop: {0}")
    @ValueSource(booleans = {true, false})
    void aFewPacketsThatOpenThePinholeLetNoStrangerIn(boolean early) {
        send(0, OLD, EMPTY);
        send(20, OLD, EMPTY);
        if (early) {
            send(10, NEIGHBOUR, EMPTY);
        }
        send(20, OLD, EMPTY);
        send(early ? 20 : 5000, NEIGHBOUR, EMPTY);
        for (int second = 0; second < 10; second++) {
            send(1000, NEIGHBOUR, EMPTY);
        }

        assertThat(peer.destination()).isEqualTo(OLD);
    }

    @Test
    void anotherHostIsLearnedOnlyOnceTheSignallingHasMovedThere() {
        talk(OLD, SSRC, 100);
        talk(ELSEWHERE, SSRC, 3000);
        peer.signal(SDP, ELSEWHERE.getAddress());
        talk(OLD, SSRC, 100);
        assertThat(peer.destination()).as("while the media stay").isEqualTo(OLD);

        talk(ELSEWHERE, SSRC, 20);
        assertThat(send(5000, OLD, rtp(SSRC, sequence))).isFalse();
        send(0, at("192.0.2.9", 1003), rtp(1, 1));
        assertThat(peer.destination()).isEqualTo(ELSEWHERE);
    }

    @Test
    void nothingIsFollowedWithoutLearningOrAfterAnIceNomination() {
        peer.checked(OLD, true, 1);
        talk(OLD, SSRC, 100);
        talk(NEW, SSRC, 3000);
        assertThat(peer.destination()).isEqualTo(OLD);

        peer = new PeerAddress(false, ssrcs);
        peer.signal(OLD, null);
        talk(OLD, SSRC, 100);
        talk(NEW, SSRC, 3000);
        assertThat(peer.destination()).isEqualTo(OLD);
    }

    @Test
    void thePeersPacketsAllocateNothing() {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        ByteBuf packet = Unpooled.wrappedBuffer(rtp(SSRC, 1));
        talk(OLD, SSRC, 100);
        long before = threads.getCurrentThreadAllocatedBytes();
        for (int i = 0; i < 10_000; i++) {
            peer.admit(OLD, PacketKind.SPEECH, packet, nowNs++);
        }

        assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(10_000);
    }
}
