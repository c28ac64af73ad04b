package org.mcptt.client.access;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.time.Alarm;
import org.mcptt.sip.time.Scheduler;

/** Times the next attempt to register or publish after a failure: by the server's Retry-After, or else exponentially. */
final class Backoff {
    static final Duration MIN_DELAY = Duration.ofSeconds(1);

    private static final Duration MAX_DELAY = Duration.ofSeconds(16);

    /** A command waits this long in all for a server that asks for patience, before it fails. */
    private static final Duration MAX_COMMAND_WAIT = Duration.ofSeconds(30);

    private final Alarm timer;
    private Duration delay = MIN_DELAY;
    private Duration waited = Duration.ZERO;
    private boolean requested;
    private boolean brief;

    Backoff(Scheduler scheduler) {
        this.timer = new Alarm(scheduler);
    }

    void schedule(SipResponse failure, Runnable attempt) {
        Optional<Duration> retryAfter = Refusal.retryAfter(failure);
        Duration wait = Collections.max(List.of(retryAfter.orElse(delay), MIN_DELAY));
        delay = Collections.min(List.of(delay.multipliedBy(2), MAX_DELAY));
        waited = waited.plus(wait);
        requested = retryAfter.isPresent();
        brief = requested && failure.status() >= 500 && waited.compareTo(MAX_COMMAND_WAIT) <= 0;
        timer.set(wait, attempt);
    }

    /** Returns whether a Retry-After is running, during which nothing is to be sent. */
    boolean forbidsSending() {
        return requested && timer.isSet();
    }

    /** Returns whether the server is only briefly unavailable, so that a command should wait for the next attempt. */
    boolean isBrief() {
        return brief;
    }

    void cancel() {
        timer.cancel();
    }

    /** Starts again from the shortest delay, after a success. */
    void reset() {
        delay = MIN_DELAY;
        waited = Duration.ZERO;
    }
}
