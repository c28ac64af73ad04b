package org.mcptt.floor.relay;

import java.util.List;
import java.util.stream.Stream;
import org.mcptt.floor.packet.ControlPacket;
import org.mcptt.floor.server.Party;

/** Defines how a started relay handles floor control. The default methods implement a call without floor control. */
interface FloorMode {
    FloorMode NONE = new FloorMode() {};

    /**
     * Returns a mode that keeps forwarding whoever may talk in {@code mode} now, and ignores floor control messages.
     */
    static FloorMode frozen(FloorMode mode) {
        List<Party> talkers = Stream.of(Party.values()).filter(mode::maySend).toList();
        return new FloorMode() {
            @Override
            public boolean speech(Party from, int ssrc, long nowNs) {
                return maySend(from);
            }

            @Override
            public boolean maySend(Party from) {
                return talkers.contains(from);
            }
        };
    }

    /** Handles a speech packet from the party. Returns whether to forward it. */
    default boolean speech(Party from, int ssrc, long nowNs) {
        return true;
    }

    /** Returns whether the party may send now, which decides whether its RTP keep-alives are forwarded. */
    default boolean maySend(Party from) {
        return true;
    }

    /**
     * Handles a well-formed datagram from the floor control port, whose known messages are in {@code packets}. Returns
     * false if the datagram was discarded.
     */
    default boolean receive(Party from, byte[] datagram, List<ControlPacket> packets, long nowNs) {
        return false;
    }

    /** Notes that the party's floor control address has changed, so it may have missed the floor state. */
    default void addressChanged(Party party) {}

    /** Resends the floor state to each party whose address changed, unless it has been sent that state since. */
    default void resendState(long nowNs) {}

    default int turns() {
        return 0;
    }

    default void stop() {}
}
