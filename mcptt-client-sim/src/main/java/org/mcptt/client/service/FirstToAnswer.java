package org.mcptt.client.service;

import java.util.Optional;
import org.mcptt.client.call.Call;
import org.mcptt.client.call.CallRequest;
import org.mcptt.client.call.Invitation;
import org.mcptt.client.call.Service;
import org.mcptt.sip.body.AnswerMode;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.body.McpttInfo.Element;
import org.mcptt.sip.message.SipResponse;

/**
 * Handles first-to-answer calls (TS 24.379 11.1.1). The user who answers first becomes the call's peer.
 *
 * <p>Internal: this type is not part of the client's API.
 */
public final class FirstToAnswer implements Service {
    static final String SESSION_TYPE = "first-to-answer";

    @Override
    public Extras dialling(CallRequest request, Extras extras) {
        return request.isFirstToAnswer() ? extras.with(Element.SESSION_TYPE, SESSION_TYPE) : extras;
    }

    @Override
    public void invited(Invitation invitation) {
        if (isFirstToAnswerCall(invitation)) {
            invitation.show("first-to-answer", true);
            invitation.commence(AnswerMode.MANUAL);
        }
    }

    static boolean isFirstToAnswerCall(Invitation invitation) {
        return invitation.info().get(Element.SESSION_TYPE).equals(Optional.of(SESSION_TYPE));
    }

    /** Reports ringing on a 183, which is how the first callee's 180 reaches the caller. */
    @Override
    public void progress(Call call, SipResponse response) {
        if (response.status() == 183
                && call.request().filter(CallRequest::isFirstToAnswer).isPresent()) {
            call.ringsThere();
        }
    }
}
