package org.mcptt.client.service;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.client.access.Attachment;
import org.mcptt.client.call.Call;
import org.mcptt.client.call.CallRequest;
import org.mcptt.client.call.Handset;
import org.mcptt.client.call.Message;
import org.mcptt.client.call.Service;
import org.mcptt.client.event.Event;
import org.mcptt.client.event.EventType;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.body.McpttInfo.Element;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.time.Alarm;

/**
 * Handles the caller's side of call forwarding, by calling the new target (TS 24.379 11.1.9.2.2). The 480 and the
 * MESSAGE that names the target can arrive in either order.
 *
 * <p>Internal: this type is not part of the client's API.
 */
public final class Forwarded implements Service {
    static final String REQUEST = "forward-private-call-request";
    static final String RESPONSE = "forward-private-call-response";

    private static final String FORWARDED = "480/175";
    /**
     * This wait is short because a Disconnect on a pre-established session does not say whether a MESSAGE will follow.
     */
    private static final Duration DISCONNECT_MESSAGE_TIMEOUT = Duration.ofMillis(700);

    /** Stops forwarding loops if the server does not limit them. */
    private static final int MAX_HOPS = 20;

    /** Holds a forwarding request: {@code by} has forwarded the call to {@code target}. */
    private record Diversion(Call call, String by, String target, McpttInfo info) {}

    private final Handset handset;
    private final Alarm messageTimer;
    /** Holds a call whose attempt has failed and that is waiting for the MESSAGE. */
    private @Nullable Call failedCall;
    /** Holds a MESSAGE that arrived before the failure response. */
    private @Nullable Diversion pendingDiversion;
    /** Holds the diversion in progress, until its outcome has been reported. */
    private @Nullable Diversion activeDiversion;

    public Forwarded(Handset handset) {
        this.handset = handset;
        this.messageTimer = new Alarm(handset.scheduler());
    }

    @Override
    public Map<String, Consumer<Message>> messages() {
        return Map.of(REQUEST, this::onRequest);
    }

    private void onRequest(Message request) {
        String by = request.identity(Element.FORWARDED_BY, Element.CALLING_USER_ID);
        String target = request.identity(Element.FORWARDING_TARGET, Element.CALLED_PARTY_ID);
        request.acknowledge();
        Optional<Call> call =
                handset.activeCalls().stream().filter(Forwarded::mayFollow).findFirst();
        if (call.isEmpty()) {
            handset.messenger().report(by, RESPONSE, target, Element.FORWARDING_OUTCOME, false);
            return;
        }
        pendingDiversion = new Diversion(call.get(), by, target, request.info());
        if (call.get().equals(failedCall)) {
            follow(pendingDiversion);
        }
    }

    private static boolean mayFollow(Call call) {
        return call.state() == Call.State.CALLING
                && call.request()
                        .filter(request -> !request.isFirstToAnswer() && hops(request) < MAX_HOPS)
                        .isPresent();
    }

    private static int hops(CallRequest request) {
        return request.extras()
                .info()
                .get(Element.FORWARDING_SEQUENCE_NUMBER)
                .map(Integer::valueOf)
                .orElse(0);
    }

    @Override
    public boolean recovers(Call call, Event ending, McpttInfo info) {
        boolean certain = ending.result().equals(FORWARDED);
        if (!mayFollow(call) || !(certain || ending.result().isEmpty())) {
            return false;
        }
        if (pendingDiversion != null && pendingDiversion.call().equals(call)) {
            follow(pendingDiversion);
        } else {
            failedCall = call;
            messageTimer.set(certain ? Attachment.PATIENCE : DISCONNECT_MESSAGE_TIMEOUT, () -> call.end(ending));
        }
        return true;
    }

    private void follow(Diversion diversion) {
        Call call = diversion.call();
        CallRequest request = call.request().orElseThrow();
        McpttInfo given = diversion.info();
        McpttInfo history = request.extras()
                .info()
                .only(Element.FORWARDING_IMMEDIATE_LIST, Element.FORWARDING_OTHER_LIST, Element.TRANSFER_ANNOUNCED_IND);
        Optional<String> reason = given.get(Element.FORWARDING_REASON);
        Element list = reason.equals(Optional.of("immediate"))
                ? Element.FORWARDING_IMMEDIATE_LIST
                : Element.FORWARDING_OTHER_LIST;
        Optional<String> alias = given.identity(Element.FORWARDING_TARGET_ORIGINAL)
                .filter(original -> given.isSet(Element.FORWARDING_TARGET_IS_ALIAS));
        McpttInfo next = history.with(list, (history.get(list).orElse("") + " " + diversion.by()).strip())
                .with(Element.CALL_FORWARDING_IND, true)
                .with(Element.FORWARDING_SEQUENCE_NUMBER, String.valueOf(hops(request) + 1))
                .with(Element.CALLED_FUNCTIONAL_ALIAS, alias.orElse(""));
        report(call, true);
        messageTimer.cancel();
        failedCall = null;
        pendingDiversion = null;
        activeDiversion = diversion;
        call.tell(
                Event.of(EventType.FORWARDED).with("target", diversion.target()).with("when", reason.orElse(null)));
        call.dial(request.redirected(diversion.target()).saying(Extras.of(next)));
    }

    @Override
    public void progress(Call call, SipResponse response) {
        if (response.status() == 181) {
            McpttInfo info = Bodies.readableInfo(response);
            call.diverted();
            call.tell(Event.of(EventType.FORWARDED)
                    .with("target", info.get(Element.CALLED_PARTY_ID).orElse(null))
                    .with("when", info.get(Element.FORWARDING_REASON).orElse(null)));
        } else if (response.status() == 180) {
            report(call, true);
        }
    }

    @Override
    public void connected(Call call, McpttInfo answer) {
        report(call, true);
    }

    @Override
    public void ended(Call call) {
        report(call, false);
        if (call.equals(failedCall)) {
            failedCall = null;
            messageTimer.cancel();
        }
    }

    private void report(Call call, boolean success) {
        if (activeDiversion != null && activeDiversion.call().equals(call)) {
            handset.messenger()
                    .report(
                            activeDiversion.by(),
                            RESPONSE,
                            activeDiversion.target(),
                            Element.FORWARDING_OUTCOME,
                            success);
            activeDiversion = null;
        }
    }
}
