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
import org.mcptt.server.support.Refusal;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.time.Alarm;
import org.mcptt.sip.time.Scheduler;

/** Two legs and their timers, on one thread. Every ending goes through {@link #release}. */
public final class Call {

    /** Call Is Being Forwarded: someone else now gets the whole ring time. */
    private static final int FORWARDED = 181;

    /** A call in progress, at one moment. */
    public record Snapshot(
            CallAttempt attempt, CalledParty calledParty, Optional<CallRecord.Conversation> conversation) {}

    /** What there is from the answer on. Whatever was needed to get there has been let go. */
    public record Answered(Leg callee, CalledParty calledParty, CallMedia media, Instant at) {}

    private final Scheduler owner;
    private final String agent;
    private final Calls calls;
    private final CallAttempt attempt;
    private final Leg caller;

    /** The ring time-out, and then the maximum duration. */
    private final Alarm limit;

    private final Alarm watch;
    private final List<Function<Snapshot, Optional<ReleaseCause>>> atAnswer = new ArrayList<>(0);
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
        this.limit = new Alarm(owner);
        this.watch = new Alarm(owner);
    }

    public CallAttempt attempt() {
        return attempt;
    }

    /** Returns the current priority. May be called from any thread. */
    public Priority priority() {
        return attempt.priority();
    }

    /** Our name in Warning headers. */
    public String agent() {
        return agent;
    }

    /** The callee's only once it has answered. */
    public Leg leg(Party party) {
        return party == Party.CALLER ? caller : answered().callee();
    }

    /** Only once the callee has answered. */
    public CallMedia media() {
        return answered().media();
    }

    Answered answered() {
        return requireNonNull(answered);
    }

    void start(CallerLeg calling, CalleeLeg callee) {
        invited = callee;
        caller.attach(new LegEvents(Party.CALLER));
        ring();
        callee.invite(new CalleeEvents(calling));
    }

    /** Goes on with another member's call. Its media start once the parties know the new ports. */
    void resume(Answered before) {
        caller.attach(new LegEvents(Party.CALLER));
        establish(before);
        calls.services().forEach(service -> service.resumed(this));
        enterCustody();
    }

    /** From any thread. */
    public CompletableFuture<Snapshot> snapshot() {
        return CompletableFuture.supplyAsync(this::now, owner);
    }

    /** From any thread. */
    public CompletableFuture<Void> end(ReleaseCause cause) {
        return CompletableFuture.runAsync(() -> release(cause), owner);
    }

    /** A call that rings is judged again at its answer: only then is it certain who the callee is. */
    void endIf(Function<Snapshot, Optional<ReleaseCause>> verdict) {
        owner.execute(() -> {
            verdict.apply(now()).ifPresent(this::release);
            if (answered == null) {
                atAnswer.add(verdict);
            }
        });
    }

    private Snapshot now() {
        return answered == null
                ? new Snapshot(attempt, requireNonNull(invited).calledParty(), Optional.empty())
                : new Snapshot(
                        attempt,
                        answered.calledParty(),
                        Optional.of(new CallRecord.Conversation(
                                answered.at(), media().hasFloorControl(), media().statistics())));
    }

    private void ring() {
        Duration timeout = calls.policy().ringTimeout();
        limit.set(
                timeout,
                () -> release(
                        ReleaseCause.of(Outcome.UNANSWERED, "no answer within " + timeout.toMillis() / 1000.0 + " s")));
    }

    private void connect(CallerLeg calling, CalleeAnswer calleeAnswer) {
        establish(new Answered(
                calleeAnswer.leg(), requireNonNull(invited).calledParty(), calleeAnswer.media(), owner.now()));
        CalleeAnswer told = calleeAnswer;
        for (InCallService service : calls.services()) {
            told = service.answered(this, told);
        }
        calling.connect(told, () -> {
            media().start();
            calls.services().forEach(service -> service.connected(this));
            enterCustody();
        });
    }

    private void establish(Answered answer) {
        CallPolicy policy = calls.policy();
        answered = answer;
        invited = null;
        answer.callee().attach(new LegEvents(Party.CALLEE));
        limit.cancel();
        (media().hasFloorControl() ? policy.maxDuration() : policy.maxDurationWithoutFloorControl())
                .ifPresent(longest -> limit.set(
                        longest.minus(Duration.between(answer.at(), owner.now())),
                        () -> release(ReleaseCause.of(Outcome.ENDED, "the maximum duration was reached")
                                .withReleaseReason("private-call-expiry"))));
        watchForSilence();
    }

    private void enterCustody() {
        if (!released) {
            replica = calls.custody().replicate(attempt.id(), owner, new RecoverableCall(this));
            media().onFloorChanged(replica::changed);
        }
    }

    /** Clears a handset that has vanished even from a call with neither floor control nor a session timer. */
    private void watchForSilence() {
        long since = owner.nanoTime();
        watch.set(calls.policy().probeAfter(), () -> {
            watchForSilence();
            // For the packet counts.
            replica.changed();
            for (Party party : Party.values()) {
                if (!media().hasReceivedSince(party, since)) {
                    leg(party).probe();
                }
            }
        });
    }

    private void change(Party from, SessionModification modification) {
        try {
            if (calls.services().stream().noneMatch(service -> service.handleModification(this, from, modification))) {
                modification.accept(Extras.NONE, () -> {
                    if (media().updateHoldTowardsPartner()) {
                        caller.reinvite(Extras.NONE);
                    }
                });
            }
        } catch (Refusal refusal) {
            modification.reject(refusal.response(agent));
        } catch (BadMessageException fault) {
            modification.reject(fault.toResponse(agent));
        }
    }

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

    /** Another member has the call, or will have. */
    Runnable letGo() {
        CallRecord record =
                record(ReleaseCause.of(Outcome.FAILED, "neither party could be reached while this member was cut off"));
        media().closeAfterMigration();
        close();
        leg(Party.CALLEE).relinquish();
        caller.relinquish();
        calls.remove(this);
        return () -> calls.record(record);
    }

    /** False the second time. */
    private boolean close() {
        if (released) {
            return false;
        }
        released = true;
        limit.cancel();
        watch.cancel();
        replica.ended();
        caller.freeSlot();
        if (answered != null) {
            media().close();
        }
        return true;
    }

    private CallRecord record(ReleaseCause cause) {
        Snapshot last = now();
        return new CallRecord(attempt, last.calledParty(), cause, owner.now(), last.conversation());
    }

    private final class CalleeEvents implements CalleeLeg.Events {

        private final CallerLeg calling;
        private int forwardings;

        CalleeEvents(CallerLeg calling) {
            this.calling = calling;
        }

        @Override
        public void progress(int status) {
            // A callee cannot ring for ever by repeating it.
            if (status == FORWARDED && ++forwardings <= calls.policy().maxForwardings()) {
                ring();
            }
            calling.progress(status);
        }

        @Override
        public void accepted(CalleeAnswer calleeAnswer) {
            atAnswer.stream()
                    .flatMap(verdict -> verdict.apply(now()).stream())
                    .findFirst()
                    .ifPresentOrElse(Call.this::release, () -> connect(calling, calleeAnswer));
            atAnswer.clear();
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
            change(party, modification);
        }

        @Override
        public Replication.Handle replica() {
            return replica;
        }
    }
}
