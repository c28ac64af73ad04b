package org.mcptt.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.testing.Peer;
import org.mcptt.sip.testing.Text;

/** Tests calls to and from a partner system, which a scripted peer plays. */
class PartnerTest extends Lab {
    private static final String THEIRS = "sip:mcptt@ims.example.net";
    private static final String ZED = "sip:zed@mcptt.example.net";

    private final Peer partner = internet.peer("udp://127.0.0.5:5060").talkingTo(SERVER);

    private void begin() {
        start(
                "partners:",
                "  - {domain: mcptt.example.net, identity: '" + THEIRS
                        + "', route: 'sip:127.0.0.5:5060;lr', trusted: [127.0.0.5]}",
                "  - {domain: mcptt.example.com, identity: 'sip:mcptt@ims.example.com', route: 'sip:127.0.0.6;lr', trusted: [127.0.0.6]}");
    }

    private static Text theirInvite(Peer via, String caller, String callee) {
        return via.request("INVITE", PSI, THEIRS)
                .set("Contact", "<" + via.point().uri("session") + ">;isfocus")
                .set("P-Asserted-Identity", "<" + THEIRS + ">")
                .multipart(
                        "application/sdp",
                        OFFER,
                        INFO,
                        info("<session-type>private</session-type>" + uri("mcptt-request-uri", id(callee))
                                + uri("mcptt-calling-user-id", id(caller))));
    }

    @Test
    void weCheckOurCallerLeaveTheModeToThePartnerAndRunTheFloor() {
        user("alice", "private-call, manual-commencement", "");
        begin();
        assertThat(expectRefusal(invite("alice", ZED).set("Answer-Mode", "Auto")))
                .isEqualTo("403/125");
        callers.send(invite("alice", ZED));
        SipRequest invite = partner.expectRequest("INVITE");
        assertThat(invite.uri() + mode(invite)).isEqualTo(THEIRS);
        assertThat(invite.required("Contact")).endsWith(";isfocus");
        assertThat(Text.bodyOf(invite))
                .contains(uri("mcptt-request-uri", ZED) + uri("mcptt-calling-user-id", id("alice")));
        partner.reply(invite, 180);
        callers.expectResponse(180);
        clock.elapseSeconds(10);
        partner.reply(invite, partner.response(200, invite).body("application/sdp", ANSWER));
        callers.expectResponse(200);
        assertThat(media.last().started).isEqualTo("first turn: CALLER");
    }

    @Test
    void thePartnersRefusalCrossesWithItsWarning() {
        begin();
        callers.send(invite("alice", ZED));
        SipRequest invite = partner.expectRequest("INVITE");
        partner.reply(
                invite, partner.response(403, invite).set("Warning", "399 mcptt.example.net \"159 not this caller\""));
        assertThat(callers.expectResponse(403).required("Warning"))
                .isEqualTo("399 mcptt.example.net \"159 not this caller\"");
    }

    @Test
    void aPartnerThatIsDownGivesAPromptError() {
        begin();
        callers.send(invite("alice", ZED));
        clock.elapseSeconds(4);
        callers.expectResponse(480);
        assertThat(log.get(0)).contains("the partner system cannot be reached");
        assertIdle();
    }

    @Test
    void weCheckOurCalleeApplyTheSettingAndOnlyRelayTheFloor() {
        user("carol", ALL, "may-be-called-by: ['" + id("alice") + "']");
        begin();
        publishSetting("bob", "automatic");
        assertThat(outcome(partner.exchange(theirInvite(partner, ZED, "carol"))))
                .isEqualTo("403/159");
        partner.send(theirInvite(partner, ZED, "bob"));
        SipRequest invite = callees.expectRequest("INVITE");
        assertThat(invite.uri() + " " + mode(invite)).isEqualTo(impu("bob") + " Answer-Mode: Auto");
        assertThat(Text.bodyOf(invite)).contains(uri("mcptt-calling-user-id", ZED));
        callees.reply(invite, callees.response(200, invite).body("application/sdp", ANSWER));
        SipResponse success = partner.expectResponse(200);
        assertThat(Text.bodyOf(success)).endsWith("a=fmtp:MCPTT mc_priority=3\r\n");
        assertThat(media.last().started).isEqualTo("transparent");
        expect(403, callers.exchange(callers.inDialog("BYE", 2, success)));
    }

    @Test
    void aPartnerMayAlsoComeThroughTheCoreThatAssertsIt() {
        begin();
        assertThat(callBusyCallee(theirInvite(callers, ZED, "bob")).uri()).isEqualTo(impu("bob"));
    }

    @Test
    void aPartnerSpeaksForItsOwnUsersAloneAndOnlyAsAFocus() {
        begin();
        for (String caller : List.of(
                "alice", "sip:x@mcptt.example.com", "sip:x@evil-mcptt.example.net", "sip: @mcptt.example.net")) {
            expect(403, partner.exchange(theirInvite(partner, caller, "bob")));
        }
        assertThat(outcome(partner.exchange(theirInvite(partner, ZED, "bob").set("Contact", "<sip:127.0.0.5>"))))
                .isEqualTo("403/104");
        expect(404, partner.exchange(theirInvite(partner, ZED, "sip:x@mcptt.example.com")));
        expect(
                403,
                partner.exchange(partner.request("REGISTER", PSI, THEIRS)
                        .set("To", "<" + impu("bob") + ">")
                        .set("Expires", "0")));
        assertThat(callees.drain()).isEmpty();
    }

    @Test
    void isfocusFromAUserGrantsNoTrust() {
        user("alice", "", "");
        begin();
        Text invite =
                invite("alice", OFFER, uri("mcptt-request-uri", id("bob")) + uri("mcptt-calling-user-id", ZED), "bob");
        assertThat(expectRefusal(invite.set("Contact", "<sip:127.0.0.3:5070>;isfocus")))
                .isEqualTo("403/107");
    }
}
