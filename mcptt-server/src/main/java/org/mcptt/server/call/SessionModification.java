package org.mcptt.server.call;

import org.mcptt.sip.body.Extras;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;

/** A party's re-INVITE or UPDATE, which is to be accepted or rejected. */
public interface SessionModification {
    SipRequest request();

    /** Sends the 200 and then runs {@code done}, unless the offer is of no use. */
    void accept(Extras extras, Runnable done);

    /** The call goes on as it was. */
    void reject(SipResponse failure);
}
