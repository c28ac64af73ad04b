package org.mcptt.sip.transaction;

import gov.nist.javax.sip.SipStackImpl;
import gov.nist.javax.sip.stack.SIPStackTimerTask;
import gov.nist.javax.sip.stack.timers.SipTimer;
import java.time.Duration;
import java.util.Properties;
import org.mcptt.sip.time.Scheduler;

/** Runs JAIN-SIP's timers on the endpoint's thread and clock, which a test can fake. */
record SchedulerTimer(Scheduler scheduler) implements SipTimer {
    @Override
    public boolean schedule(SIPStackTimerTask task, long delay) {
        task.setSipTimerTask(scheduler.schedule(Duration.ofMillis(delay), task::runTask));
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
