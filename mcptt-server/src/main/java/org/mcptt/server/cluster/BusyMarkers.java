package org.mcptt.server.cluster;

import java.util.Collection;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/**
 * Serialises call admission for one user across the cluster. A user who is in a call on any member has a marker, so a
 * member that finds no marker can admit a call without querying the others.
 */
public interface BusyMarkers {

    /**
     * The marker that this member has just set, in place of any earlier one.
     *
     * @param contested whether the user may be in another call, so that the other members must be queried
     * @param erase removes the marker; run it when the user leaves the call, but only if the user proved to be in no
     *     other
     */
    record Marker(boolean contested, Runnable erase) {}

    /** Sets the user's marker. It may be called on any thread, and the future never fails. */
    CompletableFuture<Marker> mark(String userId);

    /** Registers the source of the users who are in calls on this member, from which lost markers are rebuilt. */
    void restoreFrom(Supplier<Collection<String>> userIds);
}
