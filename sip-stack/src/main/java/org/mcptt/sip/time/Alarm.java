package org.mcptt.sip.time;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** A restartable one-shot timer. Setting it again replaces the pending task. */
public final class Alarm {
    private final Scheduler scheduler;
    private Scheduler.@Nullable Timer timer;

    public Alarm(Scheduler scheduler) {
        this.scheduler = scheduler;
    }

    public void set(Duration delay, Runnable task) {
        cancel();
        timer = scheduler.schedule(delay, () -> {
            timer = null;
            task.run();
        });
    }

    public boolean isSet() {
        return timer != null;
    }

    public void cancel() {
        if (timer != null) {
            timer.cancel();
            timer = null;
        }
    }
}
