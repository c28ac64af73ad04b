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

/** The three roles for a MESSAGE (TS 24.379 11.1.5 to 11.1.9). Only requests need a right. */
public final class MessageRelay {
    private final List<MessageService> services;
    private final Router router;
    private final ActiveCallIndex activeCalls;

    public MessageRelay(List<MessageService> services, Router router, ActiveCallIndex activeCalls) {
        this.services = services;
        this.router = router;
        this.activeCalls = activeCalls;
    }

    /** From one of our users. */
    public CompletableFuture<SipResponse> originate(ServiceMessage message, User sender) {
        return isRequest(message) ? serviceOf(message).originating(message, sender, this::control) : control(message);
    }

    /** For one of our users. */
    public CompletableFuture<SipResponse> terminate(ServiceMessage message) {
        return isRequest(message) ? serviceOf(message).terminating(message, this::deliver) : deliver(message);
    }

    private CompletableFuture<SipResponse> control(ServiceMessage message) {
        McpttInfo info = onward(message);
        return router.partnerOf(message.recipientId())
                .map(partner -> message.outOfDialog().send(new Destination.Remote(partner), info))
                .orElseGet(() -> terminate(message));
    }

    /** To the device that is in a call with the sender, if one is. */
    private CompletableFuture<SipResponse> deliver(ServiceMessage message) {
        McpttInfo info = onward(message);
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

    private McpttInfo onward(ServiceMessage message) {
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
