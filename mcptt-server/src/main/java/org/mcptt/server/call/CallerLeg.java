package org.mcptt.server.call;

import java.util.Optional;
import org.mcptt.sip.message.SipResponse;

/** The caller's side of a call. It adds to {@link Leg} the operations that respond to the caller's request. */
public interface CallerLeg extends Leg {
    /**
     * Tells the leg that the caller has passed authorisation, and gives it the caller's call slot. A caller in a
     * partner system has no slot here.
     */
    void admit(Optional<CallSlot> slot);

    /** Passes a provisional response, such as 180, on to the caller. */
    void progress(SipResponse provisional);

    /**
     * Tells the caller that the call is answered, and runs {@code ready} once floor messages and speech may be sent.
     */
    void connect(CalleeAnswer calleeAnswer, Runnable ready);
}
