package org.mcptt.server.call;

import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.mcptt.server.identity.registry.Binding;
import org.mcptt.sip.time.Scheduler;

/**
 * Records that a user is in one call on this member. It counts against the user's limit of calls, and so makes the user
 * busy. Any thread may read it.
 */
public final class CallSlot {

    private final ActiveCallIndex activeCalls;
    private final Binding binding;
    private final CallAttempt attempt;
    private final Scheduler owner;
    private final CompletableFuture<Boolean> confirmed = new CompletableFuture<>();
    private final CompletableFuture<Void> freed = new CompletableFuture<>();
    private Function<ReleaseCause, CompletableFuture<Void>> forcedRelease =
            cause -> CompletableFuture.completedFuture(null);
    private volatile String peerId = "";
    private volatile String callId = "";

    CallSlot(ActiveCallIndex activeCalls, Binding binding, CallAttempt attempt, Scheduler owner) {
        this.activeCalls = activeCalls;
        this.binding = binding;
        this.attempt = attempt;
        this.owner = owner;
    }

    public Binding binding() {
        return binding;
    }

    /**
     * Returns whether the call is admitted once the user's calls on other members are counted. Completes on any thread.
     */
    public CompletableFuture<Boolean> confirmed() {
        return confirmed;
    }

    /** Records that the call has been answered, with the other party's ID and the Call-ID of this user's leg. */
    public void connected(String otherPartyId, String legCallId) {
        peerId = otherPartyId;
        callId = legCallId;
    }

    /**
     * Sets the listener that releases the call on a {@link ForcedRelease}. It is set, and runs, on the call's thread.
     */
    public void onForcedRelease(Function<ReleaseCause, CompletableFuture<Void>> listener) {
        forcedRelease = listener;
    }

    /** Frees the slot. May be called more than once. */
    public void free() {
        activeCalls.free(this);
        freed.complete(null);
    }

    CompletableFuture<Void> freed() {
        return freed;
    }

    String attemptId() {
        return attempt.id();
    }

    CallSlotState state() {
        return new CallSlotState(binding, CallAttemptState.of(attempt), peerId, callId);
    }

    CompletableFuture<Void> forceRelease(ReleaseCause cause) {
        return CompletableFuture.completedFuture(cause).thenComposeAsync(same -> forcedRelease.apply(same), owner);
    }
}
