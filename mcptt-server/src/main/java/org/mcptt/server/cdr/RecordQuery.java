package org.mcptt.server.cdr;

import java.time.Instant;
import java.util.Optional;
import org.mcptt.server.call.Outcome;

/**
 * Which records are wanted; all conditions that are given must hold.
 *
 * @param since with {@code until}, a period that the call touches
 * @param before the id of a call that was recorded later
 * @param limit 0 is all
 */
public record RecordQuery(
        Optional<String> id,
        Optional<String> text,
        Optional<String> user,
        Optional<Outcome> outcome,
        Optional<Boolean> emergency,
        Optional<Instant> since,
        Optional<Instant> until,
        Optional<String> before,
        int limit) {
    /** With no id, all. */
    public static RecordQuery of(Optional<String> id) {
        return new RecordQuery(
                id,
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                0);
    }
}
