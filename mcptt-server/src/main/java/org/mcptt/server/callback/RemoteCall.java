package org.mcptt.server.callback;

import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.mcptt.server.message.MessageService;
import org.mcptt.server.message.ServiceMessage;
import org.mcptt.server.refusal.McpttWarning;
import org.mcptt.server.rights.CallRights;
import org.mcptt.server.roles.Step;
import org.mcptt.server.user.Right;
import org.mcptt.server.user.User;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.message.SipResponse;

/** The recipient's client places the call with its own user's rights. */
public final class RemoteCall implements MessageService {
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
                McpttInfo.Element.REMOTE_CALL_OUTCOME);
    }

    @Override
    public CompletableFuture<SipResponse> originating(ServiceMessage request, User sender, Step next) {
        CallRights.require(sender, Right.REQUEST_REMOTE_INIT_PRIVATE_CALL, McpttWarning.NO_REMOTE_CALL);
        return next.relay(request.saying(request.info()
                .with(McpttInfo.Element.CALLED_PARTY_ID, request.target(McpttInfo.Element.CALLED_PARTY_ID))));
    }
}
