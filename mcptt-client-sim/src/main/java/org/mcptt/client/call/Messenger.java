package org.mcptt.client.call;

import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.client.access.Refusal;
import org.mcptt.client.access.ServiceAccess;
import org.mcptt.client.event.Event;
import org.mcptt.client.event.EventType;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.body.McpttInfo.Element;
import org.mcptt.sip.body.Multipart;
import org.mcptt.sip.body.ResourceList;
import org.mcptt.sip.message.Body;
import org.mcptt.sip.message.Mcptt;
import org.mcptt.sip.message.SipRequest;

/**
 * Sends the services' MESSAGE requests.
 *
 * <p>Internal: this type is not part of the client's API.
 */
public final class Messenger {
    private final ServiceAccess access;
    private final Consumer<Event> events;

    Messenger(ServiceAccess access, Consumer<Event> events) {
        this.access = access;
        this.events = events;
    }

    /**
     * Sends a request. A failure is emitted as a {@code refused} event that names the command.
     *
     * @param recipient null if the request is for the server itself
     * @param outcome receives whether the request got a 2xx response
     */
    public void request(String command, @Nullable String recipient, McpttInfo info, Consumer<Boolean> outcome) {
        access.ask(message(recipient, info), response -> {
            if (!response.isSuccess()) {
                events.accept(Refusal.of(response).event(command).with("peer", recipient));
            }
            outcome.accept(response.isSuccess());
        });
    }

    /**
     * Sends a service's response in a new MESSAGE. A failure is ignored, because the requester may have deregistered.
     */
    public void respond(String recipient, String type, McpttInfo info) {
        access.ask(message(recipient, info.with(Element.RESPONSE_TYPE, type)), ignored -> {});
    }

    /** Reports the outcome of a call to the user who requested it. */
    public void report(String recipient, String type, String called, Element outcome, boolean success) {
        respond(
                recipient,
                type,
                McpttInfo.EMPTY.with(Element.CALLED_PARTY_ID, called).with(outcome, success ? "success" : "fail"));
    }

    /** Builds the event for a received outcome report. */
    public static Event reported(Message report, EventType type, Element outcome) {
        return Event.of(type)
                .with("peer", report.sender())
                .with("outcome", report.info().get(outcome).orElse("fail"))
                .with("target", report.info().get(Element.CALLED_PARTY_ID).orElse(null));
    }

    private SipRequest message(@Nullable String recipient, McpttInfo info) {
        List<Body> list = recipient == null ? List.of() : List.of(new ResourceList(List.of(recipient)).toBody());
        return access.request("MESSAGE")
                .with(Mcptt.ACCEPT_CONTACT)
                .withBody(Multipart.after(access.account().info().with(info).toBody(), list));
    }
}
