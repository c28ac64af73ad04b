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
 * Authorises and relays the MESSAGE that asks another user's client to place a call (TS 24.379 11.1.7). That call is
 * checked against the rights of the recipient, who is its caller.
 */
public final class RemoteCallService implements MessageService {
    @Override
    public Set<String> requestTypes() {
        return Set.of("remotely-initiated-private-call-request");
    }

    @Override
    public Set<String> responseTypes() {
        return Set.of("remotely-initiated-private-call-response");
    }

    @Override
    public List<McpttInfo.Element> elements() {
        return List.of(
                McpttInfo.Element.CALLED_PARTY_ID,
                McpttInfo.Element.NOTIFY_REMOTE_USER,
                McpttInfo.Element.REMOTE_CALL_PRIORITY,
                McpttInfo.Element.REMOTE_CALL_COMMENCEMENT_MODE,
                McpttInfo.Element.REMOTE_CALL_OUTCOME);
    }

    @Override
    public CompletableFuture<SipResponse> originating(ServiceMessage request, User sender, Step next) {
        CallRights.require(sender, Right.REQUEST_REMOTE_INIT_PRIVATE_CALL, McpttWarning.NO_REMOTE_CALL);
        return next.relay(request.withInfo(request.info()
                .with(McpttInfo.Element.CALLED_PARTY_ID, request.target(McpttInfo.Element.CALLED_PARTY_ID))));
    }
}
