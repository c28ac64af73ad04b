package org.mcptt.client.socket;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.netty.channel.ChannelConfig;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.unix.IntegerUnixChannelOption;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.client.capture.Packet.Kind;
import org.mcptt.sip.transport.Addresses;

/** Tests the options of the direct mode sockets, by reading them back from the kernel. */
class DirectPortsTest {
    @ParameterizedTest
    @CsvSource({"127.0.0.1, 0, 2, 33", "::1, 41, 16, 18"})
    void monpAndDiscoveryLeaveWithATimeToLiveOf255(String host, int level, int unicast, int multicast)
            throws Exception {
        InetAddress address = Addresses.parse(host);
        assumeTrue(Epoll.isAvailable() && NetworkInterface.getByInetAddress(address) != null);
        try (ClientLoop loop = new ClientLoop()) {
            DirectPorts direct = new DirectPorts(new Sockets(loop, address, packet -> {}), 0, List.of());
            UdpPorts ports = (UdpPorts)
                    CompletableFuture.supplyAsync(() -> direct.open((kind, octets, source) -> {}), loop.scheduler())
                            .get();
            for (Kind kind : List.of(Kind.MONP, Kind.DISCOVERY)) {
                ChannelConfig options = ports.channel(kind).config();
                assertThat(options.getOption(new IntegerUnixChannelOption("unicast", level, unicast)))
                        .isEqualTo(255);
                assertThat(options.getOption(new IntegerUnixChannelOption("multicast", level, multicast)))
                        .isEqualTo(255);
            }
        }
    }
}
