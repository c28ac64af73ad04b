package org.mcptt.server.simulation;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;
import java.util.List;
import org.mcptt.floor.packet.SessionMessage;
import org.mcptt.floor.packet.SessionMessage.Acknowledgement;

/** A simulated handset's pre-established session, on which it places and receives calls. */
final class PreEstablishedDialog extends OutgoingDialog {
    /** The identity of the handset's current call, or of the session while a REFER awaits its Connect. */
    private String call;

    private CalleeBehaviour callee;

    PreEstablishedDialog(Handset handset) {
        super(handset);
        media.ice = true;
        media.sessionControl = this::onSessionControl;
        invite(MessageContent.sdp(media.sdp("sendrecv", offered), ""));
    }

    @Override
    void onFinalResponse(SipText response) {
        if (response.status == 200) {
            handset.session = this;
        }
    }

    void place(CallIntent intent) {
        String body = MessageContent.multipart(
                MessageContent.INFO,
                intent.info(),
                MessageContent.SDP,
                "v=0\r\no=- 1 1 IN IP4 0.0.0.0\r\ns=-\r\nc=IN IP4 0.0.0.0\r\nt=0 0\r\nm=application 9 udp MCPTT\r\na=fmtp:MCPTT "
                        + (intent.is(CallIntent.Option.NO_FLOOR) ? "mc_no_floor_ctrl" : "mc_implicit_request")
                        + "\r\n");
        String headers = "?" + intent.mode().header("=", "&amp;") + "body="
                + URLEncoder.encode(body, UTF_8).replace("+", "%20");
        SipText refer = refer(
                "cid:list",
                MessageContent.of(
                        MessageContent.LIST,
                        MessageContent.list(
                                intent.uris().stream().map(uri -> uri + headers).toList())));
        handset.checker.onCallIntent(refer.callId, intent);
        call = call == null ? target : call;
        handset.sip.send(refer, response -> {
            if (response.status >= 300) {
                call = target.equals(call) ? null : call;
                handset.onFailure(intent, response);
            }
        });
    }

    @Override
    void hangUp() {
        if (call != null && !terminated) {
            handset.sip.send(refer(call + ";method=BYE", MessageContent.NONE));
            call = null;
            peer = null;
        }
    }

    private SipText refer(String referTo, String content) {
        return handset.initialRequest(
                "REFER",
                handset.sip.token(),
                "Refer-To: <" + referTo + ">\r\nRefer-Sub: false\r\nTarget-Dialog: " + callId + "\r\n" + content);
    }

    @Override
    void onRequest(SipText request) {
        if (request.method.equals("CANCEL") && callee != null) {
            callee.onCancel(request);
        } else {
            super.onRequest(request);
        }
    }

    @Override
    void onReinvite(SipText invite) {
        if (!invite.isRingingReinvite()) {
            super.onReinvite(invite);
        } else {
            callee = new CalleeBehaviour(
                    this, invite, () -> accept(invite, CalleeBehaviour.answerElements(this, invite)));
        }
    }

    private void onSessionControl(SessionMessage message) {
        if (terminated || !established) {
            return;
        }
        int reasonCode = Acknowledgement.ACCEPTED;
        if (message instanceof SessionMessage.Connect connect
                && !connect.session().uri().equals(call)) {
            if (random.chance(8)) {
                reasonCode = random.pick(List.of(Acknowledgement.BUSY, Acknowledgement.NOT_ACCEPTED));
            } else {
                call = connect.session().uri();
                onConnected(
                        SipText.nameIn(connect.invitedUser() == null ? connect.invitingUser() : connect.invitedUser()));
            }
        } else if (message instanceof SessionMessage.Disconnect) {
            call = null;
            peer = null;
        }
        media.control(Packets.acknowledgement(reasonCode));
    }
}
