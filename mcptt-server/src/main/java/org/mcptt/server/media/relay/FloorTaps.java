package org.mcptt.server.media.relay;

import java.net.InetSocketAddress;
import java.util.Optional;
import org.mcptt.floor.relay.FloorTap;

/** Creates the taps that copy a leg's floor control messages, so that the relay need not know who records them. */
public interface FloorTaps {

    /** Returns the tap for the leg with this Call-ID and local floor control address, or empty if tracing is off. */
    Optional<FloorTap> tapFor(String callId, InetSocketAddress local);
}
