package org.mcptt.floor.relay;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class StragglersTest {
    private static final InetSocketAddress MAPPING = address(1);
    private static final InetSocketAddress OLD_SDP = address(2);
    private static final InetSocketAddress NEW_SDP = address(3);
    private static final long SECOND = 1_000_000_000L;

    private final Stragglers stragglers = new Stragglers();

    private static InetSocketAddress address(int port) {
        return new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
    }

    @BeforeEach
    void endACall() {
        stragglers.add(MAPPING, OLD_SDP, 0);
    }

    @Test
    void aFormerPeerStaysOutForAsLongAsItKeepsSending() {
        for (int second = 0; second <= 60; second += 4) {
            assertThat(stragglers.test(MAPPING, NEW_SDP, second * SECOND)).isTrue();
        }
        assertThat(stragglers.test(address(4), NEW_SDP, 60 * SECOND)).isFalse();
        assertThat(stragglers.test(MAPPING, NEW_SDP, 66 * SECOND)).isFalse();
    }

    @Test
    void whoeverSendsToAnIdlePortIsOneToo() {
        stragglers.addUnknown(address(4), SECOND);
        stragglers.addUnknown(MAPPING, SECOND);

        assertThat(stragglers.test(address(4), NEW_SDP, 2 * SECOND)).isTrue();
        assertThat(stragglers.test(MAPPING, OLD_SDP, 2 * SECOND)).isFalse();
    }

    @Test
    void theSameHandsetMayCallAgainAtOnce() {
        assertThat(stragglers.test(MAPPING, OLD_SDP, 1)).isFalse();
    }

    @Test
    void anAddressThatTheNewSdpNamesIsNoStraggler() {
        assertThat(stragglers.test(MAPPING, MAPPING, 1)).isFalse();
    }
}
