package org.mcptt.server.cluster.failover;

import java.util.Arrays;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;
import org.mcptt.server.support.WireName;

/**
 * A value in the grid.
 *
 * @param holder the member that has it, or that wrote it; empty for a charge that waits for its next
 * @param stamp a time, or for a charge, how often it has changed hands
 */
@SuppressWarnings("ArrayRecordComponent")
@WireName("Entry")
public record GridEntry(String holder, long stamp, byte[] value) {

    private static final byte[] NOTHING = {};
    private static final Comparator<GridEntry> AGE =
            Comparator.comparingLong(GridEntry::stamp).thenComparing(GridEntry::value, Arrays::compare);

    GridEntry(String holder, long stamp) {
        this(holder, stamp, NOTHING);
    }

    boolean isSameClaim(GridEntry other) {
        return stamp == other.stamp && holder.equals(other.holder);
    }

    /** The same on every member, even of two that have one stamp. */
    boolean isNewerThan(@Nullable GridEntry other) {
        return other == null || AGE.compare(this, other) > 0;
    }
}
