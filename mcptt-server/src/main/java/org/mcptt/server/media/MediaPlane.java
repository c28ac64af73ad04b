package org.mcptt.server.media;

import java.net.InetAddress;
import java.util.Optional;
import java.util.function.Function;
import org.mcptt.floor.server.Party;
import org.mcptt.sip.time.Scheduler;

/** Creates the media relays of calls, and counts their ports and packets. */
public interface MediaPlane {
    /**
     * Opens a relay that runs on the owner's thread. Returns empty if no ports are free.
     * @param peers each party's address if it is known, which selects the address family
     * @param emergency whether the relay may use the ports that are reserved for emergency calls
     * @param inactive runs each time that the floor has been idle for too long
     */
    Optional<MediaPath> open(
            Scheduler owner, Function<Party, Optional<InetAddress>> peers, boolean emergency, Runnable inactive);

    int portsInUse();

    long packetsRelayed();

    long packetsDropped();
}
