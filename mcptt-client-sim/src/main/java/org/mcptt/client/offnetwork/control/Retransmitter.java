package org.mcptt.client.offnetwork.control;

import java.time.Duration;
import org.mcptt.sip.time.Alarm;
import org.mcptt.sip.time.Scheduler;

/**
 * Retransmits a message until it is stopped or its counter reaches the limit.
 *
 * <p>Internal: this type is not part of the client's API.
 */
public final class Retransmitter {
    private final Alarm alarm;

    public Retransmitter(Scheduler scheduler) {
        alarm = new Alarm(scheduler);
    }

    /**
     * Starts sending. If it is not stopped, {@code unanswered} runs one interval plus {@code finalWait} after the last
     * transmission.
     */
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
