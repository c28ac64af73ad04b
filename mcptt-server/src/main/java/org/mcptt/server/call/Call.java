package org.mcptt.server.call;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.mcptt.floor.server.Party;
import org.mcptt.server.cluster.Replication;
import org.mcptt.server.media.CallMedia;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.time.Alarm;
import org.mcptt.sip.time.Scheduler;

/**
 * One private call, handled as a back-to-back user agent (B2BUA). It joins the caller's leg to the callee's, and runs
 * the call's timers. Its state is confined to one thread, and every release goes through {@link #release}.
 */
public final class Call {

    /** 181 Call Is Being Forwarded. It restarts the ring timer, so that the new callee gets the full ring time. */
    private static final int FORWARDED = 181;

    /** The state of a call in progress at one moment. {@code conversation} is empty until the callee answers. */
    public record Snapshot(
            CallAttempt attempt, CalledParty calledParty, Optional<CallRecord.Conversation> conversation) {}

    /** The state of a call from the answer on. It refers to nothing that only the set-up needed, which can be freed. */
    public record Answered(Leg callee, CalledParty calledParty, CallMedia media, Instant at) {}

    private final Scheduler owner;
    private final String agent;
    private final Calls calls;
    private final CallAttempt attempt;
    private final Leg caller;

    /** Runs the ring timeout until the answer, and the maximum call duration after it. */
    private final Alarm callTimer;

    private final Alarm silenceTimer;
    private final SessionModifier modifier;
    private final List<Function<Snapshot, Optional<ReleaseCause>>> checksAtAnswer = new ArrayList<>(0);
    private @Nullable CalleeLeg invited;
    private @Nullable Answered answered;
    private Replication.Handle replica = Replication.Handle.NONE;
    private boolean released;

    Call(Scheduler owner, String agent, Calls calls, CallAttempt attempt, Leg caller) {
        this.owner = owner;
        this.agent = agent;
        this.calls = calls;
        this.attempt = attempt;
        this.caller = caller;
        this.callTimer = new Alarm(owner);
        this.silenceTimer = new Alarm(owner);
        this.modifier = new SessionModifier(this, owner, this::release);
    }

    public CallAttempt attempt() {
        return attempt;
    }

    /** Returns the current priority. May be called from any thread. */
    public Priority priority() {
        return attempt.priority();
    }

    /** Returns our name for Warning headers. */
    public String agent() {
        return agent;
    }

    /** Returns a party's leg. The callee's is available only after the answer. */
    public Leg leg(Party party) {
        return party == Party.CALLER ? caller : answered().callee();
    }

    /** Returns the call's media, which are available only after the answer. */
    public CallMedia media() {
        return answered().media();
    }

    public SessionModifier modifier() {
        return modifier;
    }

    Answered answered() {
        return requireNonNull(answered);
    }

    void start(CallerLeg callerLeg, CalleeLeg callee) {
        invited = callee;
        caller.attach(new LegEvents(Party.CALLER));
        startRingTimer();
        callee.invite(new CalleeEvents(callerLeg));
    }

    /**
     * Continues a call that was taken over from another member. Its media are started later, once the parties know the
     * new ports.
     */
    void resume(Answered before) {
        caller.attach(new LegEvents(Party.CALLER));
        establish(before);
        calls.services().forEach(service -> service.resumed(this));
        startReplication();
    }

    /** Returns the call's current state. May be called from any thread. */
    public CompletableFuture<Snapshot> snapshot() {
        return CompletableFuture.supplyAsync(this::currentSnapshot, owner);
    }

    /** Releases the call. May be called from any thread. */
    public CompletableFuture<Void> end(ReleaseCause cause) {
        return CompletableFuture.runAsync(() -> release(cause), owner);
    }

    /**
     * Releases the call if the check returns a cause. A call that is still ringing is checked again at its answer,
     * because only then is it certain who the callee is.
     */
    void endIf(Function<Snapshot, Optional<ReleaseCause>> releaseCheck) {
        owner.execute(() -> {
            releaseCheck.apply(currentSnapshot()).ifPresent(this::release);
            if (answered == null) {
                checksAtAnswer.add(releaseCheck);
            }
        });
    }

    private Snapshot currentSnapshot() {
        return answered == null
                ? new Snapshot(attempt, requireNonNull(invited).calledParty(), Optional.empty())
                : new Snapshot(
                        attempt,
                        answered.calledParty(),
                        Optional.of(new CallRecord.Conversation(
                                answered.at(), media().hasFloorControl(), media().statistics())));
    }

    private void startRingTimer() {
        Duration timeout = calls.policy().ringTimeout();
        callTimer.set(
                timeout,
                () -> release(
                        ReleaseCause.of(Outcome.UNANSWERED, "no answer within " + timeout.toMillis() / 1000.0 + " s")));
    }

    private void connect(CallerLeg callerLeg, CalleeAnswer calleeAnswer) {
        establish(new Answered(
                calleeAnswer.leg(), requireNonNull(invited).calledParty(), calleeAnswer.media(), owner.now()));
        CalleeAnswer forCaller = calleeAnswer;
        for (InCallService service : calls.services()) {
            forCaller = service.answered(this, forCaller);
        }
        callerLeg.connect(forCaller, () -> {
            media().start();
            calls.services().forEach(service -> service.connected(this));
            startReplication();
        });
    }

    private void establish(Answered answer) {
        CallPolicy policy = calls.policy();
        answered = answer;
        invited = null;
        answer.callee().attach(new LegEvents(Party.CALLEE));
        media().offerAnswer().onExchange(() -> {
            replica.changed();
            modifier.updateSoon();
        });
        callTimer.cancel();
        (media().hasFloorControl() ? policy.maxDuration() : policy.maxDurationWithoutFloorControl())
                .ifPresent(maxDuration -> callTimer.set(
                        maxDuration.minus(Duration.between(answer.at(), owner.now())),
                        () -> release(ReleaseCause.of(Outcome.ENDED, "the maximum duration was reached")
                                .withReleaseReason("private-call-expiry"))));
        watchForSilence();
    }

    private void startReplication() {
        if (!released) {
            replica = calls.replication().replicate(attempt.id(), owner, new RecoverableCall(this));
            media().onFloorChanged(replica::changed);
        }
    }

    /**
     * Periodically probes each party that has sent no packet. This clears the call of a handset that has disappeared,
     * even if the call has neither floor control nor a session timer.
     */
    private void watchForSilence() {
        long since = owner.nanoTime();
        silenceTimer.set(calls.policy().probeAfter(), () -> {
            watchForSilence();
            // Update the replica, so that its packet counts stay recent.
            replica.changed();
            for (Party party : Party.values()) {
                if (!media().hasReceivedSince(party, since)) {
                    leg(party).probe();
                }
            }
        });
    }

    /** Offers a party's session modification to the services, and accepts it if none of them handles it. */
    private void modify(Party from, SessionModification modification) {
        modifier.attempt(modification, () -> {
            if (calls.services().stream().noneMatch(service -> service.handleModification(this, from, modification))) {
                modifier.accept(from, modification, Extras.NONE, Optional.empty(), () -> {});
            }
        });
    }

    /**
     * Releases both legs and writes the CDR. In a cluster, it first waits until this member is known to own the call.
     */
    private void release(ReleaseCause cause) {
        replica.whenOwned(() -> {
            if (close()) {
                if (invited != null) {
                    invited.release(cause);
                } else {
                    leg(Party.CALLEE).release(cause);
                }
                caller.release(cause);
                calls.record(record(cause));
                calls.remove(this);
            }
        });
    }

    /**
     * Frees the call without signalling to the parties, because another member has taken it over or will do so. Returns
     * a task that writes the CDR, to be run only if no member does.
     */
    Runnable relinquish() {
        CallRecord record =
                record(ReleaseCause.of(Outcome.FAILED, "neither party could be reached while this member was cut off"));
        media().closeAfterMigration();
        close();
        leg(Party.CALLEE).relinquish();
        caller.relinquish();
        calls.remove(this);
        return () -> calls.record(record);
    }

    /**
     * Stops the timers, the replication and the media, and frees the caller's slot. Returns false if already closed.
     */
    private boolean close() {
        if (released) {
            return false;
        }
        released = true;
        callTimer.cancel();
        silenceTimer.cancel();
        modifier.close();
        replica.ended();
        caller.freeSlot();
        if (answered != null) {
            media().close();
        }
        return true;
    }

    private CallRecord record(ReleaseCause cause) {
        Snapshot last = currentSnapshot();
        return new CallRecord(attempt, last.calledParty(), cause, owner.now(), last.conversation());
    }

    private final class CalleeEvents implements CalleeLeg.Events {

        private final CallerLeg callerLeg;
        private int forwardings;

        CalleeEvents(CallerLeg callerLeg) {
            this.callerLeg = callerLeg;
        }

        @Override
        public void progress(SipResponse provisional) {
            // The restarts are limited, so that a callee cannot keep the call ringing for ever by repeating the 181.
            if (provisional.status() == FORWARDED
                    && ++forwardings <= calls.policy().maxForwardings()) {
                startRingTimer();
            }
            callerLeg.progress(provisional);
        }

        @Override
        public void accepted(CalleeAnswer calleeAnswer) {
            checksAtAnswer.stream()
                    .flatMap(releaseCheck -> releaseCheck.apply(currentSnapshot()).stream())
                    .findFirst()
                    .ifPresentOrElse(Call.this::release, () -> connect(callerLeg, calleeAnswer));
            checksAtAnswer.clear();
        }

        @Override
        public void ended(ReleaseCause cause) {
            release(cause);
        }
    }

    private final class LegEvents implements Leg.Events {

        private final Party party;

        LegEvents(Party party) {
            this.party = party;
        }

        @Override
        public void ended(ReleaseCause cause) {
            release(cause);
        }

        @Override
        public void modificationRequested(SessionModification modification) {
            modify(party, modification);
        }

        @Override
        public Replication.Handle replica() {
            return replica;
        }
    }
}
