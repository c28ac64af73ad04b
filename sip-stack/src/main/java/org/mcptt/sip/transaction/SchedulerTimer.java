package org.mcptt.sip.transaction;

import gov.nist.javax.sip.SipStackImpl;
import gov.nist.javax.sip.stack.SIPStackTimerTask;
import gov.nist.javax.sip.stack.timers.SipTimer;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import org.mcptt.sip.time.Scheduler;

/** Runs JAIN-SIP's timers on the endpoint's thread and clock, which a test can fake. */
final class SchedulerTimer implements SipTimer {
    private final Scheduler scheduler;

    /** The key is the delay in milliseconds. */
    private final Map<Long, BatchTimer> batches = new HashMap<>();

    SchedulerTimer(Scheduler scheduler) {
        this.scheduler = scheduler;
    }

    /** The only one-shot timers here are J and K, which discard a completed transaction. So they may run slightly late. */
    @Override
    public boolean schedule(SIPStackTimerTask task, long delay) {
        batches.computeIfAbsent(delay, millis -> new BatchTimer(scheduler, Duration.ofMillis(millis)))
                .add(task::runTask);
        return true;
    }

    @Override
    public boolean scheduleWithFixedDelay(SIPStackTimerTask task, long delay, long period) {
        task.setSipTimerTask(scheduler.schedule(Duration.ofMillis(delay), () -> {
            // The next run is scheduled first, so that the task can cancel it.
            scheduleWithFixedDelay(task, period, period);
            task.runTask();
        }));
        return true;
    }

    @Override
    public boolean cancel(SIPStackTimerTask task) {
        if (task.getSipTimerTask() instanceof Scheduler.Timer timer) {
            timer.cancel();
        }
        return true;
    }

    @Override
    public boolean isStarted() {
        return true;
    }

    @Override
    public void start(SipStackImpl stack, Properties properties) {}

    @Override
    public void stop() {}
}
