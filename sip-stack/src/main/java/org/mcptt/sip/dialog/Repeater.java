package org.mcptt.sip.dialog;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import org.mcptt.sip.time.Alarm;
import org.mcptt.sip.time.Scheduler;
import org.mcptt.sip.transaction.ServerTransaction;
import org.mcptt.sip.transaction.SipTimers;

/** Repeats a response until it is acknowledged (RFC 3261 13.3.1.4, RFC 3262 3). */
final class Repeater {
    private final Alarm alarm;
    private Duration longest = SipTimers.T2;

    Repeater(Scheduler scheduler) {
        alarm = new Alarm(scheduler);
    }

    /** The pauses double, up to {@code longestPause}. */
    void start(ServerTransaction transaction, Duration longestPause, Runnable giveUp) {
        longest = longestPause;
        repeatAfter(SipTimers.T1, SipTimers.PATIENCE, transaction, giveUp);
    }

    private void repeatAfter(Duration wait, Duration left, ServerTransaction transaction, Runnable giveUp) {
        if (wait.compareTo(left) >= 0) {
            alarm.set(left, giveUp);
            return;
        }
        alarm.set(wait, () -> {
            transaction.repeat();
            repeatAfter(Collections.min(List.of(wait.multipliedBy(2), longest)), left.minus(wait), transaction, giveUp);
        });
    }

    boolean isRunning() {
        return alarm.isSet();
    }

    void stop() {
        alarm.cancel();
    }
}
