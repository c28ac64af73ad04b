package org.mcptt.floor.offnetwork;

import java.time.Duration;
import org.mcptt.floor.participant.ParticipantListener;

/** Adds the events that occur only in off-network floor control. */
public interface OffNetworkListener extends ParticipantListener {
    /** T206 has expired: the user must stop talking within {@code left}. */
    default void turnEnding(Duration left) {}

    /** T230 has expired: floor control has stopped, and the call should be released. */
    default void inactive() {}
}
