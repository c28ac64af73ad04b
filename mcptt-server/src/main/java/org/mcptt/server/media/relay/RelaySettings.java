package org.mcptt.server.media.relay;

import io.netty.util.NetUtil;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.util.List;
import org.mcptt.floor.relay.RelayOptions;

/** The settings of the media sockets. If both ports are 0, the operating system picks the ports. */
public record RelaySettings(List<Address> addresses, int firstPort, int lastPort, int dscp, RelayOptions options) {
    /** An address that the relay binds, and the address that SDP advertises for it. */
    public record Address(InetAddress bound, InetAddress advertised) {
        /** Returns the address at which a sender on this host reaches the relay. */
        InetAddress local() {
            return !bound.isAnyLocalAddress()
                    ? bound
                    : advertised instanceof Inet6Address ? NetUtil.LOCALHOST6 : NetUtil.LOCALHOST4;
        }
    }
}
