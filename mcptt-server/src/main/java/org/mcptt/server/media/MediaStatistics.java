package org.mcptt.server.media;

import org.mcptt.floor.relay.Reception;
import org.mcptt.floor.relay.RelayStatistics;
import org.mcptt.server.support.WireName;

/**
 * How a call's media have gone so far.
 *
 * @param holderId who has the floor; empty if nobody has, or if a partner runs it
 */
@WireName("MediaStatistics")
public record MediaStatistics(RelayStatistics relay, Reception fromCaller, Reception fromCallee, String holderId) {

    static final MediaStatistics NONE =
            new MediaStatistics(new RelayStatistics(0, 0, 0, 0), Reception.PERFECT, Reception.PERFECT, "");

    /** With the counts of the members that had the call before. */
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
