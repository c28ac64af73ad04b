package org.mcptt.client.offnetwork.control;

import java.time.Duration;
import org.mcptt.sip.time.Alarm;
import org.mcptt.sip.time.Scheduler;

/** Sends a message until it is answered or its counter is at the limit. */
public final class Retransmitter {
    private final Alarm alarm;

    public Retransmitter(Scheduler scheduler) {
        alarm = new Alarm(scheduler);
    }

    /** {@code unanswered} runs {@code patience} after the last transmission has had its pause. */
    public void start(Runnable send, CallTimers.Retry retry, Duration finalWait, Runnable unanswered) {
        if (retry.limit() > 1) {
            alarm.set(
                    retry.pause(),
                    () -> start(send, new CallTimers.Retry(retry.pause(), retry.limit() - 1), finalWait, unanswered));
        } else {
            alarm.set(retry.pause().plus(finalWait), unanswered);
        }
        send.run();
    }

    public boolean isRunning() {
        return alarm.isSet();
    }

    public void stop() {
        alarm.cancel();
    }
}
