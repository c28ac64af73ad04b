package org.mcptt.floor.relay;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Tests when the peer of an earlier call is blocked from a reused port. */
class PreviousPeersTest {
    private static final InetSocketAddress MAPPING = address(1);
    private static final InetSocketAddress OLD_SDP = address(2);
    private static final InetSocketAddress NEW_SDP = address(3);
    private static final long SECOND = 1_000_000_000L;

    private final PreviousPeers previousPeers = new PreviousPeers();

    private static InetSocketAddress address(int port) {
        return new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
    }

    @BeforeEach
    void endACall() {
        previousPeers.add(MAPPING, OLD_SDP, 0);
    }

    @Test
    void aFormerPeerStaysOutForAsLongAsItKeepsSending() {
        for (int second = 0; second <= 60; second += 4) {
            assertThat(previousPeers.isFromPreviousPeer(MAPPING, NEW_SDP, second * SECOND))
                    .isTrue();
        }
        assertThat(previousPeers.isFromPreviousPeer(address(4), NEW_SDP, 60 * SECOND))
                .isFalse();
        assertThat(previousPeers.isFromPreviousPeer(MAPPING, NEW_SDP, 66 * SECOND))
                .isFalse();
    }

    @Test
    void whoeverSendsToAnIdlePortIsOneToo() {
        previousPeers.addUnknown(address(4), SECOND);
        previousPeers.addUnknown(MAPPING, SECOND);

        assertThat(previousPeers.isFromPreviousPeer(address(4), NEW_SDP, 2 * SECOND))
                .isTrue();
        assertThat(previousPeers.isFromPreviousPeer(MAPPING, OLD_SDP, 2 * SECOND))
                .isFalse();
    }

    @Test
    void theSameHandsetMayCallAgainAtOnce() {
        assertThat(previousPeers.isFromPreviousPeer(MAPPING, OLD_SDP, 1)).isFalse();
    }

    @Test
    void anAddressThatTheNewSdpNamesIsNoStraggler() {
        assertThat(previousPeers.isFromPreviousPeer(MAPPING, MAPPING, 1)).isFalse();
    }
}
