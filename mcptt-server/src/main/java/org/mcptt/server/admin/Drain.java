package org.mcptt.server.admin;

import java.time.Duration;
import org.mcptt.server.call.setup.CallRequest;
import org.mcptt.server.call.setup.CallService;
import org.mcptt.server.cluster.ClusterStatus;
import org.mcptt.server.support.Refusal;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.time.Alarm;
import org.mcptt.sip.time.Scheduler;

/** Turns new calls away, and after a grace period ends those that no other member has taken. An emergency still passes. */
public final class Drain implements CallService {
    private final Scheduler thread;
    private final Duration grace;
    private final ClusterStatus clusterStatus;
    private final Runnable endAll;
    private final Alarm deadline;
    private volatile boolean draining;
    private boolean shuttingDown;

    public Drain(Scheduler thread, Duration grace, ClusterStatus clusterStatus, Runnable endAll) {
        this.clusterStatus = clusterStatus;
        this.thread = thread;
        this.grace = grace;
        this.endAll = endAll;
        this.deadline = new Alarm(thread);
    }

    public boolean isOn() {
        return draining;
    }

    public Duration grace() {
        return grace;
    }

    public synchronized void start() {
        if (!draining) {
            draining = true;
            clusterStatus.draining(true);
            thread.execute(() -> deadline.set(grace, endAll));
        }
    }

    /** The server is going to stop, and so the drain cannot be. */
    public synchronized void startForShutdown() {
        shuttingDown = true;
        start();
    }

    /** Throws the 409 if it is for good. */
    public synchronized void stop() {
        if (shuttingDown) {
            throw new AdminException(HttpStatus.CONFLICT, "the server is stopping");
        }
        draining = false;
        clusterStatus.draining(false);
        thread.execute(deadline::cancel);
    }

    /** Throws the 503. */
    public void requireOpen() {
        if (draining) {
            throw new Refusal(
                    "the server is draining",
                    agent -> SipResponse.of(503).with("Retry-After", String.valueOf(Math.max(1, grace.toSeconds()))));
        }
    }

    @Override
    public CallRequest recognise(CallRequest request) {
        if (draining && !request.priority().isEmergency()) {
            request.check("the server is not draining", this::requireOpen);
        }
        return request;
    }
}
