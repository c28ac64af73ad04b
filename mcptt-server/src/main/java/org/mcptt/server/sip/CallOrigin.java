package org.mcptt.server.sip;

import java.util.List;
import java.util.Optional;
import org.mcptt.server.call.CallAttempt;
import org.mcptt.server.call.CallerLeg;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.sdp.Sdp;

/** How a caller asks for a call: by INVITE, or by REFER on a pre-established session. Any method may throw a refusal. */
public interface CallOrigin {
    /** The INVITE, or what stands for it. */
    SipRequest invite();

    /** Whom one of our own clients calls. */
    List<String> targets(Bodies bodies);

    /** Sends nothing yet. Until the leg's release, nothing else may answer the request. */
    Opened open(CallAttempt attempt, Bodies bodies);

    /** The caller's leg and the media that it offers. */
    record Opened(CallerLeg leg, Optional<Sdp> offer) {}
}
