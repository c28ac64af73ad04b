package org.mcptt.client.service;

import java.util.Map;
import java.util.function.Consumer;
import org.mcptt.client.call.CallRequest;
import org.mcptt.client.call.Handset;
import org.mcptt.client.call.Message;
import org.mcptt.client.call.Messenger;
import org.mcptt.client.call.Service;
import org.mcptt.client.call.Target;
import org.mcptt.client.event.Event;
import org.mcptt.client.event.EventType;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.body.McpttInfo.Element;

/**
 * Handles remotely initiated private calls: it requests them, and places one when it receives a request (TS 24.379
 * 11.1.7).
 *
 * <p>Internal: this type is not part of the client's API.
 */
public final class RemoteCall implements Service {
    private static final String REQUEST = "remotely-initiated-private-call-request";
    private static final String RESPONSE = "remotely-initiated-private-call-response";

    private final Handset handset;

    public RemoteCall(Handset handset) {
        this.handset = handset;
    }

    /**
     * Asks {@code user}'s client to call {@code callee}. {@code notify} says whether that user is notified of the
     * request.
     */
    public void request(String user, String callee, boolean notify) {
        McpttInfo request = McpttInfo.EMPTY
                .with(Element.REQUEST_TYPE, REQUEST)
                .with(Element.CALLED_PARTY_ID, callee)
                .with(Element.NOTIFY_REMOTE_USER, notify);
        handset.messenger().request("remote-call", user, request, delivered -> {});
    }

    @Override
    public Map<String, Consumer<Message>> messages() {
        return Map.of(
                REQUEST,
                this::onRequest,
                RESPONSE,
                response -> handset.tell(
                        Messenger.reported(response, EventType.REMOTE_CALL_OUTCOME, Element.REMOTE_CALL_OUTCOME)));
    }

    private void onRequest(Message request) {
        String requester = request.sender();
        String callee = request.identity(Element.CALLED_PARTY_ID);
        request.acknowledge();
        Consumer<Boolean> report = success -> {
            // No report is needed if the call went to the requester and succeeded.
            if (!success || !callee.equals(requester)) {
                handset.messenger().report(requester, RESPONSE, callee, Element.REMOTE_CALL_OUTCOME, success);
            }
        };
        if (request.info().isSet(Element.NOTIFY_REMOTE_USER)) {
            handset.tell(Event.of(EventType.REMOTE_CALL).with("peer", requester).with("target", callee));
        }
        if (handset.activeCalls().isEmpty()) {
            handset.callBeside(CallRequest.to(Target.user(callee)), call -> call.onOutcome(report));
        } else {
            report.accept(false);
        }
    }
}
