package org.mcptt.client.service;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.client.call.Call;
import org.mcptt.client.call.Handset;
import org.mcptt.client.call.Invitation;
import org.mcptt.client.call.Message;
import org.mcptt.client.call.Messenger;
import org.mcptt.client.call.Service;
import org.mcptt.client.call.Target;
import org.mcptt.client.event.ClientException;
import org.mcptt.client.event.Event;
import org.mcptt.client.event.EventType;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.body.McpttInfo.Element;

/**
 * Handles the callee's side of call forwarding: it forwards a ringing call (TS 24.379 11.1.9.2.1), or changes the
 * forwarding setting at the server.
 *
 * <p>Internal: this type is not part of the client's API.
 */
public final class Forwarding implements Service {
    private static final String MANUAL_INPUT = "manual-input";

    /**
     * Lists the conditions under which calls are forwarded. This enum is part of the client's API, although its
     * enclosing class is not.
     */
    public enum When {
        ALWAYS,
        NOT_REACHABLE,
        NO_ANSWER;

        String word() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    private final Handset handset;
    private final Map<Call, Invitation> invitations = new HashMap<>();

    public Forwarding(Handset handset) {
        this.handset = handset;
    }

    /** Forwards the ringing call. If the server refuses, the call continues to ring. */
    public void forward(Target target) {
        Call call = handset.ringing();
        Invitation invitation = requireNonNull(invitations.get(call));
        if (FirstToAnswer.isFirstToAnswerCall(invitation)) {
            throw new ClientException("a first-to-answer call cannot be forwarded");
        }
        McpttInfo request = McpttInfo.EMPTY
                .with(Element.REQUEST_TYPE, Forwarded.REQUEST)
                .with(Element.FORWARDING_REASON, MANUAL_INPUT)
                .with(Element.FORWARDED_BY, handset.access().account().mcpttId())
                .with(
                        Element.FORWARDED_BY_ALIAS,
                        invitation.info().get(Element.CALLED_FUNCTIONAL_ALIAS).orElse(""))
                .with(Element.FORWARDING_TARGET_ORIGINAL, target.uri())
                .with(Element.CALL_TO_FUNCTIONAL_ALIAS_IND, target.isAlias());
        handset.messenger().request("forward", call.peer(), request, delivered -> {
            if (delivered) {
                call.tell(Event.of(EventType.FORWARDED)
                        .with("target", target.uri())
                        .with("when", MANUAL_INPUT));
            }
            // With server-side forwarding, the server has already cancelled the call.
            if (delivered && call.isRinging()) {
                call.decline("175 call is forwarded", Call.ending("forwarded", "you forwarded the call"));
            }
        });
    }

    /**
     * Changes the forwarding setting at the server.
     *
     * @param when the condition, or null to clear all conditions
     * @param target the target, or null to clear this condition
     * @param after the timeout for {@link When#NO_ANSWER}, or null for the server's default
     */
    public void set(@Nullable When when, @Nullable Target target, @Nullable Duration after) {
        McpttInfo request = McpttInfo.EMPTY
                .with(Element.REQUEST_TYPE, "forward-private-call-settings-request")
                .with(Element.SETTING_CONDITION, when == null ? "" : when == When.ALWAYS ? "immediate" : when.word())
                .with(Element.SETTING_TARGET, target == null ? "" : target.uri())
                .with(Element.CALL_TO_FUNCTIONAL_ALIAS_IND, target != null && target.isAlias() ? "true" : "")
                .with(Element.SETTING_TIMEOUT, after == null ? "" : after.toString());
        handset.messenger().request("forwarding", null, request, delivered -> {
            if (delivered) {
                handset.tell(Event.of(EventType.FORWARDING)
                        .with("when", when == null ? null : when.word())
                        .with("target", target == null ? "off" : target.uri()));
            }
        });
    }

    @Override
    public void invited(Invitation invitation) {
        invitation.show("forwarded", invitation.info().isSet(Element.CALL_FORWARDING_IND) ? true : null);
        invitation.onTaken(call -> invitations.put(call, invitation));
    }

    @Override
    public void ended(Call call) {
        invitations.remove(call);
    }

    /** Accepts two names for the response, because TS 24.379 11.1.9.2.2 and the XML schema spell it differently. */
    @Override
    public Map<String, Consumer<Message>> messages() {
        Consumer<Message> outcome = response ->
                handset.tell(Messenger.reported(response, EventType.FORWARDING_OUTCOME, Element.FORWARDING_OUTCOME));
        return Map.of(Forwarded.RESPONSE, outcome, "forwarding-private-call-response", outcome);
    }
}
