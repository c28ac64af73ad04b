package org.mcptt.server.media;

import java.net.InetAddress;
import java.util.Optional;
import java.util.function.Function;
import org.mcptt.floor.server.Party;
import org.mcptt.sip.time.Scheduler;

/** Where relays come from. */
public interface MediaPlane {
    /**
     * A relay on the owner's thread, or empty if the ports have run out.
     *
     * @param peers each party's address as far as it is known, which picks the address family
     * @param emergency whether it may have the ports that are kept back
     * @param inactive told each time that the floor has been idle for too long
     */
    Optional<MediaPath> open(
            Scheduler owner, Function<Party, Optional<InetAddress>> peers, boolean emergency, Runnable inactive);

    int portsInUse();

    long packetsRelayed();

    long packetsDropped();
}
