package org.mcptt.sip.jain;

import java.time.Duration;
import org.mcptt.sip.time.Alarm;
import org.mcptt.sip.time.Scheduler;
import org.mcptt.sip.transaction.SipTimers;

/** The retransmission timer and the end timer that both deprecated machines have. */
@SuppressWarnings("deprecation")
final class MachineTimers {
    static final Duration T4 = Duration.ofSeconds(5);

    private final Alarm retransmission;
    private final Alarm end;
    private final boolean reliable;
    private final Machines.Owner owner;
    boolean terminated;

    MachineTimers(Scheduler scheduler, boolean reliable, Machines.Owner owner) {
        this.retransmission = new Alarm(scheduler);
        this.end = new Alarm(scheduler);
        this.reliable = reliable;
        this.owner = owner;
    }

    /** Timers A, E and G. The interval doubles up to {@code max}. */
    void retransmit(Duration interval, Duration max) {
        if (!reliable) {
            retransmission.set(interval, () -> {
                Duration doubled = interval.multipliedBy(2);
                retransmit(doubled.compareTo(max) < 0 ? doubled : max, max);
                owner.transmit();
            });
        }
    }

    /** Timers B, F and H. */
    void startTimeout() {
        end.set(SipTimers.PATIENCE, () -> {
            terminateAfter(Duration.ZERO);
            owner.timedOut();
        });
    }

    /** Timers D, I and K, which are zero on a reliable transport. */
    void terminateAfter(Duration wait) {
        stop();
        terminated = reliable || wait.isZero();
        end.set(terminated ? Duration.ZERO : wait, () -> {
            terminated = true;
            owner.terminated();
        });
    }

    void stop() {
        retransmission.cancel();
        end.cancel();
    }
}
