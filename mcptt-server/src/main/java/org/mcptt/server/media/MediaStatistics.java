package org.mcptt.server.media;

import org.mcptt.floor.relay.Reception;
import org.mcptt.floor.relay.RelayStatistics;
import org.mcptt.server.support.WireName;

/**
 * The statistics of a call's media so far.
 * @param holderId the MCPTT ID of the floor's holder; empty if the floor is idle, or if a partner system controls it
 */
@WireName("MediaStatistics")
public record MediaStatistics(RelayStatistics relay, Reception fromCaller, Reception fromCallee, String holderId) {

    static final MediaStatistics NONE =
            new MediaStatistics(new RelayStatistics(0, 0, 0, 0), Reception.PERFECT, Reception.PERFECT, "");

    /** Adds the counts from the members that owned the call before this one. */
    MediaStatistics after(MediaStatistics earlier) {
        RelayStatistics before = earlier.relay;
        return new MediaStatistics(
                new RelayStatistics(
                        relay.callerToCallee() + before.callerToCallee(),
                        relay.calleeToCaller() + before.calleeToCaller(),
                        relay.dropped() + before.dropped(),
                        relay.floorTurns() + before.floorTurns()),
                new Reception(fromCaller.lost() + earlier.fromCaller.lost(), fromCaller.jitterMs()),
                new Reception(fromCallee.lost() + earlier.fromCallee.lost(), fromCallee.jitterMs()),
                holderId);
    }
}
