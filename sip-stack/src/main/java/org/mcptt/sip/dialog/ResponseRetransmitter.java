package org.mcptt.sip.dialog;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import org.mcptt.sip.time.Alarm;
import org.mcptt.sip.time.Scheduler;
import org.mcptt.sip.transaction.ServerTransaction;
import org.mcptt.sip.transaction.SipTimers;

/** Retransmits a 2xx or a reliable provisional response until it is acknowledged (RFC 3261 13.3.1.4, RFC 3262 3). */
final class ResponseRetransmitter {
    private final Alarm alarm;
    private Duration intervalCap = SipTimers.T2;

    ResponseRetransmitter(Scheduler scheduler) {
        alarm = new Alarm(scheduler);
    }

    /** The interval starts at T1 and doubles up to {@code maxInterval}. {@code giveUp} runs after 64*T1. */
    void start(ServerTransaction transaction, Duration maxInterval, Runnable giveUp) {
        intervalCap = maxInterval;
        repeatAfter(SipTimers.T1, SipTimers.PATIENCE, transaction, giveUp);
    }

    private void repeatAfter(Duration wait, Duration left, ServerTransaction transaction, Runnable giveUp) {
        if (wait.compareTo(left) >= 0) {
            alarm.set(left, giveUp);
            return;
        }
        alarm.set(wait, () -> {
            transaction.repeat();
            repeatAfter(
                    Collections.min(List.of(wait.multipliedBy(2), intervalCap)), left.minus(wait), transaction, giveUp);
        });
    }

    boolean isRunning() {
        return alarm.isSet();
    }

    void stop() {
        alarm.cancel();
    }
}
