package org.mcptt.server.simulation;

import java.util.function.Consumer;

/** An on-demand call that the handset places with an INVITE. */
final class OutgoingCall extends OutgoingDialog {
    private final CallIntent intent;
    private final Consumer<SipText> connected;

    OutgoingCall(Handset handset, CallIntent intent, Consumer<SipText> connected) {
        super(handset);
        this.intent = intent;
        this.connected = connected;
        handset.checker.onCallIntent(callId, intent);
        media.floorControl = !intent.is(CallIntent.Option.NO_FLOOR);
        invite(intent.mode().header(": ", "\r\n")
                + (random.chance(10) ? "Require: 100rel\r\n" : "")
                + (random.chance(10) ? "Supported: timer\r\nSession-Expires: 90\r\n" : "")
                + MessageContent.parts(
                        MessageContent.SDP,
                        media.sdp("sendrecv", offered),
                        MessageContent.LIST,
                        MessageContent.list(intent.uris()),
                        MessageContent.INFO,
                        intent.info()));
    }

    @Override
    void onFinalResponse(SipText response) {
        if (response.status == 200) {
            onConnected(UserBehaviour.calleeOf(intent, response.element("mcptt-called-party-id")));
            connected.accept(response);
        } else {
            handset.onFailure(intent, response);
        }
    }

    @Override
    void hangUp() {
        shutDown();
    }
}
