package org.mcptt.floor.offnetwork;

import java.time.Duration;
import org.mcptt.floor.participant.ParticipantListener;

/** What only a client with no server has to tell. */
public interface OffNetworkListener extends ParticipantListener {
    /** T206: the turn ends in so long. */
    default void turnEnding(Duration left) {}

    /** T230: floor control has ended, and the call should. */
    default void inactive() {}
}
