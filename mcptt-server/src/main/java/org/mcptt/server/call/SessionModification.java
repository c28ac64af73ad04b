package org.mcptt.server.call;

import java.util.Optional;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.sdp.Sdp;

/** A party's re-INVITE or UPDATE in an established call. It must be either accepted or rejected. */
public interface SessionModification {
    SipRequest request();

    /** Returns the request's SDP offer, as the call's media see it. */
    Optional<Sdp> offer();

    /** Sets the action to run if the party cancels the request. */
    void onWithdrawn(Runnable action);

    /** Sends the 200 and then runs {@code done}. The offer must be within the media agreement, so services use {@link SessionModifier#accept} instead. */
    void accept(Extras extras, Runnable done);

    /** Makes the answer, if the modification is accepted, also accept the offer's implicit floor request. */
    void acceptImplicitRequest();

    /** Sends the failure response. The call continues unchanged. */
    void reject(SipResponse failure);
}
