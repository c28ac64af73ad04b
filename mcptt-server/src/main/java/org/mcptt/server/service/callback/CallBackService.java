package org.mcptt.server.service.callback;

import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.mcptt.server.call.message.MessageService;
import org.mcptt.server.call.message.ServiceMessage;
import org.mcptt.server.call.setup.CallRights;
import org.mcptt.server.identity.profile.Right;
import org.mcptt.server.identity.profile.User;
import org.mcptt.server.support.McpttWarning;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.message.SipResponse;

/**
 * Authorises and relays the MESSAGE requests that ask for a call-back or cancel one (TS 24.379 11.1.5). The clients
 * keep all state, and the call that follows is an ordinary one.
 */
public final class CallBackService implements MessageService {
    private static final String REQUEST = "private-call-call-back-request";
    private static final String CANCEL = "private-call-call-back-cancel-request";

    @Override
    public Set<String> requestTypes() {
        return Set.of(REQUEST, CANCEL);
    }

    @Override
    public Set<String> responseTypes() {
        return Set.of("private-call-call-back-response", "private-call-call-back-cancel-response");
    }

    @Override
    public List<McpttInfo.Element> elements() {
        return List.of(McpttInfo.Element.URGENCY, McpttInfo.Element.TIME_OF_REQUEST);
    }

    @Override
    public CompletableFuture<SipResponse> originating(ServiceMessage request, User sender, Step next) {
        if (request.type().equals(CANCEL)) {
            CallRights.require(sender, Right.CANCEL_PRIVATE_CALL_CALL_BACK, McpttWarning.NO_CALL_BACK_CANCEL);
        } else {
            CallRights.require(sender, Right.REQUEST_PRIVATE_CALL_CALL_BACK, McpttWarning.NO_CALL_BACK);
        }
        return next.relay(request);
    }
}
