package org.mcptt.server.cdr;

import java.time.Instant;
import java.util.Optional;
import org.mcptt.server.call.Outcome;

/**
 * A search of the call detail records. A record must meet every condition that is present.
 * @param since the start of a period, ending at {@code until}, that the call must overlap
 * @param before the ID of a call, for paging: only calls that were recorded before it match
 * @param limit the maximum number of records, or 0 for no limit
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
    /** Returns a query for the call with this ID, or for all calls if the ID is empty. */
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
