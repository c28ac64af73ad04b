package org.mcptt.server.call;

import java.time.Instant;
import java.util.Optional;
import org.mcptt.server.media.MediaStatistics;

/** The call detail record (CDR), which says how a call attempt ended. Each attempt has exactly one. */
public record CallRecord(
        CallAttempt attempt,
        CalledParty calledParty,
        ReleaseCause cause,
        Instant ended,
        Optional<Conversation> conversation) {
    /** The details of the call after the answer. A call that was never answered has none. */
    public record Conversation(Instant answered, boolean floorControl, MediaStatistics media) {}
}
