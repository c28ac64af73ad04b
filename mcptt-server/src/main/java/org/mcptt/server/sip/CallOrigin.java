package org.mcptt.server.sip;

import java.util.List;
import java.util.Optional;
import org.mcptt.server.call.CallAttempt;
import org.mcptt.server.call.CallerLeg;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.sdp.Sdp;

/**
 * Hides from {@link CallSetup} how a call was requested: by an INVITE, or by a REFER on a pre-established session. Any
 * method may throw a {@link Refusal}.
 */
public interface CallOrigin {
    /** Returns the INVITE or, for a REFER, the equivalent INVITE that it describes. */
    SipRequest invite();

    /**
     * Returns the URIs that the caller wants to call. It is used only for our own clients, not for a partner system.
     */
    List<String> targets(Bodies bodies);

    /**
     * Creates the caller's leg, which sends nothing yet. From here on the request must be answered only through that
     * leg; to refuse the call, release the leg.
     */
    Opened open(CallAttempt attempt, Bodies bodies);

    /** The caller's leg and the caller's SDP offer. */
    record Opened(CallerLeg leg, Optional<Sdp> offer) {}
}
