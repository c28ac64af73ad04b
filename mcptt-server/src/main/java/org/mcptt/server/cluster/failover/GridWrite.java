package org.mcptt.server.cluster.failover;

import org.jspecify.annotations.Nullable;
import org.mcptt.server.support.WireName;

/** A change to one entry, which the grid applies in one step. It may apply it twice, if a member fails meanwhile. */
@WireName("Write")
public record GridWrite(Rule rule, GridEntry entry) {

    /** When the entry takes the place of what is there. */
    enum Rule {
        /** Always. Replies with what was there. */
        SET,
        /** If that is older. */
        NEWER,
        /** Unless that has changed hands since. */
        UPDATE,
        /** If it is the next to have that, whose value stays. Replies with what is there now. */
        TAKE,
        /** If nothing is there. Replies likewise. */
        LOCK,
        /** Never: it removes what is there, if that has its holder and stamp. */
        REMOVE
    }

    public @Nullable GridEntry apply(@Nullable GridEntry present) {
        return switch (rule) {
            case SET -> entry;
            case NEWER -> entry.isNewerThan(present) ? entry : present;
            case UPDATE -> present == null || present.stamp() <= entry.stamp() ? entry : present;
            case TAKE ->
                present != null && present.stamp() + 1 == entry.stamp()
                        ? new GridEntry(entry.holder(), entry.stamp(), present.value())
                        : present;
            case LOCK -> present == null ? entry : present;
            case REMOVE -> present != null && present.isSameClaim(entry) ? null : present;
        };
    }

    public @Nullable GridEntry reply(@Nullable GridEntry before, @Nullable GridEntry after) {
        return switch (rule) {
            case SET -> before;
            case TAKE, LOCK -> after;
            case NEWER, UPDATE, REMOVE -> null;
        };
    }
}
