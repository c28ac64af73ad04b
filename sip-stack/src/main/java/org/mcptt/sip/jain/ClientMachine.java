package org.mcptt.sip.jain;

import java.time.Duration;
import org.mcptt.sip.transaction.SipTimers;

/**
 * The states of a client transaction (RFC 3261 17.1).
 *
 * @deprecated Use {@link org.mcptt.sip.transaction.ClientTransaction}.
 */
@Deprecated
public final class ClientMachine {
    private final MachineTimers timers;
    private final boolean isInvite;
    private final Machines.Owner owner;
    private int lastStatus;

    ClientMachine(MachineTimers timers, boolean isInvite, Machines.Owner owner) {
        this.timers = timers;
        this.isInvite = isInvite;
        this.owner = owner;
        timers.startTimeout();
        timers.retransmit(SipTimers.T1, isInvite ? SipTimers.PATIENCE : SipTimers.T2);
        owner.transmit();
    }

    public void responded(int status) {
        if (timers.terminated) {
            return;
        }
        if (lastStatus < 200) {
            if (status >= 200) {
                timers.terminateAfter(!isInvite ? MachineTimers.T4 : status < 300 ? Duration.ZERO : SipTimers.PATIENCE);
            } else if (isInvite) {
                timers.stop();
            } else if (lastStatus == 0) {
                timers.retransmit(SipTimers.T2, SipTimers.T2);
            }
            lastStatus = status;
        }
        if (isInvite && status >= 300) {
            owner.acknowledge();
        }
    }

    /** Ends an INVITE that would otherwise wait for its final response for ever. */
    public void abandon() {
        timers.terminateAfter(Duration.ZERO);
    }
}
