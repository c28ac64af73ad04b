package org.mcptt.server.media.relay;

import io.netty.util.NetUtil;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.util.List;
import org.mcptt.floor.relay.RelayOptions;

/** The media sockets. Ports 0 to 0 are those that the system picks. */
public record RelaySettings(List<Address> addresses, int firstPort, int lastPort, int dscp, RelayOptions options) {
    /** An address that is bound, and what SDP says of it. */
    public record Address(InetAddress bound, InetAddress advertised) {
        /** Where this host reaches it. */
        InetAddress local() {
            return !bound.isAnyLocalAddress()
                    ? bound
                    : advertised instanceof Inet6Address ? NetUtil.LOCALHOST6 : NetUtil.LOCALHOST4;
        }
    }
}
