package org.mcptt.server.call;

import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.mcptt.server.registry.Binding;
import org.mcptt.sip.time.Scheduler;

/** A user's place in one call on this member: the busy mark. Any thread may look at it. */
public final class Seat {

    private final Occupancy occupancy;
    private final Binding binding;
    private final Attempt attempt;
    private final Scheduler owner;
    private final CompletableFuture<Boolean> confirmed = new CompletableFuture<>();
    private final CompletableFuture<Void> left = new CompletableFuture<>();
    private Function<Ending, CompletableFuture<Void>> evicted = ending -> CompletableFuture.completedFuture(null);
    private volatile String peerId = "";
    private volatile String callId = "";

    Seat(Occupancy occupancy, Binding binding, Attempt attempt, Scheduler owner) {
        this.occupancy = occupancy;
        this.binding = binding;
        this.attempt = attempt;
        this.owner = owner;
    }

    public Binding binding() {
        return binding;
    }

    /** Completes, on any thread, with whether the user's seats on other members leave room for this one. */
    public CompletableFuture<Boolean> confirmed() {
        return confirmed;
    }

    public void connected(String peer, String legCallId) {
        peerId = peer;
        callId = legCallId;
    }

    /** On the call's thread. */
    public void onEvicted(Function<Ending, CompletableFuture<Void>> listener) {
        evicted = listener;
    }

    /** May be called more than once. */
    public void leave() {
        occupancy.free(this);
        left.complete(null);
    }

    CompletableFuture<Void> left() {
        return left;
    }

    String attemptId() {
        return attempt.id();
    }

    Place place() {
        return new Place(binding, AttemptState.of(attempt), peerId, callId);
    }

    CompletableFuture<Void> evict(Ending ending) {
        return CompletableFuture.completedFuture(ending).thenComposeAsync(same -> evicted.apply(same), owner);
    }
}
