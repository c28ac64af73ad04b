package org.mcptt.server.cluster;

import java.net.InetSocketAddress;
import java.util.List;
import org.mcptt.sip.transport.Addresses;

/**
 * The {@code cluster} section of the configuration.
 *
 * @param members the addresses at which to discover other members; may include {@code listen}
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
