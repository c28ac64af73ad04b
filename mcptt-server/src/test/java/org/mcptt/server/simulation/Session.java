package org.mcptt.server.simulation;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;
import java.util.List;
import org.mcptt.floor.packet.SessionMessage;
import org.mcptt.floor.packet.SessionMessage.Acknowledgement;

/** A handset's pre-established session. */
final class Session extends Outgoing {
    /** The identity of the call that the handset takes itself to be in, or the session's while it waits for one. */
    private String call;

    private Ringing ringing;

    Session(Handset handset) {
        super(handset);
        voice.ice = true;
        voice.sessionControl = this::told;
        invite(Content.sdp(voice.sdp("sendrecv"), ""));
    }

    @Override
    void answered(Sip response) {
        if (response.status == 200) {
            handset.session = this;
        }
    }

    void place(Order order) {
        String body = Content.multipart(
                Content.INFO,
                order.info(),
                Content.SDP,
                "v=0\r\no=- 1 1 IN IP4 0.0.0.0\r\ns=-\r\nc=IN IP4 0.0.0.0\r\nt=0 0\r\nm=application 9 udp MCPTT\r\na=fmtp:MCPTT "
                        + (order.is(Order.Option.NO_FLOOR) ? "mc_no_floor_ctrl" : "mc_implicit_request") + "\r\n");
        String headers = "?" + order.mode().header("=", "&amp;") + "body="
                + URLEncoder.encode(body, UTF_8).replace("+", "%20");
        Sip refer = refer(
                "cid:list",
                Content.of(
                        Content.LIST,
                        Content.list(
                                order.uris().stream().map(uri -> uri + headers).toList())));
        handset.witness.ordered(refer.callId, order);
        call = call == null ? target : call;
        handset.sip.send(refer, response -> {
            if (response.status >= 300) {
                call = target.equals(call) ? null : call;
                handset.refused(order, response);
            }
        });
    }

    @Override
    void hangUp() {
        if (call != null && !over) {
            handset.sip.send(refer(call + ";method=BYE", Content.NONE));
            call = null;
            peer = null;
        }
    }

    private Sip refer(String referTo, String content) {
        return handset.initial(
                "REFER",
                handset.sip.token(),
                "Refer-To: <" + referTo + ">\r\nRefer-Sub: false\r\nTarget-Dialog: " + callId + "\r\n" + content);
    }

    @Override
    void onRequest(Sip request) {
        if (request.method.equals("CANCEL") && ringing != null) {
            ringing.cancelled(request);
        } else {
            super.onRequest(request);
        }
    }

    @Override
    void reinvited(Sip invite) {
        if (invite.element("session-type").isEmpty()) {
            super.reinvited(invite);
        } else {
            ringing = new Ringing(this, invite, () -> accept(invite, Ringing.answerElements(this, invite)));
        }
    }

    private void told(SessionMessage message) {
        if (over || !established) {
            return;
        }
        int reasonCode = Acknowledgement.ACCEPTED;
        if (message instanceof SessionMessage.Connect connect
                && !connect.session().uri().equals(call)) {
            if (dice.chance(8)) {
                reasonCode = dice.pick(List.of(Acknowledgement.BUSY, Acknowledgement.NOT_ACCEPTED));
            } else {
                call = connect.session().uri();
                connected(Sip.nameIn(connect.invitedUser() == null ? connect.invitingUser() : connect.invitedUser()));
            }
        } else if (message instanceof SessionMessage.Disconnect) {
            call = null;
            peer = null;
        }
        voice.control(Packets.acknowledgement(reasonCode));
    }
}
