package org.mcptt.client.service;

import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.mcptt.client.call.Call;
import org.mcptt.client.call.CallOption;
import org.mcptt.client.call.CallRequest;
import org.mcptt.client.call.Handset;
import org.mcptt.client.call.Invitation;
import org.mcptt.client.call.Message;
import org.mcptt.client.call.Service;
import org.mcptt.client.call.Target;
import org.mcptt.client.event.Event;
import org.mcptt.client.event.EventType;
import org.mcptt.sip.body.AnswerMode;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.body.McpttInfo.Element;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.Headers;

/**
 * Handles a call transfer for the transferee, who is asked to call the target, and for the target (TS 24.379 11.1.8.2).
 *
 * <p>Internal: this type is not part of the client's API.
 */
public final class Transferee implements Service {
    /** The time to wait for the transferor's BYE before ending the old call locally. */
    private static final Duration TRANSFEROR_BYE_TIMEOUT = Duration.ofSeconds(5);

    private final Handset handset;

    public Transferee(Handset handset) {
        this.handset = handset;
    }

    @Override
    public Map<String, Consumer<Message>> messages() {
        return Map.of(Transferor.REQUEST, this::onRequest);
    }

    private void onRequest(Message request) {
        String transferor = request.sender();
        String target = request.identity(Element.CALLED_PARTY_ID);
        String replaces = request.info().get(Element.REPLACES).orElse("");
        if (!replaces.matches("[ -~]*")) {
            throw new BadMessageException(Element.REPLACES + " is not a header's value");
        }
        request.acknowledge();
        Consumer<Boolean> report = success ->
                handset.messenger().report(transferor, Transferor.RESPONSE, target, Element.TRANSFER_OUTCOME, success);
        List<Call> calls = handset.activeCalls();
        if (calls.size() != 1
                || calls.get(0).state() != Call.State.CONNECTED
                || !calls.get(0).isWith(transferor)) {
            report.accept(false);
            return;
        }
        Call old = calls.get(0);
        old.tell(Event.of(EventType.TRANSFERRING).with("target", target));
        Extras extras = Extras.of(
                        request.info().only(Element.CALLED_FUNCTIONAL_ALIAS).with(Element.CALL_TRANSFER_IND, true))
                .with(replaces.isEmpty() ? Headers.NONE : Headers.of("Replaces", replaces));
        // Report only the final outcome. The standard reports success at the 180, which ends the old call even if the
        // target then declines.
        handset.callBeside(
                requestToTarget(old, target, extras),
                call -> call.onOutcome(connected -> {
                    report.accept(connected);
                    if (connected) {
                        handset.scheduler()
                                .schedule(
                                        TRANSFEROR_BYE_TIMEOUT,
                                        () -> old.hangUp(
                                                Call.ending("transferred", "you are with " + call.peer() + " now")));
                    }
                }));
    }

    private static CallRequest requestToTarget(Call old, String target, Extras extras) {
        Set<CallOption> options = EnumSet.noneOf(CallOption.class);
        if (!old.media().hasFloorControl()) {
            options.add(CallOption.NO_FLOOR);
        }
        if (old.request().filter(request -> request.has(CallOption.FORCE)).isPresent()) {
            options.add(CallOption.FORCE);
        }
        return new CallRequest(
                List.of(Target.user(target)),
                options,
                old.request().map(CallRequest::callingAlias).orElse(null),
                extras);
    }

    @Override
    public void invited(Invitation invitation) {
        invitation.show("transferred", invitation.info().isSet(Element.CALL_TRANSFER_IND) ? true : null);
        if (invitation.info().isSet(Element.TRANSFER_ANNOUNCED_IND)) {
            invitation.show("consultation", true);
            invitation.replacesValue().ifPresent(value -> invitation.answerWith(Element.REPLACES, value));
        }
        for (Call old : handset.connectedCalls()) {
            if (old.leg().ownDialog().filter(invitation::replaces).isPresent()) {
                invitation.allowReplaces();
                invitation.override(old);
                invitation.commence(AnswerMode.AUTOMATIC);
                invitation.onTaken(call -> call.onOutcome(connected -> {
                    if (connected) {
                        old.hangUp(Call.ending("transferred", call.peer() + " took its place"));
                    }
                }));
            }
        }
    }
}
