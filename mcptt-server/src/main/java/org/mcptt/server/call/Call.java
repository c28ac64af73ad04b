package org.mcptt.server.call;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.mcptt.floor.server.Party;
import org.mcptt.server.media.CallMedia;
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

    private final Scheduler owner;
    private final String agent;
    private final Calls calls;
    private final Attempt attempt;
    private final CallerLeg caller;
    private final CalleeLeg callee;

    /** The ring time-out, and then the maximum duration. */
    private final Alarm limit;

    private final Alarm watch;
    private @Nullable CallMedia media;
    private Instant answered = Instant.MIN;
    private int forwardings;
    private boolean released;

    Call(Scheduler owner, String agent, Calls calls, Attempt attempt, CallerLeg caller, CalleeLeg callee) {
        this.owner = owner;
        this.agent = agent;
        this.calls = calls;
        this.attempt = attempt;
        this.caller = caller;
        this.callee = callee;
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

    public Leg leg(Party party) {
        return party == Party.CALLER ? caller : callee;
    }

    /** Only once the callee has answered. */
    public CallMedia media() {
        return requireNonNull(media);
    }

    void start() {
        caller.attach(new LegEvents(Party.CALLER));
        ring();
        callee.invite(new LegEvents(Party.CALLEE));
    }

    /** From any thread. */
    public CompletableFuture<Snapshot> snapshot() {
        return CompletableFuture.supplyAsync(this::now, owner);
    }

    /** From any thread. */
    public CompletableFuture<Void> end(Ending ending) {
        return CompletableFuture.runAsync(() -> release(ending), owner);
    }

    void endIf(Function<Snapshot, Optional<Ending>> verdict) {
        owner.execute(() -> verdict.apply(now()).ifPresent(this::release));
    }

    private Snapshot now() {
        return new Snapshot(
                attempt,
                callee.invitee(),
                Optional.ofNullable(media)
                        .map(used -> new CallRecord.Conversation(answered, used.hasFloorControl(), used.statistics())));
    }

    private void ring() {
        Duration timeout = calls.policy().ringTimeout();
        limit.set(
                timeout,
                () -> release(Ending.of(Outcome.UNANSWERED, "no answer within " + timeout.toMillis() / 1000.0 + " s")));
    }

    private void connect(Acceptance acceptance) {
        CallPolicy policy = calls.policy();
        CallMedia connected = acceptance.media();
        media = connected;
        answered = owner.now();
        limit.cancel();
        (connected.hasFloorControl() ? policy.maxDuration() : policy.maxDurationWithoutFloorControl())
                .ifPresent(longest -> limit.set(
                        longest,
                        () -> release(Ending.of(Outcome.ENDED, "the maximum duration was reached")
                                .withReleaseReason("private-call-expiry"))));
        watchForSilence(connected);
        Acceptance told = acceptance;
        for (InCallService service : calls.services()) {
            told = service.answered(this, told);
        }
        caller.connect(told, () -> {
            connected.start();
            calls.services().forEach(service -> service.connected(this));
        });
    }

    /** Clears a handset that has vanished even from a call with neither floor control nor a session timer. */
    private void watchForSilence(CallMedia connected) {
        long since = owner.nanoTime();
        watch.set(calls.policy().probeAfter(), () -> {
            watchForSilence(connected);
            for (Party party : Party.values()) {
                if (!connected.isHeardSince(party, since)) {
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
        if (released) {
            return;
        }
        released = true;
        limit.cancel();
        watch.cancel();
        caller.leave();
        callee.release(ending);
        caller.release(ending);
        calls.record(new CallRecord(attempt, callee.invitee(), ending, owner.now(), now().conversation()));
        calls.remove(this);
    }

    private final class LegEvents implements CalleeLeg.Events {
        private final Party party;

        LegEvents(Party party) {
            this.party = party;
        }

        @Override
        public void progress(int status) {
            // A callee cannot ring for ever by repeating it.
            if (status == FORWARDED && ++forwardings <= calls.policy().maxForwardings()) {
                ring();
            }
            caller.progress(status);
        }

        @Override
        public void accepted(Acceptance acceptance) {
            connect(acceptance);
        }

        @Override
        public void ended(Ending ending) {
            release(ending);
        }

        @Override
        public void changing(Change change) {
            change(party, change);
        }
    }
}
