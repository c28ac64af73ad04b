package org.mcptt.floor.relay;

import java.util.List;
import java.util.stream.Stream;
import org.mcptt.floor.packet.ControlPacket;
import org.mcptt.floor.server.Party;

/** What a started relay does about the floor. The defaults are those of a call without floor control. */
interface FloorMode {
    FloorMode NONE = new FloorMode() {};

    /** One that passes the speech that {@code mode} passes now, and does nothing else. */
    static FloorMode frozen(FloorMode mode) {
        List<Party> talkers = Stream.of(Party.values()).filter(mode::maySend).toList();
        return new FloorMode() {
            @Override
            public boolean speech(Party from, long nowNs) {
                return maySend(from);
            }

            @Override
            public boolean maySend(Party from) {
                return talkers.contains(from);
            }
        };
    }

    /** Speech came from the party. Returns whether to forward it. */
    default boolean speech(Party from, long nowNs) {
        return true;
    }

    /** Whether the party's RTP keep-alives are forwarded. */
    default boolean maySend(Party from) {
        return true;
    }

    /**
     * A well-formed datagram came on the floor port; {@code packets} holds the messages in it that are known. Returns
     * false if it was of no use.
     */
    default boolean receive(Party from, byte[] datagram, List<ControlPacket> packets, long nowNs) {
        return false;
    }

    /** The party's floor address has changed, so it may have missed who has the floor. */
    default void moved(Party party) {}

    /** Tells each party that moved who has the floor, unless it has been told since. */
    default void catchUp(long nowNs) {}

    default int turns() {
        return 0;
    }

    default void stop() {}
}
