package org.mcptt.server.call;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.mcptt.floor.relay.RelayStatistics;

/** What became of a call attempt. There is exactly one for each. */
public record CallRecord(Attempt attempt, Invitee invitee, Ending ending, Optional<Conversation> conversation) {
    /** The part after the answer. */
    public record Conversation(Instant answered, Duration duration, boolean floorControl, RelayStatistics media) {}
}
