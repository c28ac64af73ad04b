package org.mcptt.server.call.message;

import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.mcptt.server.identity.profile.User;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.message.SipResponse;

/**
 * The hooks by which a service takes part in the {@link MessageRelay}. Each hook returns the SIP response for the
 * sender, or fails with a {@link Refusal}.
 */
public interface MessageService {
    /** The remaining steps of the relay, which a hook calls to pass the message on. */
    interface Step {
        CompletableFuture<SipResponse> relay(ServiceMessage message);
    }

    /** Returns the values of {@code request-type} that this service handles. */
    Set<String> requestTypes();

    /** Returns the values of {@code response-type} that this service handles. */
    Set<String> responseTypes();

    /** Returns the mcptt-info elements that are copied to the recipient, besides the type and the two users' IDs. */
    List<McpttInfo.Element> elements();

    /** Handles a request from one of our users. */
    CompletableFuture<SipResponse> originating(ServiceMessage request, User sender, Step next);

    /** Handles a request to one of our users. */
    default CompletableFuture<SipResponse> terminating(ServiceMessage request, Step next) {
        return next.relay(request);
    }
}
