package org.mcptt.server.cluster.failover;

import java.util.Arrays;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;
import org.mcptt.server.support.WireName;

/**
 * A value in the grid, with its owner and version.
 *
 * @param holder the member that owns the session, lock or marker; empty for a table entry, and for a session that has
 *     been released for migration
 * @param stamp the version: a timestamp for a table entry or a lock, a counter for a marker, or a session's epoch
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

    /** Compares by stamp and breaks a tie by value, so that every member picks the same winner. */
    boolean isNewerThan(@Nullable GridEntry other) {
        return other == null || AGE.compare(this, other) > 0;
    }
}
