package org.mcptt.server.call;

import org.mcptt.sip.body.Extras;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;

/** A party's re-INVITE or UPDATE in an established call. It must be either accepted or rejected. */
public interface SessionModification {
    SipRequest request();

    /** Sends the 200 and then runs {@code done}. If the SDP offer is unacceptable, it does neither. */
    void accept(Extras extras, Runnable done);

    /** Sends the failure response. The call continues unchanged. */
    void reject(SipResponse failure);
}
