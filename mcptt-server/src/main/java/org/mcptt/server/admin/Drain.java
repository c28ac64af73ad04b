package org.mcptt.server.admin;

import java.time.Duration;
import org.mcptt.server.call.setup.CallRequest;
import org.mcptt.server.call.setup.CallService;
import org.mcptt.server.cluster.ClusterStatus;
import org.mcptt.server.support.Refusal;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.time.Alarm;
import org.mcptt.sip.time.Scheduler;

/**
 * Drains the server before maintenance or shutdown. It refuses new calls with 503, except emergency calls. After a
 * grace period it ends the calls that have not migrated to another member.
 */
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

    /** Starts a drain that cannot be cancelled, because the server is shutting down. */
    public synchronized void startForShutdown() {
        shuttingDown = true;
        start();
    }

    /** Cancels the drain. Throws an {@link AdminException} (409) if the server is shutting down. */
    public synchronized void stop() {
        if (shuttingDown) {
            throw new AdminException(HttpStatus.CONFLICT, "the server is stopping");
        }
        draining = false;
        clusterStatus.draining(false);
        thread.execute(deadline::cancel);
    }

    /** Throws a 503 {@link Refusal} with Retry-After while the server is draining. */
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
