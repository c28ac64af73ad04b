package org.mcptt.server.call;

import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.mcptt.server.identity.registry.Binding;
import org.mcptt.sip.time.Scheduler;

/** A user's place in one call on this member: the busy mark. Any thread may look at it. */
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

    /** Completes, on any thread, with whether the user's seats on other members leave room for this one. */
    public CompletableFuture<Boolean> confirmed() {
        return confirmed;
    }

    public void connected(String peer, String legCallId) {
        peerId = peer;
        callId = legCallId;
    }

    /** On the call's thread. */
    public void onForcedRelease(Function<ReleaseCause, CompletableFuture<Void>> listener) {
        forcedRelease = listener;
    }

    /** May be called more than once. */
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
