package org.mcptt.sip.jain;

import java.time.Duration;
import org.mcptt.sip.transaction.SipTimers;

/**
 * The states of an INVITE server transaction (RFC 3261 17.2.1).
 *
 * @deprecated Use {@link org.mcptt.sip.transaction.ServerTransaction}.
 */
@Deprecated
public final class ServerMachine {
    private final MachineTimers timers;
    private final Machines.Owner owner;
    private int lastStatus;
    private boolean confirmed;

    ServerMachine(MachineTimers timers, Machines.Owner owner) {
        this.timers = timers;
        this.owner = owner;
    }

    public void requestRepeated() {
        if (lastStatus > 0 && !confirmed && !timers.terminated) {
            owner.transmit();
        }
    }

    public void acknowledged() {
        if (lastStatus >= 300 && !confirmed && !timers.terminated) {
            confirmed = true;
            timers.terminateAfter(MachineTimers.T4);
        }
    }

    public void respond(int status) {
        if (lastStatus >= 300) {
            return;
        }
        if (lastStatus < 200) {
            lastStatus = status;
            if (status >= 300) {
                timers.startTimeout();
                timers.retransmit(SipTimers.T1, SipTimers.T2);
            } else if (status >= 200) {
                timers.terminateAfter(Duration.ZERO);
            }
        }
        owner.transmit();
    }
}
