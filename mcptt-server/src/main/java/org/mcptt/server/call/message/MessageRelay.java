package org.mcptt.server.call.message;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.mcptt.server.call.ActiveCallIndex;
import org.mcptt.server.call.setup.Destination;
import org.mcptt.server.call.setup.Router;
import org.mcptt.server.identity.profile.User;
import org.mcptt.server.support.McpttWarning;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.message.SipResponse;

/**
 * Relays a service's MESSAGE from one user to another, as the originating participating, controlling and terminating
 * participating functions (TS 24.379 11.1.5 to 11.1.9). A service request is authorised by its {@link MessageService};
 * a service response needs no right.
 */
public final class MessageRelay {
    private final List<MessageService> services;
    private final Router router;
    private final ActiveCallIndex activeCalls;

    public MessageRelay(List<MessageService> services, Router router, ActiveCallIndex activeCalls) {
        this.services = services;
        this.router = router;
        this.activeCalls = activeCalls;
    }

    /** Relays a MESSAGE from one of our users, and returns the SIP response for the sender. */
    public CompletableFuture<SipResponse> originate(ServiceMessage message, User sender) {
        return isRequest(message) ? serviceOf(message).originating(message, sender, this::control) : control(message);
    }

    /** Relays a MESSAGE to one of our users, and returns the SIP response for the sender. */
    public CompletableFuture<SipResponse> terminate(ServiceMessage message) {
        return isRequest(message) ? serviceOf(message).terminating(message, this::deliver) : deliver(message);
    }

    private CompletableFuture<SipResponse> control(ServiceMessage message) {
        McpttInfo info = onwardInfo(message);
        return router.partnerOf(message.recipientId())
                .map(partner -> message.outOfDialog().send(new Destination.Remote(partner), info))
                .orElseGet(() -> terminate(message));
    }

    /**
     * Sends the MESSAGE to the recipient. If one of the recipient's devices is in a call with the sender, that device
     * gets it.
     */
    private CompletableFuture<SipResponse> deliver(ServiceMessage message) {
        McpttInfo info = onwardInfo(message);
        User recipient = router.user(message.recipientId());
        return activeCalls
                .establishedCall(
                        recipient.id(),
                        message.senderId(),
                        message.outOfDialog().owner())
                .thenApply(slot -> slot.flatMap(inCall -> router.deviceOf(inCall.binding(), message.now()))
                        .or(() -> router.deviceOf(recipient, message.now()))
                        .orElseThrow(() -> Router.unreachable(recipient)))
                .thenCompose(device -> message.outOfDialog().send(new Destination.Local(recipient, device), info));
    }

    /**
     * Builds the mcptt-info for the recipient. Of the sender's elements, only those that the service lists are copied.
     */
    private McpttInfo onwardInfo(ServiceMessage message) {
        return message.info()
                .only(serviceOf(message).elements().toArray(McpttInfo.Element[]::new))
                .with(
                        isRequest(message) ? McpttInfo.Element.REQUEST_TYPE : McpttInfo.Element.RESPONSE_TYPE,
                        message.type())
                .with(McpttInfo.Element.REQUEST_URI, message.recipientId())
                .with(McpttInfo.Element.CALLING_USER_ID, message.senderId());
    }

    private MessageService serviceOf(ServiceMessage message) {
        return services.stream()
                .filter(service -> (isRequest(message) ? service.requestTypes() : service.responseTypes())
                        .contains(message.type()))
                .findFirst()
                .orElseThrow(() -> McpttWarning.FUNCTION_NOT_ALLOWED.because(
                        "the MESSAGE is of no private-call service: its type is '" + message.type() + "'"));
    }

    private static boolean isRequest(ServiceMessage message) {
        return message.info().get(McpttInfo.Element.REQUEST_TYPE).isPresent();
    }
}
