package org.mcptt.server.call.message;

import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.mcptt.server.identity.profile.User;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.message.SipResponse;

/** A service's part in the relay. Each step gives the sender's response, or fails with a {@link Refusal}. */
public interface MessageService {
    /** The rest of the way. */
    interface Step {
        CompletableFuture<SipResponse> relay(ServiceMessage message);
    }

    /** The request types that it serves. */
    Set<String> requestTypes();

    Set<String> responseTypes();

    /** What the recipient gets to see, besides the type and the two users. */
    List<McpttInfo.Element> elements();

    /** For a request from one of our users. */
    CompletableFuture<SipResponse> originating(ServiceMessage request, User sender, Step next);

    /** For a request to one of our users. */
    default CompletableFuture<SipResponse> terminating(ServiceMessage request, Step next) {
        return next.relay(request);
    }
}
