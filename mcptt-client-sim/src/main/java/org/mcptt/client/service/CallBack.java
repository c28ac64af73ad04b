package org.mcptt.client.service;

import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.mcptt.client.call.Call;
import org.mcptt.client.call.CallOption;
import org.mcptt.client.call.CallRequest;
import org.mcptt.client.call.Handset;
import org.mcptt.client.call.Message;
import org.mcptt.client.call.Service;
import org.mcptt.client.call.Target;
import org.mcptt.client.event.ClientException;
import org.mcptt.client.event.Event;
import org.mcptt.client.event.EventType;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.body.McpttInfo.Element;

/**
 * Sends call-back requests, and stores received ones until they are returned or cancelled (TS 24.379 11.1.5).
 *
 * <p>Internal: this type is not part of the client's API.
 */
public final class CallBack implements Service {
    private static final String REQUEST_PREFIX = "private-call-call-back-";
    private static final String CANCEL_PREFIX = "private-call-call-back-cancel-";

    /**
     * Lists the urgencies of a call-back request, in ascending order. This enum is part of the client's API, although
     * its enclosing class is not.
     */
    public enum Urgency {
        LOW,
        NORMAL,
        HIGH;

        String word() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    private final Handset handset;
    /** Holds the received requests by requester, oldest first. */
    private final Map<String, Urgency> pendingRequests = new LinkedHashMap<>();

    public CallBack(Handset handset) {
        this.handset = handset;
    }

    public void request(String user, Urgency urgency) {
        McpttInfo request = McpttInfo.EMPTY
                .with(Element.REQUEST_TYPE, REQUEST_PREFIX + "request")
                .with(Element.URGENCY, urgency.word())
                .with(
                        Element.TIME_OF_REQUEST,
                        handset.scheduler()
                                .now()
                                .truncatedTo(ChronoUnit.SECONDS)
                                .toString());
        handset.messenger().request("call-back", user, request, delivered -> {});
    }

    public void cancel(String user) {
        handset.messenger()
                .request(
                        "call-back-cancel",
                        user,
                        McpttInfo.EMPTY.with(Element.REQUEST_TYPE, CANCEL_PREFIX + "request"),
                        delivered -> {});
    }

    /** Calls the most urgent requester, and among equals the one who has waited longest. */
    public void returnCall() {
        String user = pendingRequests.entrySet().stream()
                .reduce((older, newer) -> newer.getValue().compareTo(older.getValue()) > 0 ? newer : older)
                .orElseThrow(() -> new ClientException("nobody has asked you to call back"))
                .getKey();
        handset.call(CallRequest.to(Target.user(user), CallOption.MANUAL));
    }

    @Override
    public Map<String, Consumer<Message>> messages() {
        return Map.of(
                REQUEST_PREFIX + "request",
                this::onRequest,
                CANCEL_PREFIX + "request",
                this::onCancel,
                REQUEST_PREFIX + "response",
                response -> confirmed(response, "request"),
                CANCEL_PREFIX + "response",
                response -> confirmed(response, "cancel"));
    }

    private void onRequest(Message request) {
        String word = request.info().get(Element.URGENCY).orElse("");
        Urgency urgency = Stream.of(Urgency.values())
                .filter(known -> known.word().equals(word))
                .findFirst()
                .orElse(Urgency.NORMAL);
        pendingRequests.put(request.sender(), urgency);
        confirm(request, REQUEST_PREFIX);
        handset.tell(Event.of(EventType.CALL_BACK_REQUESTED)
                .with("peer", request.sender())
                .with("urgency", urgency.word())
                .with("asked-at", request.info().get(Element.TIME_OF_REQUEST).orElse(null)));
    }

    private void onCancel(Message request) {
        boolean known = pendingRequests.remove(request.sender()) != null;
        confirm(request, CANCEL_PREFIX);
        if (known) {
            handset.tell(Event.of(EventType.CALL_BACK_CANCELLED).with("peer", request.sender()));
        }
    }

    private void confirm(Message request, String kind) {
        request.acknowledge();
        handset.messenger().respond(request.sender(), kind + "response", McpttInfo.EMPTY);
    }

    private void confirmed(Message response, String request) {
        handset.tell(Event.of(EventType.CALL_BACK_CONFIRMED)
                .with("peer", response.sender())
                .with("request", request));
    }

    @Override
    public void connected(Call call, McpttInfo answer) {
        if (call.request().isPresent()) {
            pendingRequests.keySet().removeIf(call::isWith);
        }
    }

    @Override
    public Event describe(Event status) {
        return status.with("call-backs", pendingRequests.isEmpty() ? null : String.join(",", pendingRequests.keySet()));
    }
}
