package org.mcptt.client.service;

import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.client.call.Call;
import org.mcptt.client.call.CallRequest;
import org.mcptt.client.call.Conversation;
import org.mcptt.client.call.Handset;
import org.mcptt.client.call.Message;
import org.mcptt.client.call.Messenger;
import org.mcptt.client.call.Service;
import org.mcptt.client.call.Target;
import org.mcptt.client.event.ClientException;
import org.mcptt.client.event.Event;
import org.mcptt.client.event.EventType;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.body.McpttInfo.Element;

/**
 * Handles a call transfer for the transferor, either unannounced or after a consultation call (TS 24.379 11.1.8.2).
 *
 * <p>Internal: this type is not part of the client's API.
 */
public final class Transferor implements Service {
    static final String REQUEST = "transfer-private-call-request";
    static final String RESPONSE = "transfer-private-call-response";

    /** Pairs the held call with its consultation call. {@code replaces} is empty until the target has answered. */
    private record Consultation(Call held, Call call, String replaces) {}

    private final Handset handset;
    private @Nullable Consultation consultation;
    /** Holds the call for which a transfer was requested, until its outcome arrives. */
    private @Nullable Call transferredCall;

    public Transferor(Handset handset) {
        this.handset = handset;
    }

    public void transfer(Target target) {
        Call call = handset.speaking();
        if (consultation != null) {
            throw new ClientException("you are consulting: write transfer alone, or hang up first");
        }
        sendRequest(call, requestFor(target));
    }

    /** Puts the call on hold, and calls the target to announce the transfer. */
    public void consult(CallRequest request) {
        Call held = handset.speaking();
        Conversation conversation = held.conversation();
        if (handset.activeCalls().size() > 1) {
            throw new ClientException("there is already a second call");
        }
        if (held.media().hasFloorControl()) {
            held.media().release();
        }
        if (!conversation.negotiation().isHolding()) {
            held.hold(true);
        }
        handset.callBeside(
                request.saying(Extras.NONE.with(Element.TRANSFER_ANNOUNCED_IND, "true")),
                call -> consultation = new Consultation(held, call, ""));
    }

    /** Transfers the held party to the consulted user. */
    public void complete() {
        if (consultation == null) {
            throw new ClientException("name the target, or consult it first");
        }
        if (consultation.call().state() != Call.State.CONNECTED) {
            throw new ClientException(consultation.call().peer() + " has not answered yet");
        }
        // Include the alias that was called, because the right to transfer may apply to the alias and not to its
        // holder.
        McpttInfo alias =
                consultation.call().request().orElseThrow().extras().info().only(Element.CALLED_FUNCTIONAL_ALIAS);
        sendRequest(
                consultation.held(),
                requestFor(Target.user(consultation.call().peer()))
                        .with(alias)
                        .with(Element.REPLACES, consultation.replaces()));
    }

    private static McpttInfo requestFor(Target target) {
        return McpttInfo.EMPTY
                .with(Element.REQUEST_TYPE, REQUEST)
                .with(Element.CALLED_PARTY_ID, target.uri())
                .with(Element.CALL_TO_FUNCTIONAL_ALIAS_IND, target.isAlias());
    }

    private void sendRequest(Call call, McpttInfo request) {
        call.requireConnected();
        transferredCall = call;
        handset.messenger().request("transfer", call.peer(), request, delivered -> {
            if (!delivered) {
                failed();
            }
        });
    }

    @Override
    public Map<String, Consumer<Message>> messages() {
        return Map.of(RESPONSE, this::onResponse);
    }

    private void onResponse(Message response) {
        Event outcome = Messenger.reported(response, EventType.TRANSFER_OUTCOME, Element.TRANSFER_OUTCOME);
        response.acknowledge();
        handset.tell(outcome);
        Call call = transferredCall;
        if (call == null || !call.isWith(response.sender())) {
            return;
        }
        if (outcome.get("outcome").equals("success")) {
            Consultation replaced = consultation;
            consultation = null;
            call.hangUp(Call.ending("transferred", "it was handed to " + outcome.get("target")));
            if (replaced != null) {
                replaced.call().hangUp(Call.ending("transferred", "the party on hold took your place"));
            }
        } else {
            failed();
        }
    }

    private void failed() {
        transferredCall = null;
        resumeIfAlone();
    }

    @Override
    public void connected(Call call, McpttInfo answer) {
        if (consultation != null && consultation.call().equals(call)) {
            consultation = new Consultation(
                    consultation.held(), call, answer.get(Element.REPLACES).orElse(""));
        }
    }

    @Override
    public void ended(Call call) {
        if (call.equals(transferredCall)) {
            transferredCall = null;
        }
        if (consultation != null && consultation.held().equals(call)) {
            consultation = null;
        }
        resumeIfAlone();
    }

    /**
     * Resumes the held call if the consultation has ended and no transfer is pending. During a transfer, the target
     * ends the consultation as a normal step.
     */
    private void resumeIfAlone() {
        if (transferredCall == null
                && consultation != null
                && consultation.call().state() == Call.State.ENDED) {
            Call held = consultation.held();
            consultation = null;
            if (held.conversation().negotiation().isHolding()) {
                held.hold(false);
            }
        }
    }
}
