package org.mcptt.floor.offnetwork;

import java.util.Comparator;
import org.mcptt.floor.packet.FloorMessage;
import org.mcptt.floor.packet.FloorPacket;

/** Who goes first: an emergency, then the higher priority, then the higher SSRC. */
record Rank(boolean emergency, int priority, long ssrc) {
    private static final Comparator<Rank> PRECEDENCE =
            Comparator.comparing(Rank::emergency).thenComparingInt(Rank::priority);

    /** Only a Floor Request has a priority. */
    static Rank of(FloorPacket packet) {
        Integer priority = packet.message() instanceof FloorMessage.FloorRequest request ? request.priority() : null;
        return new Rank(packet.emergency(), priority == null ? 0 : priority, packet.ssrc());
    }

    boolean preempts(Rank holder) {
        return PRECEDENCE.compare(this, holder) > 0;
    }

    boolean beats(Rank rival) {
        return PRECEDENCE.thenComparingLong(Rank::ssrc).compare(this, rival) > 0;
    }
}
