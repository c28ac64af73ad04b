package org.mcptt.server.cluster;

import java.net.InetSocketAddress;
import java.util.List;
import org.mcptt.sip.transport.Addresses;

/**
 * The configuration's {@code cluster}.
 *
 * @param members where to look for others; may include {@code listen}
 */
public record ClusterSettings(InetSocketAddress listen, List<InetSocketAddress> members, String secret) {

    public String name() {
        return Addresses.text(listen);
    }

    /** Leaves out the secret. */
    @Override
    public String toString() {
        return name();
    }
}
