package org.mcptt.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.client.HandsetFixture.INFO;
import static org.mcptt.client.HandsetFixture.NAMES;
import static org.mcptt.client.HandsetFixture.SDP;
import static org.mcptt.client.HandsetFixture.WITH_FLOOR;
import static org.mcptt.client.HandsetFixture.id;
import static org.mcptt.client.HandsetFixture.info;
import static org.mcptt.client.HandsetFixture.plain;
import static org.mcptt.client.HandsetFixture.uri;

import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.mcptt.client.call.CallOption;
import org.mcptt.client.capture.Packet;
import org.mcptt.client.capture.Packet.Kind;
import org.mcptt.floor.ice.CheckResult;
import org.mcptt.floor.ice.IceCredentials;
import org.mcptt.floor.ice.IceLite;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.testing.Peer;
import org.mcptt.sip.testing.Text;

/** Tests pre-established sessions, their ICE checks and the calls on them. */
class PreEstablishedTest {
    private static final String SESSION = "sip:session7@10.0.0.1";
    private static final String ICE =
            WITH_FLOOR.replace("t=0 0\n", "t=0 0\na=ice-lite\na=ice-ufrag:srvr\na=ice-pwd:0123456789012345678901\n");
    private static final String ACCEPTED = "06020000";
    private static final String BUSY = "06020001";

    private final HandsetFixture fixture = HandsetFixture.registered();
    private final Peer server = fixture.server;

    private SipRequest expectAndAcceptSessionInvite(String answer) {
        fixture.services.session().start();
        SipRequest invite = server.expectRequest("INVITE");
        server.reply(
                invite,
                server.response(200, invite).set("Contact", "<" + SESSION + ">").body(SDP, answer));
        server.expectRequest("ACK");
        return invite;
    }

    private SipRequest expectSessionReady() {
        SipRequest invite = expectAndAcceptSessionInvite(WITH_FLOOR);
        assertThat(fixture.takeEvents()).containsExactly("session-ready codec=PCMU");
        return invite;
    }

    private static String field(int id, String value) {
        String hex = "%02x%02x".formatted(id, value.length()) + HexFormat.of().formatHex(value.getBytes(UTF_8));
        return hex + "00".repeat((4 - hex.length() / 2 % 4) % 4);
    }

    /** Sends an MCPC message that requires an Acknowledgement, and returns the Acknowledgement's field in hex. */
    private String sendControlAndExpectAck(int subtype, String call, String fields) {
        String all = field(1, "\1sip:" + call + "@10.0.0.1") + fields;
        fixture.ports.take();
        fixture.ports.floor("%02xcc%04x 00000001 4d435043".formatted(0x90 + subtype, 2 + all.length() / 8) + all);
        String answer = HexFormat.of().formatHex(fixture.ports.take().get(0).octets());
        assertThat(answer).matches("82cc0003.{8}4d435043.{8}");
        return answer.substring(24);
    }

    private SipRequest dialAndExpectRefer(String callee, CallOption... options) {
        fixture.handset.call(NAMES.call(callee, null, options));
        SipRequest refer = server.expectRequest("REFER");
        server.reply(refer, 200);
        return refer;
    }

    @Test
    void theSessionIsReadyOnceEveryPortHasPassedItsCheck() {
        assertThat(Text.bodyOf(expectAndAcceptSessionInvite(ICE)))
                .startsWith("v=0")
                .contains("a=ice-ufrag:", "10.0.0.2 6000 typ host", "10.0.0.2 6001 typ host", "10.0.0.2 6002 typ host")
                .doesNotContain("mc_implicit_request");
        IceLite lite = new IceLite(new IceCredentials("srvr", "0123456789012345678901"), null);
        List<Packet> checks = fixture.ports.take().stream()
                .filter(packet -> packet.octets()[0] == 0)
                .toList();
        assertThat(checks).hasSize(3);
        for (Packet check : checks) {
            CheckResult result = lite.answer(check.octets(), check.source());
            assertThat(result.nominates()).isTrue();
            assertThat(fixture.takeEvents()).isEmpty();
            fixture.ports.deliver(check.kind(), "10.0.0.1", result.response().toArray());
        }
        assertThat(fixture.takeEvents()).containsExactly("session-ready codec=PCMU");
    }

    @Test
    void unansweredChecksEndTheSession() {
        expectAndAcceptSessionInvite(ICE);
        fixture.clock.elapseSeconds(5);
        server.expectRequest("BYE");
        assertThat(fixture.takeEvents()).containsExactly("session-ended: the ICE checks were not answered");
        assertThat(fixture.ports.openCalls()).isZero();
    }

    @Test
    void aCallIsMadeByReferAndLeftWhileTheSessionStays() {
        SipRequest session = expectSessionReady();
        SipRequest refer = dialAndExpectRefer("bob", CallOption.AUTO, CallOption.NO_FLOOR);
        assertThat(refer.uri()).isEqualTo(SESSION);
        assertThat(refer.to().tag()).isEmpty();
        assertThat(refer.required("Target-Dialog")).startsWith(session.callId() + ";");
        assertThat(refer.required("Refer-To"))
                .isEqualTo(refer.required("Content-ID").replace("<", "<cid:"));
        assertThat(Text.bodyOf(refer))
                .contains(id("bob") + "?Answer-Mode=Auto&amp;", "mc_no_floor_ctrl", "session-type");
        assertThat(sendControlAndExpectAck(0, "call1", "00020100" + field(8, id("bob"))))
                .isEqualTo(ACCEPTED);
        assertThat(fixture.takeEvents()).containsExactly("calling bob", "connected bob codec=PCMU floor=false");

        fixture.handset.current().hangUp();
        SipRequest leave = server.expectRequest("REFER");
        assertThat(leave.required("Refer-To")).isEqualTo("<sip:call1@10.0.0.1;method=BYE>");
        server.reply(leave, 200);
        assertThat(server.drain()).isEmpty();
        assertThat(fixture.ports.openCalls()).isOne();
    }

    @Test
    void anAutomaticCallComesAsAConnectAndRepeatsChangeNothing() {
        expectSessionReady();
        fixture.ports.deliver(Kind.RTP, "10.0.0.1", HexFormat.of().parseHex("800000010000000000000007ffff"));
        for (int i = 0; i < 2; i++) {
            assertThat(sendControlAndExpectAck(0, "call1", field(5, id("bob")))).isEqualTo(ACCEPTED);
        }
        assertThat(sendControlAndExpectAck(0, "call2", field(5, id("erin")))).isEqualTo(BUSY);
        sendControlAndExpectAck(1, "call2", "");
        assertThat(fixture.takeEvents())
                .containsExactly("incoming bob mode=automatic floor=true", "connected bob codec=PCMU floor=true");
        assertThat(sendControlAndExpectAck(1, "call1", "")).isEqualTo(ACCEPTED);
        sendControlAndExpectAck(0, "call1", field(5, id("bob")));
        dialAndExpectRefer("erin");
        sendControlAndExpectAck(1, "call1", "");
        fixture.clock.elapseSeconds(1);
        assertThat(fixture.takeEvents())
                .containsExactly("ended bob cause=remote-hangup: the other side hung up", "calling erin");
    }

    @Test
    void aManualCallRingsInTheSessionAndWaitsForItsConnect() {
        SipRequest session = expectSessionReady();
        String info = info(plain("session-type", "private") + uri("mcptt-calling-user-id", id("bob")));
        assertThat(server.exchange(server.inDialog("INVITE", 1, session).multipart(SDP, WITH_FLOOR, INFO, info))
                        .status())
                .isEqualTo(180);
        fixture.handset.ringing().accept();
        assertThat(Text.bodyOf(server.expectResponse(200))).contains("a=ice-ufrag:");
        assertThat(fixture.takeEvents()).containsExactly("incoming bob mode=manual floor=true", "ringing bob");
        assertThat(sendControlAndExpectAck(0, "call1", field(5, id("bob")))).isEqualTo(ACCEPTED);
        assertThat(fixture.takeEvents()).containsExactly("connected bob codec=PCMU floor=true");
    }

    @Test
    void aDisconnectRefusesTheCall() {
        expectSessionReady();
        dialAndExpectRefer("bob");
        sendControlAndExpectAck(1, "call1", "07020000");
        assertThat(fixture.takeEvents()).endsWith("ended bob cause=refused 486: the user is busy");
    }

    @Test
    void aForwardingThatFollowsTheDisconnectIsFollowed() {
        expectSessionReady();
        dialAndExpectRefer("bob");
        sendControlAndExpectAck(1, "call1", "");
        fixture.message(
                "bob",
                uri("mcptt-called-party-id", id("erin")) + plain("request-type", "forward-private-call-request"));
        assertThat(Text.bodyOf(server.expectRequest("REFER"))).contains(id("erin") + "?", "call-forwarding-ind");
    }

    @Test
    void theNextCallWaitsUntilTheOneThatWasGivenUpHasBeenLeft() {
        expectSessionReady();
        dialAndExpectRefer("bob");
        fixture.handset.current().hangUp();
        fixture.handset.call(NAMES.call("erin", null));
        SipRequest leave = server.expectRequest("REFER");
        assertThat(leave.required("Refer-To")).isEqualTo("<" + SESSION + ";method=BYE>");
        assertThat(sendControlAndExpectAck(0, "call1", field(8, id("bob")))).isEqualTo(BUSY);
        assertThat(server.drain()).isEmpty();
        server.reply(leave, 200);
        assertThat(Text.bodyOf(server.expectRequest("REFER"))).contains(id("erin"));
        assertThat(fixture.takeEvents())
                .endsWith("ended bob cause=cancelled 487: you hung up before the answer", "calling erin");
    }

    @Test
    void aSessionWhoseCallCannotBeLeftIsSetUpAnew() {
        expectSessionReady();
        dialAndExpectRefer("bob");
        fixture.handset.current().hangUp();
        server.reply(server.expectRequest("REFER"), 400);
        assertThat(server.drain()).containsExactly("BYE", "INVITE");
    }

    @Test
    void aCallThatReplacesTheSessionEndsItAndANewOneFollowsTheCall() {
        SipRequest session = expectSessionReady();
        String replaces = session.callId() + ";to-tag=" + session.from().tag() + ";from-tag=peer";
        SipResponse answer = server.exchange(
                fixture.invite("bob").set("Priv-Answer-Mode", "Auto").set("Replaces", replaces));
        assertThat(server.expectRequest("BYE").callId()).isEqualTo(session.callId());
        server.send(server.ack(answer));
        assertThat(server.drain()).isEmpty();
        server.exchange(server.inDialog("BYE", 2, answer));
        assertThat(Text.bodyOf(server.expectRequest("INVITE"))).contains("a=ice-ufrag:");
    }

    @Test
    void aSessionThatIsLostTakesItsCallWithItAndIsSetUpAgain() {
        SipRequest session = expectSessionReady();
        sendControlAndExpectAck(0, "call1", field(5, id("bob")));
        server.exchange(server.inDialog("BYE", 1, session));
        assertThat(fixture.takeEvents())
                .endsWith(
                        "ended bob cause=remote-hangup: the other side hung up",
                        "session-ended: the other side hung up");
        fixture.clock.elapseSeconds(2);
        fixture.refuseAndExpectAck(server.expectRequest("INVITE"), 403, "100 not allowed");
        fixture.clock.elapseSeconds(10);
        assertThat(fixture.takeEvents()).containsExactly("session-ended 403/100: not allowed");
        assertThat(server.drain()).isEmpty();
    }
}
