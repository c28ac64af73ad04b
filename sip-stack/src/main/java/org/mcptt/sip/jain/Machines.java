package org.mcptt.sip.jain;

import org.mcptt.sip.time.Scheduler;

/**
 * Makes transaction state machines (RFC 3261 17) that see no messages, and only tell their owner when to send.
 *
 * @deprecated Use {@link org.mcptt.sip.transaction.SipEndpoint}, which runs real messages through JAIN-SIP.
 */
@Deprecated
@SuppressWarnings("InlineMeSuggester")
public final class Machines {
    /** Takes a machine's outputs. */
    public interface Owner {
        /** Must send the request, or the last response, once more. */
        void transmit();

        /** Must acknowledge the final response of a failed INVITE. */
        default void acknowledge() {}

        /** Is called when timer B, F or H fires. */
        void timedOut();

        /** May be called more than once. */
        void terminated();
    }

    private final Scheduler scheduler;

    public Machines(Scheduler scheduler) {
        this.scheduler = scheduler;
    }

    /** Makes the machine for a received INVITE. */
    public ServerMachine server(boolean reliable, Owner owner) {
        return new ServerMachine(new MachineTimers(scheduler, reliable, owner), owner);
    }

    /** Makes the machine for a request, and has the owner send it for the first time. */
    public ClientMachine client(boolean isInvite, boolean reliable, Owner owner) {
        return new ClientMachine(new MachineTimers(scheduler, reliable, owner), isInvite, owner);
    }
}
