package org.mcptt.client.socket;

import io.netty.channel.Channel;
import io.netty.channel.ChannelOption;
import io.netty.channel.unix.IntegerUnixChannelOption;
import io.netty.channel.unix.UnixChannel;
import java.net.Inet6Address;
import java.net.InetSocketAddress;
import java.util.List;

/** Sets the IPv4 time to live, or the IPv6 hop limit, of the datagrams that a socket sends. */
final class TimeToLive {
    // Neither Java nor Netty names the unicast options. The levels and numbers are those of Linux.
    private static final List<ChannelOption<Integer>> IPV4 = List.of(
            new IntegerUnixChannelOption("IP_TTL", 0, 2), new IntegerUnixChannelOption("IP_MULTICAST_TTL", 0, 33));
    private static final List<ChannelOption<Integer>> IPV6 = List.of(
            new IntegerUnixChannelOption("IPV6_UNICAST_HOPS", 41, 16),
            new IntegerUnixChannelOption("IPV6_MULTICAST_HOPS", 41, 18));

    private TimeToLive() {}

    /** Without Netty's native transport, it can be set only for multicast. */
    static void set(Channel bound, int hops) {
        if (bound instanceof UnixChannel) {
            boolean ipv6 = ((InetSocketAddress) bound.localAddress()).getAddress() instanceof Inet6Address;
            (ipv6 ? IPV6 : IPV4).forEach(option -> bound.config().setOption(option, hops));
        } else {
            bound.config().setOption(ChannelOption.IP_MULTICAST_TTL, hops);
        }
    }
}
