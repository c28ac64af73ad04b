package org.mcptt.floor.offnetwork;

import java.util.Comparator;
import org.mcptt.floor.packet.FloorMessage;
import org.mcptt.floor.packet.FloorPacket;

/** Orders competing floor requests: an emergency wins, then the higher priority, then the higher SSRC. */
record RequestRank(boolean emergency, int priority, long ssrc) {
    private static final Comparator<RequestRank> PRECEDENCE =
            Comparator.comparing(RequestRank::emergency).thenComparingInt(RequestRank::priority);

    /** Reads the sender's rank. Only a Floor Request carries a priority; any other message has priority 0. */
    static RequestRank of(FloorPacket packet) {
        Integer priority = packet.message() instanceof FloorMessage.FloorRequest request ? request.priority() : null;
        return new RequestRank(packet.emergency(), priority == null ? 0 : priority, packet.ssrc());
    }

    boolean preempts(RequestRank holder) {
        return PRECEDENCE.compare(this, holder) > 0;
    }

    boolean outranks(RequestRank other) {
        return PRECEDENCE.thenComparingLong(RequestRank::ssrc).compare(this, other) > 0;
    }
}
