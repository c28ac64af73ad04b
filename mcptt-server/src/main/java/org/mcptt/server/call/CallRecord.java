package org.mcptt.server.call;

import java.time.Instant;
import java.util.Optional;
import org.mcptt.server.media.MediaStatistics;

/** What became of a call attempt. There is exactly one for each. */
public record CallRecord(
        CallAttempt attempt,
        CalledParty calledParty,
        ReleaseCause cause,
        Instant ended,
        Optional<Conversation> conversation) {
    /** The part after the answer. */
    public record Conversation(Instant answered, boolean floorControl, MediaStatistics media) {}
}
