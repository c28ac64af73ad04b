package org.mcptt.sip.netty;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.embedded.EmbeddedChannel;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.mcptt.sip.transport.Addresses;

/** Tests the limits on the number of connections and on the writes queued for them. */
class ConnectionLimitsTest {
    private final ConnectionLimiter limiter = new ConnectionLimiter(() -> 3);
    private final AtomicLong unread = new AtomicLong();

    private Channel from(String address) {
        Channel channel = new EmbeddedChannel();
        limiter.admit(channel, Addresses.parse(address))
                .ifPresent(surplus -> surplus.close().syncUninterruptibly());
        return channel;
    }

    @Test
    void theAddressWithMostGivesWayUntilNoneHasTwoMoreThanTheNewcomer() {
        List<Channel> all = Stream.of("1", "1", "1", "1", "2", "2", "3", "4")
                .map(host -> from("127.0.0." + host))
                .toList();
        assertThat(all).map(Channel::isOpen).containsExactly(true, false, false, false, true, false, true, false);
        all.get(0).close().syncUninterruptibly();
        assertThat(limiter.count()).isEqualTo(2);
        assertThat(from("127.0.0.4").isOpen()).isTrue();
    }

    /** Writes without flushing, as if the peer did not read. */
    private Channel stalled(int writes, int octets) {
        Channel channel = new EmbeddedChannel(new WriteQueueLimiter(unread));
        byte[] message = new byte[octets];
        for (int i = 0; i < writes; i++) {
            var unused = channel.write(Unpooled.wrappedBuffer(message));
        }
        return channel;
    }

    @Test
    void whatIsUnreadIsBoundedForEachAndForAllButAPeerThatKeepsUpStays() {
        assertThat(stalled(10, 1 << 20).isOpen()).isFalse();
        assertThat(stalled(40_000, 2).isOpen()).as("pongs").isFalse();
        assertThat(unread).hasValue(0);
        List<Channel> slow = Stream.generate(() -> stalled(8, 1 << 20)).limit(5).toList();
        assertThat(slow).map(Channel::isOpen).containsExactly(true, true, true, true, false);
        assertThat(stalled(4, 2000).isOpen()).isTrue();
    }
}
