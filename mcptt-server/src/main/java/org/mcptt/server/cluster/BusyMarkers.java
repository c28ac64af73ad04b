package org.mcptt.server.cluster;

import java.util.Collection;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/**
 * Puts in order the members that seat one user. A user who is seated anywhere has a mark, so that whoever finds none need
 * ask nobody.
 */
public interface BusyMarkers {

    /**
     * A mark of ours, which has replaced any other.
     *
     * @param contested whether the user may have another seat
     * @param erase to be run when the seat is left, but only if the user proved to have no other
     */
    record Marker(boolean contested, Runnable erase) {}

    /** From any thread. Never fails. */
    CompletableFuture<Marker> mark(String userId);

    /** Says who is seated here, for when marks have been lost. */
    void restoreFrom(Supplier<Collection<String>> userIds);
}
