package org.mcptt.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.URLEncoder;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.mcptt.floor.packet.Octets;
import org.mcptt.floor.packet.SessionMessage;
import org.mcptt.floor.packet.SessionPacket;
import org.mcptt.floor.server.Party;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.testing.Text;

/** Tests the ways in which other clients set up and use a pre-established session. */
class PreEstablishedVariantsTest extends ClusterLab {
    private static final String SDP = "application/sdp";
    private static final String OWN_PSI = "sip:sessions@ims.example.org";
    private static final String IMPLICIT = "mc_implicit_request";
    private static final String LISTENING = SESSION.replace(";mc_granted;" + IMPLICIT, "");

    private Host owner = a;
    private SipResponse dialog;
    private FakeMediaPlane.Path session;

    private void open(Text invite) {
        dialog = expect(200, callers.exchange(invite));
        callers.send(callers.ack(dialog));
        session = owner.media.last();
    }

    private void open(String sdp) {
        open(from("alice", "INVITE").body(SDP, sdp));
    }

    private Text refer(String referTo) {
        return from("alice", "REFER").set("Refer-To", "<" + referTo + ">").set("Target-Dialog", dialog.callId());
    }

    private Text call(String body, String... callees) {
        callees[0] = id(callees[0]) + "?body=" + URLEncoder.encode(body, UTF_8).replace("+", "%20");
        return refer("cid:list@example.org").body(LIST, list(callees));
    }

    private SessionMessage.Connect acknowledgeConnect() {
        SessionMessage.Connect connect = (SessionMessage.Connect) session.sent.remove();
        session.sessionControl.accept(Party.CALLER, new SessionPacket(1, false, new SessionMessage.Acknowledgement(0)));
        clock.settle();
        return connect;
    }

    /** Calls bob with this body in the REFER, and returns how the call's media started. */
    private String callBob(String body) {
        expect(200, callers.exchange(call(body, "bob")));
        expectReinvite(callees, ANSWER);
        acknowledgeConnect();
        return owner.media.last().started;
    }

    private void leave() {
        expect(200, callers.exchange(refer(dialog.contact().orElseThrow().uri() + ";method=BYE")));
        expectBye(callees);
    }

    @Test
    void theImplicitRequestOfTheSessionOutlastsLaterOffersAndATakeover() {
        startServices();
        open(SESSION);
        assertThat(body(dialog)).contains(IMPLICIT).doesNotContain("mc_granted");
        assertThat(body(expect(200, reinvite(callers, dialog, LISTENING, "")))).doesNotContain(IMPLICIT);
        assertThat(callBob(info(PRIVATE))).isEqualTo("first turn: CALLER");
        leave();
        assertThat(callBob(LISTENING)).as("the REFER's own SDP decides").isEqualTo("first turn: null");
        leave();

        a.kill();
        owner = senderOf(expectReinvite(callers, LISTENING));
        routeTo(owner);
        session = owner.media.last();
        assertThat(callBob(info(PRIVATE))).isEqualTo("first turn: CALLER");
    }

    @Test
    void anUpgradesImplicitRequestTakesTheFloorOfThatCallAlone() {
        startServices();
        open(LISTENING);
        assertThat(body(dialog)).doesNotContain(IMPLICIT);
        assertThat(callBob(info(PRIVATE))).isEqualTo("first turn: null");
        assertThat(body(expect(200, reinvite(callers, dialog, SESSION, EMERGENCY))))
                .contains(IMPLICIT)
                .doesNotContain("mc_granted");
        assertThat(a.media.last().implicitRequests).containsExactly("CALLER in emergency");
        expectReinvite(callees, ANSWER);
        leave();
        assertThat(callBob(info(PRIVATE))).isEqualTo("first turn: null");
    }

    /** The client of release 0.1.0 would end its call, to take the new one. */
    @Test
    void theOtherPartysUpgradeDoesNotLookLikeANewCall() {
        user("bob", "private-call-participation, emergency-private-call", "");
        startServices();
        open(SESSION);
        expect(200, callers.exchange(call(info(PRIVATE), "bob")));
        SipRequest invite = expectReinvite(callees, ANSWER);
        acknowledgeConnect();

        expect(200, reinvite(callees, invite, ANSWER, EMERGENCY));

        assertThat(body(expectReinvite(callers, SESSION)))
                .contains("emergency-ind")
                .doesNotContain("session-type");
        leave();
    }

    @Test
    void itsOfferMayBeInAMultipartThatAsksForNoCall() {
        startServices();
        open(from("alice", "INVITE").multipart(SDP, SESSION));
        open(from("alice", "INVITE").multipart(INFO, info(string("mcptt-client-id", "urn:uuid:1")), SDP, SESSION));
        assertThat(a.status().sessions()).isEqualTo(2);

        assertThat(expectRefusal(from("alice", "INVITE").multipart(SDP, SESSION, INFO, info(PRIVATE))))
                .isEqualTo("403/145");
        assertThat(callBusyCallee(from("alice", "INVITE").multipart(SDP, SESSION, LIST, list("bob")))
                        .uri())
                .isEqualTo(impu("bob"));
    }

    @Test
    void atItsOwnServiceIdentityItNeedsNoIce() {
        start("  pre-established-identity: " + OWN_PSI);
        String line = "INVITE " + OWN_PSI + ";transport=udp SIP/2.0";
        assertThat(expectRefusal(from("alice", "INVITE").body(SDP, OFFER))).isEqualTo("403/145");
        open(from("alice", "INVITE").startLine(line).multipart(SDP, OFFER, INFO, info(PRIVATE)));
        assertThat(dialog.required("P-Asserted-Identity")).isEqualTo("<" + OWN_PSI + ">");
        assertThat(callBob(info(PRIVATE))).isEqualTo("first turn: CALLER");

        for (Text bad : List.of(from("carol", "INVITE"), from("carol", "INVITE").body(SDP, SPEECH))) {
            assertThat(expectRefusal(bad.startLine(line))).isEqualTo("488");
        }
        assertThatThrownBy(() -> configure(SERVER, "  pre-established-identity: " + PSI))
                .hasMessageContaining("sip.identity");
    }

    @Test
    void theKeyOfAFirstToAnswerWinnerReachesTheCallerInConnect() {
        startServices();
        open(SESSION);
        expect(200, callers.exchange(call(info(FIRST), "bob", "carol")));
        SipRequest loser = expectInviteAndRing("bob");
        expectReinvite(callees, ANSWER.replace("m=app", "a=key-mgmt:mikey AQIDBA==\nm=app"));
        acceptCancel(callees, callees.expectRequest("CANCEL"), loser);
        SessionMessage.Connect connect = acknowledgeConnect();
        assertThat(connect.invitedUser()).isEqualTo(id("carol"));
        assertThat(connect.keyMessage()).isEqualTo(Octets.of(new byte[] {1, 2, 3, 4}));
    }

    @Test
    void aKeyThatIsNotBase64FailsTheCall() {
        startServices();
        open(SESSION);
        expect(200, callers.exchange(call(info(FIRST), "bob")));
        expectReinvite(callees, ANSWER.replace("t=0 0\n", "t=0 0\na=key-mgmt:mikey ???\n"));
        expectBye(callees);
        assertThat(session.sent).singleElement().isInstanceOf(SessionMessage.Disconnect.class);
        assertThat(lastLog()).contains("failed", "key-mgmt");
    }

    @Test
    void connectHasTheCalleesAnswerStateAndTheCallHasTheRefersIcid() {
        startServices();
        open(SESSION);
        expect(200, callers.exchange(call(info(PRIVATE), ZED).set("P-Charging-Vector", "icid-value=r1")));
        SipRequest invite = partner.expectRequest("INVITE");
        assertThat(invite.required("P-Charging-Vector")).isEqualTo("icid-value=r1");
        partner.reply(
                invite,
                partner.response(200, invite)
                        .set("P-Answer-State", "Unconfirmed")
                        .body(SDP, ANSWER));
        assertThat(acknowledgeConnect().confirmed()).isFalse();
    }
}
