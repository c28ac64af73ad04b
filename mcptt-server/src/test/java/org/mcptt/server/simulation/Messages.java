package org.mcptt.server.simulation;

import java.util.List;
import org.mcptt.server.simulation.Order.Option;

/** The MESSAGEs that a handset sends, and the calls that it places when it gets one. */
final class Messages {
    static final String FORWARD = "forward-private-call-request";
    static final String SET_FORWARDING = "forward-private-call-settings-request";
    static final String TRANSFER = "transfer-private-call-request";
    static final String CALL_BACK = "private-call-call-back-request";
    static final String REMOTE_CALL = "remotely-initiated-private-call-request";

    private final Handset handset;
    private final Dice dice;

    Messages(Handset handset) {
        this.handset = handset;
        this.dice = handset.dice;
    }

    void forward(String caller) {
        request(FORWARD, caller, calledParty(handset.anyoneBut(caller)));
    }

    void setForwarding() {
        request(
                SET_FORWARDING,
                handset.name,
                Content.element(
                                "call-forwarding-condition",
                                dice.pick(List.of("immediate", "no-answer", "not-reachable")))
                        + Content.element("call-forwarding-target", Sip.id(handset.anyone())));
    }

    void transfer(String transferee, String target, String replaces) {
        request(
                TRANSFER,
                transferee,
                calledParty(target) + (replaces.isEmpty() ? "" : Content.element("replaces-header-value", replaces)));
    }

    void askToBeCalled() {
        request(dice.chance(60) ? CALL_BACK : REMOTE_CALL, handset.anyone(), calledParty(handset.name));
    }

    void received(Sip message) {
        handset.sip.respond(message, dice.chance(95) ? 200 : 480);
        String sender = Sip.nameIn(message.element("mcptt-calling-user-id"));
        String target = Sip.nameIn(message.element("mcptt-called-party-id"));
        // Some place the call twice, though they have leave for one.
        for (int times = dice.chance(10) ? 2 : 1; times > 0; times--) {
            handset.after(dice.pause(1500), () -> act(message, sender, target));
        }
    }

    private void act(Sip message, String sender, String target) {
        switch (message.element("request-type")) {
            case FORWARD -> handset.call(handset.lastOrder.again(target, Option.FORWARDED));
            case TRANSFER ->
                handset.invite(
                        handset.order(target, Option.TRANSFERRED),
                        success -> send(
                                sender,
                                Content.element("response-type", "transfer-private-call-response")
                                        + Content.element("transfer-call-outcome", "success")));
            case CALL_BACK -> handset.call(handset.order(sender, Option.CALLING_BACK));
            case REMOTE_CALL -> handset.call(handset.order(target, Option.REMOTELY_INITIATED));
            default -> handset.talkingTo(sender).ifPresent(Dialog::hangUp);
        }
    }

    private static String calledParty(String name) {
        return Content.uri("mcptt-called-party-id", Sip.id(name));
    }

    private void request(String type, String recipient, String elements) {
        send(recipient, Content.element("request-type", type) + elements);
    }

    private void send(String recipient, String elements) {
        handset.send(
                "MESSAGE",
                "Accept-Contact: *;+g.3gpp.icsi-ref=\"urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt\";require;explicit\r\n"
                        + Content.parts(
                                Content.LIST,
                                Content.list(List.of(Sip.id(recipient))),
                                Content.INFO,
                                Content.info(elements)));
    }
}
