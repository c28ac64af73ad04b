package org.mcptt.server.simulation;

import java.util.List;
import org.mcptt.server.simulation.CallIntent.Option;

/**
 * Sends a handset's MESSAGE requests for forwarding, transfer, call-back and remotely initiated calls, and places the
 * call that a received request asks for.
 */
final class ServiceMessages {
    static final String FORWARD = "forward-private-call-request";
    static final String SET_FORWARDING = "forward-private-call-settings-request";
    static final String TRANSFER = "transfer-private-call-request";
    static final String CALL_BACK = "private-call-call-back-request";
    static final String REMOTE_CALL = "remotely-initiated-private-call-request";

    private final Handset handset;
    private final SeededRandom random;

    ServiceMessages(Handset handset) {
        this.handset = handset;
        this.random = handset.random;
    }

    void forward(String caller) {
        request(FORWARD, caller, calledParty(handset.randomUserExcept(caller)));
    }

    void setForwarding() {
        request(
                SET_FORWARDING,
                handset.name,
                MessageContent.element(
                                "call-forwarding-condition",
                                random.pick(List.of("immediate", "no-answer", "not-reachable")))
                        + MessageContent.element("call-forwarding-target", SipText.id(handset.randomUser())));
    }

    void transfer(String transferee, String target, String replaces) {
        request(
                TRANSFER,
                transferee,
                calledParty(target)
                        + (replaces.isEmpty() ? "" : MessageContent.element("replaces-header-value", replaces)));
    }

    void requestCallBackOrRemoteCall() {
        request(random.chance(60) ? CALL_BACK : REMOTE_CALL, handset.randomUser(), calledParty(handset.name));
    }

    void received(SipText message) {
        handset.sip.respond(message, random.chance(95) ? 200 : 480);
        String sender = SipText.nameIn(message.element("mcptt-calling-user-id"));
        String target = SipText.nameIn(message.element("mcptt-called-party-id"));
        // Sometimes the handset places the call twice, although it is authorised to place it only once.
        for (int times = random.chance(10) ? 2 : 1; times > 0; times--) {
            handset.after(random.delayUpTo(1500), () -> act(message, sender, target));
        }
    }

    private void act(SipText message, String sender, String target) {
        switch (message.element("request-type")) {
            case FORWARD -> handset.call(handset.lastIntent.redirectedTo(target, Option.FORWARDED));
            case TRANSFER ->
                handset.invite(
                        handset.intentTo(target, Option.TRANSFERRED),
                        success -> send(
                                sender,
                                MessageContent.element("response-type", "transfer-private-call-response")
                                        + MessageContent.element("transfer-call-outcome", "success")));
            case CALL_BACK -> handset.call(handset.intentTo(sender, Option.CALLING_BACK));
            case REMOTE_CALL -> handset.call(handset.intentTo(target, Option.REMOTELY_INITIATED));
            default -> handset.talkingTo(sender).ifPresent(HandsetDialog::hangUp);
        }
    }

    private static String calledParty(String name) {
        return MessageContent.uri("mcptt-called-party-id", SipText.id(name));
    }

    private void request(String type, String recipient, String elements) {
        send(recipient, MessageContent.element("request-type", type) + elements);
    }

    private void send(String recipient, String elements) {
        handset.send(
                "MESSAGE",
                "Accept-Contact: *;+g.3gpp.icsi-ref=\"urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt\";require;explicit\r\n"
                        + MessageContent.parts(
                                MessageContent.LIST,
                                MessageContent.list(List.of(SipText.id(recipient))),
                                MessageContent.INFO,
                                MessageContent.info(elements)));
    }
}
