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
import org.mcptt.server.media.CallMedia;
import org.mcptt.server.member.Custody;
import org.mcptt.server.refusal.Refusal;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.time.Alarm;
import org.mcptt.sip.time.Scheduler;

/** Two legs and their timers, on one thread. Every ending goes through {@link #release}. */
public final class Call {

    /** Call Is Being Forwarded: someone else now gets the whole ring time. */
    private static final int FORWARDED = 181;

    /** A call in progress, at one moment. */
    public record Snapshot(Attempt attempt, Invitee invitee, Optional<CallRecord.Conversation> conversation) {}

    /** What there is from the answer on. Whatever was needed to get there has been let go. */
    public record Answered(Leg callee, Invitee invitee, CallMedia media, Instant at) {}

    private final Scheduler owner;
    private final String agent;
    private final Calls calls;
    private final Attempt attempt;
    private final Leg caller;

    /** The ring time-out, and then the maximum duration. */
    private final Alarm limit;

    private final Alarm watch;
    private final List<Function<Snapshot, Optional<Ending>>> atAnswer = new ArrayList<>(0);
    private @Nullable CalleeLeg invited;
    private @Nullable Answered answered;
    private Custody.Hold hold = Custody.Hold.NONE;
    private boolean released;

    Call(Scheduler owner, String agent, Calls calls, Attempt attempt, Leg caller) {
        this.owner = owner;
        this.agent = agent;
        this.calls = calls;
        this.attempt = attempt;
        this.caller = caller;
        this.limit = new Alarm(owner);
        this.watch = new Alarm(owner);
    }

    public Attempt attempt() {
        return attempt;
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
        callee.invite(new Invitation(calling));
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
    public CompletableFuture<Void> end(Ending ending) {
        return CompletableFuture.runAsync(() -> release(ending), owner);
    }

    /** A call that rings is judged again at its answer: only then is it certain who the callee is. */
    void endIf(Function<Snapshot, Optional<Ending>> verdict) {
        owner.execute(() -> {
            verdict.apply(now()).ifPresent(this::release);
            if (answered == null) {
                atAnswer.add(verdict);
            }
        });
    }

    private Snapshot now() {
        return answered == null
                ? new Snapshot(attempt, requireNonNull(invited).invitee(), Optional.empty())
                : new Snapshot(
                        attempt,
                        answered.invitee(),
                        Optional.of(new CallRecord.Conversation(
                                answered.at(), media().hasFloorControl(), media().statistics())));
    }

    private void ring() {
        Duration timeout = calls.policy().ringTimeout();
        limit.set(
                timeout,
                () -> release(Ending.of(Outcome.UNANSWERED, "no answer within " + timeout.toMillis() / 1000.0 + " s")));
    }

    private void connect(CallerLeg calling, Acceptance acceptance) {
        establish(new Answered(acceptance.leg(), requireNonNull(invited).invitee(), acceptance.media(), owner.now()));
        Acceptance told = acceptance;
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
                        () -> release(Ending.of(Outcome.ENDED, "the maximum duration was reached")
                                .withReleaseReason("private-call-expiry"))));
        watchForSilence();
    }

    private void enterCustody() {
        if (!released) {
            hold = calls.custody().hold(attempt.id(), owner, new CallCharge(this, calls));
            media().onFloorChanged(hold::changed);
        }
    }

    /** Clears a handset that has vanished even from a call with neither floor control nor a session timer. */
    private void watchForSilence() {
        long since = owner.nanoTime();
        watch.set(calls.policy().probeAfter(), () -> {
            watchForSilence();
            // For the packet counts.
            hold.changed();
            for (Party party : Party.values()) {
                if (!media().isHeardSince(party, since)) {
                    leg(party).probe();
                }
            }
        });
    }

    private void change(Party from, Change change) {
        try {
            if (calls.services().stream().noneMatch(service -> service.changing(this, from, change))) {
                change.accept(Extras.NONE, () -> {
                    if (media().passHoldOn()) {
                        caller.reinvite(Extras.NONE);
                    }
                });
            }
        } catch (Refusal refusal) {
            change.reject(refusal.response(agent));
        } catch (BadMessageException fault) {
            change.reject(fault.toResponse(agent));
        }
    }

    private void release(Ending ending) {
        hold.whenSure(() -> {
            if (close()) {
                if (invited != null) {
                    invited.release(ending);
                } else {
                    leg(Party.CALLEE).release(ending);
                }
                caller.release(ending);
                calls.record(record(ending));
                calls.remove(this);
            }
        });
    }

    /** Another member has the call, or will have. */
    Runnable letGo() {
        CallRecord record =
                record(Ending.of(Outcome.FAILED, "neither party could be reached while this member was cut off"));
        media().fade();
        close();
        leg(Party.CALLEE).letGo();
        caller.letGo();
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
        hold.ended();
        caller.leave();
        if (answered != null) {
            media().close();
        }
        return true;
    }

    private CallRecord record(Ending ending) {
        Snapshot last = now();
        return new CallRecord(attempt, last.invitee(), ending, owner.now(), last.conversation());
    }

    private final class Invitation implements CalleeLeg.Events {

        private final CallerLeg calling;
        private int forwardings;

        Invitation(CallerLeg calling) {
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
        public void accepted(Acceptance acceptance) {
            atAnswer.stream()
                    .flatMap(verdict -> verdict.apply(now()).stream())
                    .findFirst()
                    .ifPresentOrElse(Call.this::release, () -> connect(calling, acceptance));
            atAnswer.clear();
        }

        @Override
        public void ended(Ending ending) {
            release(ending);
        }
    }

    private final class LegEvents implements Leg.Events {

        private final Party party;

        LegEvents(Party party) {
            this.party = party;
        }

        @Override
        public void ended(Ending ending) {
            release(ending);
        }

        @Override
        public void changing(Change change) {
            change(party, change);
        }

        @Override
        public Custody.Hold hold() {
            return hold;
        }
    }
}
