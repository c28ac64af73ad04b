package org.mcptt.server.call;

import org.mcptt.sip.message.SipResponse;

/**
 * The callee's side of a call until the answer. It owns the media and the callee's call slot.
 *
 * <p>A service may wrap one or more legs in a leg of its own. After the answer, the call continues with the innermost
 * leg, which {@link CalleeAnswer#leg} names.
 */
public interface CalleeLeg {

    /**
     * Receives the progress and the result of the invitation. Only progress may be reported before {@link #invite}
     * returns.
     */
    interface Events extends Leg.Events {

        /** Reports the provisional response to send to the caller. */
        void progress(SipResponse provisional);

        void accepted(CalleeAnswer calleeAnswer);
    }

    void invite(Events events);

    /** Returns the callee who is being invited, or who was invited last. */
    CalledParty calledParty();

    /** Ends the leg, as {@link Leg#release} does. */
    void release(ReleaseCause cause);
}
