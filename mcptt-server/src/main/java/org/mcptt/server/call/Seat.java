package org.mcptt.server.call;

import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.mcptt.server.registry.Device;
import org.mcptt.sip.time.Scheduler;

/** A user's place in one call: the busy mark. Any thread may look at it. */
public final class Seat {
    private final Occupancy occupancy;
    private final Device device;
    private final Attempt attempt;
    private final Scheduler owner;
    private Function<Ending, CompletableFuture<Void>> evicted = ending -> CompletableFuture.completedFuture(null);
    private volatile String peerId = "";
    private volatile String callId = "";

    Seat(Occupancy occupancy, Device device, Attempt attempt, Scheduler owner) {
        this.occupancy = occupancy;
        this.device = device;
        this.attempt = attempt;
        this.owner = owner;
    }

    public Device device() {
        return device;
    }

    public Attempt attempt() {
        return attempt;
    }

    /** Whom the user talks to; empty until the call is answered. */
    public String peerId() {
        return peerId;
    }

    /** Of the user's own leg; empty until the call is answered. */
    public String callId() {
        return callId;
    }

    public void connected(String peer, String legCallId) {
        peerId = peer;
        callId = legCallId;
    }

    /** On the call's thread. */
    public void onEvicted(Function<Ending, CompletableFuture<Void>> listener) {
        evicted = listener;
    }

    /** Ends the user's part in the call, and completes once the handset is known to have left it. */
    public CompletableFuture<Void> evict(Ending ending) {
        return CompletableFuture.completedFuture(ending).thenComposeAsync(same -> evicted.apply(same), owner);
    }

    /** May be called more than once. */
    public void leave() {
        occupancy.free(this);
    }
}
