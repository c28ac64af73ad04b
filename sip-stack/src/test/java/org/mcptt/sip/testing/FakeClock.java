package org.mcptt.sip.testing;

import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.Queue;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.mcptt.sip.time.Scheduler;

/**
 * A scheduler whose time advances only when the test says so. Tasks run on the test's thread, so an exception in a task
 * fails the test.
 */
public final class FakeClock implements Scheduler {
    private static final Instant START = Instant.parse("2030-01-01T00:00:00Z");

    private record Task(long due, long order, Runnable action) {}

    private final TreeSet<Task> tasks =
            new TreeSet<>(Comparator.comparingLong(Task::due).thenComparingLong(Task::order));
    private long nanos;
    private final Queue<Runnable> handedOver = new ConcurrentLinkedQueue<>();
    private final Thread owner = Thread.currentThread();
    private long count;

    @Override
    public Instant now() {
        return START.plusNanos(nanos);
    }

    @Override
    public long nanoTime() {
        return nanos;
    }

    @Override
    public Timer schedule(Duration delay, Runnable action) {
        Task task = new Task(nanos + delay.toNanos(), count++, action);
        tasks.add(task);
        return () -> tasks.remove(task);
    }

    @Override
    public void execute(Runnable action) {
        if (Thread.currentThread().equals(owner)) {
            schedule(Duration.ZERO, action);
        } else {
            handedOver.add(action);
        }
    }

    @Override
    public void dispatch(Runnable action) {
        if (Thread.currentThread().equals(owner)) {
            action.run();
        } else {
            handedOver.add(action);
        }
    }

    public void elapse(Duration time) {
        while (!handedOver.isEmpty()) {
            execute(handedOver.remove());
        }
        long end = nanos + time.toNanos();
        while (!tasks.isEmpty() && tasks.first().due() <= end) {
            Task task = tasks.pollFirst();
            nanos = Math.max(nanos, task.due());
            task.action().run();
        }
        nanos = end;
    }

    public void elapseSeconds(double seconds) {
        elapse(Duration.ofMillis(Math.round(seconds * 1000)));
    }

    /** Runs the tasks that are due, without advancing the time. */
    public void settle() {
        elapse(Duration.ZERO);
    }

    public int timers() {
        return tasks.size();
    }
}
