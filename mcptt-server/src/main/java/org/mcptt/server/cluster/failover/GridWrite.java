package org.mcptt.server.cluster.failover;

import org.jspecify.annotations.Nullable;
import org.mcptt.server.support.WireName;

/**
 * A conditional write to one entry, which the grid applies atomically. The grid may apply it twice if a member fails
 * meanwhile.
 */
@WireName("Write")
public record GridWrite(Rule rule, GridEntry entry) {

    /** The condition under which the new entry replaces the current one. */
    enum Rule {
        /** Always writes, and returns the previous entry. */
        SET,
        /** Writes if the new entry is newer, so that the last writer wins. */
        NEWER,
        /** Writes unless the current entry has a higher epoch, which fences off a session's former owner. */
        UPDATE,
        /** Changes the owner and keeps the value, if the new epoch is the next one. Returns the resulting entry. */
        TAKE,
        /** Writes if there is no entry, and returns the resulting entry. */
        LOCK,
        /** Removes the current entry if it has the same holder and stamp. */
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
