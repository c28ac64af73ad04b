package org.mcptt.server.call;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mcptt.floor.server.Party;
import org.mcptt.server.media.CallMedia;
import org.mcptt.sip.time.Alarm;
import org.mcptt.sip.time.Scheduler;

/** Two legs and their timers, on one thread. Every ending goes through {@link #release}. */
public final class Call {
    private final Scheduler owner;
    private final CallPolicy policy;
    private final Calls calls;
    private final Attempt attempt;
    private final CallerLeg caller;
    private final CalleeLeg callee;

    /** The ring time-out, and then the maximum duration. */
    private final Alarm limit;

    private final Alarm watch;
    private @Nullable CallMedia media;
    private Instant answered = Instant.MIN;
    private boolean released;

    public Call(Scheduler owner, CallPolicy policy, Calls calls, Attempt attempt, CallerLeg caller, CalleeLeg callee) {
        this.owner = owner;
        this.policy = policy;
        this.calls = calls;
        this.attempt = attempt;
        this.caller = caller;
        this.callee = callee;
        this.limit = new Alarm(owner);
        this.watch = new Alarm(owner);
    }

    public void start() {
        calls.add(this);
        caller.onEnded(this::release);
        limit.set(
                policy.ringTimeout(),
                () -> release(Ending.of(
                        Outcome.UNANSWERED,
                        "no answer within " + policy.ringTimeout().toMillis() / 1000.0 + " s")));
        callee.invite(new CalleeLeg.Events() {
            @Override
            public void progress(int status) {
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
        });
    }

    /** From any thread. */
    void end(Ending ending) {
        owner.execute(() -> release(ending));
    }

    private void connect(Acceptance acceptance) {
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
        caller.connect(acceptance);
        connected.start();
    }

    /** Clears a handset that has vanished even from a call with neither floor control nor a session timer. */
    private void watchForSilence(CallMedia connected) {
        long since = owner.nanoTime();
        watch.set(policy.probeAfter(), () -> {
            watchForSilence(connected);
            if (!connected.isHeardSince(Party.CALLER, since)) {
                caller.probe();
            }
            if (!connected.isHeardSince(Party.CALLEE, since)) {
                callee.probe();
            }
        });
    }

    private void release(Ending ending) {
        if (released) {
            return;
        }
        released = true;
        limit.cancel();
        watch.cancel();
        callee.release(ending);
        caller.release(ending);
        calls.record(new CallRecord(
                attempt,
                callee.invitee(),
                ending,
                Optional.ofNullable(media)
                        .map(used -> new CallRecord.Conversation(
                                answered,
                                Duration.between(answered, owner.now()),
                                used.hasFloorControl(),
                                used.statistics()))));
        calls.remove(this);
    }
}
