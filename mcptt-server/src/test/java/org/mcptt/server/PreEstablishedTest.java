package org.mcptt.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.URLEncoder;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.mcptt.floor.packet.SessionMessage;
import org.mcptt.floor.packet.SessionMessage.Connect;
import org.mcptt.floor.packet.SessionMessage.Disconnect;
import org.mcptt.floor.packet.SessionPacket;
import org.mcptt.floor.server.Party;
import org.mcptt.server.admin.ServerStatus;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.testing.Peer;
import org.mcptt.sip.testing.Text;

class PreEstablishedTest extends ServiceLab {
    private static final String ICE =
            "a=ice-ufrag:abcd\na=ice-pwd:0123456789012345678901\na=candidate:1 1 UDP 1 127.0.0.7 4000 typ host\n";
    private static final String SESSION =
            OFFER.replace("RTP/AVP 96", "RTP/AVP 96 0").replace("m=app", ICE + "m=app");

    /** A session as its handset knows it. */
    private final class Held {
        final String name;
        final SipResponse dialog;
        final FakeMediaPlane.Path path;

        Held(String name) {
            this.name = name;
            dialog = expect(200, callers.exchange(from(name, "INVITE").body("application/sdp", SESSION)));
            callers.send(callers.ack(dialog));
            path = media.last();
        }

        Text refer(String referTo) {
            return from(name, "REFER")
                    .set("Refer-To", "<" + referTo + ">")
                    .set("Refer-Sub", "false")
                    .set("Require", "multiple-refer")
                    .set(
                            "Target-Dialog",
                            dialog.callId() + ";local-tag=" + dialog.from().tag() + ";remote-tag="
                                    + dialog.to().tag());
        }

        Text call(String callee, String headers, String body) {
            return refer("cid:list@example.org")
                    .body(
                            LIST,
                            list(id(callee) + "?" + headers + "body="
                                    + URLEncoder.encode(body, UTF_8).replace("+", "%20")));
        }

        Text call(String callee) {
            return call(callee, "", info(PRIVATE));
        }

        <T extends SessionMessage> T got(Class<T> type) {
            clock.elapseSeconds(0);
            assertThat(path.sent.peek()).isInstanceOf(type);
            return type.cast(path.sent.remove());
        }

        void acknowledge(int code) {
            path.sessionControl.accept(
                    Party.CALLER, new SessionPacket(1, false, new SessionMessage.Acknowledgement(code)));
            clock.elapseSeconds(0);
        }

        /** Whether media can pass between the handset and a call. */
        boolean isJoined() {
            return path.peers.containsKey(Party.CALLEE)
                    && path.peers.get(Party.CALLEE).rtp() != null;
        }
    }

    private SipRequest accept(String callee, String sdp) {
        SipRequest invite = expectInvite(callee);
        callees.reply(invite, callees.response(200, invite).body("application/sdp", sdp));
        callees.expectRequest("ACK");
        return invite;
    }

    private Text automatic(String callee) {
        return invite("alice", callee).set("Answer-Mode", "Auto");
    }

    private void assertOnlySessionsAreLeft(int sessions) {
        ServerStatus status = application.status();
        assertThat(List.of(status.calls(), status.busyUsers(), status.sessions(), status.mediaPorts()))
                .containsExactly(0, 0, sessions, 6 * sessions);
    }

    @Test
    void aSessionAgreesOnIceAndOneCodecAndEndsWithByeOrItsAuthorisation() {
        user("dave", "", "");
        startServices();
        Held alice = new Held("alice");
        assertThat(body(alice.dialog))
                .contains("a=ice-lite", "RTP/AVP 96\r\n", "udp MCPTT")
                .doesNotContain("mc_granted");
        assertThat(alice.dialog.required("Supported")).contains("norefersub");
        assertThat(expectRefusal(from("dave", "INVITE").body("application/sdp", SESSION)))
                .isEqualTo("403/100");
        assertThat(expectRefusal(from("erin", "INVITE").body("application/sdp", SESSION)))
                .isEqualTo("404/141");
        new Held("bob");
        assertOnlySessionsAreLeft(2);
        expect(200, callers.exchange(inDialog(callers, "BYE", alice.dialog)));
        expect(200, callers.exchange(thirdPartyRegister("bob", 0)));
        expectBye(callers);
        assertOnlySessionsAreLeft(0);
    }

    @Test
    void aReferCallsAndTheHandsetLeavesTheCallWhileTheSessionStays() {
        startServices();
        Held alice = new Held("alice");
        for (int round = 0; round < 2; round++) {
            assertThat(expect(200, callers.exchange(alice.call("bob", "Answer-Mode=Automatic&amp;", info(PRIVATE))))
                            .required("Refer-Sub"))
                    .isEqualTo("false");
            assertThat(alice.path.sent).isEmpty();
            assertThat(mode(accept("bob", ANSWER))).isEqualTo("Answer-Mode: Auto");
            Connect connect = alice.got(Connect.class);
            assertThat(connect.invitedUser()).isEqualTo(id("bob"));
            assertThat(connect.streams()).isEqualTo(new SessionMessage.MediaStreams(1, 2));
            assertThat(media.last().started).isNull();
            alice.acknowledge(0);
            assertThat(media.last().started).isEqualTo("first turn: CALLER");
            assertThat(expectRefusal(alice.refer("sip:call-other@127.0.0.1;method=BYE")))
                    .isEqualTo("481");
            expect(200, callers.exchange(alice.refer(connect.session().uri() + ";method=BYE")));
            expectBye(callees);
            assertThat(alice.path.sent).as("no Disconnect").isEmpty();
            assertThat(alice.isJoined()).isFalse();
            assertOnlySessionsAreLeft(1);
        }
        assertThat(log).hasSize(2).allMatch(line -> line.contains("pre-established=caller"));
    }

    @Test
    void aReferCanAskForNoFloorControl() {
        startServices();
        Held alice = new Held("alice");
        expect(
                200,
                callers.exchange(alice.call(
                        "bob", "", SPEECH + "m=application 4002 udp MCPTT\na=fmtp:MCPTT mc_no_floor_ctrl\n")));
        SipRequest bob = accept("bob", SPEECH);
        assertThat(body(bob)).doesNotContain("m=application");
        Connect connect = alice.got(Connect.class);
        assertThat(connect.streams().control()).isZero();
        alice.acknowledge(0);
        expect(200, callees.exchange(inDialog(callees, "BYE", bob)));
        assertThat(alice.got(Disconnect.class).session()).isEqualTo(connect.session());
    }

    @Test
    void theCallersChecksFailTheReferAndLaterFailuresDisconnect() {
        startServices();
        activate("dave", MEDIC);
        Held carol = new Held("carol");
        assertThat(expectRefusal(carol.call("bob", "Priv-Answer-Mode=Auto&amp;", info(PRIVATE))))
                .isEqualTo("403/143");
        assertThat(expectRefusal(carol.refer("sip:bob@mcptt.example.org"))).isEqualTo("403/145");
        assertThat(expectRefusal(carol.call("bob").set("P-Asserted-Identity", "<" + impu("alice") + ">")))
                .as("another user's session")
                .isEqualTo("481");
        assertThat(body(expect(300, callers.exchange(carol.call(MEDIC, "", info(PRIVATE + TO_ALIAS))))))
                .contains(id("dave"));
        assertThat(carol.path.sent).isEmpty();
        connect();
        expect(200, callers.exchange(carol.call("bob")));
        assertThat(carol.got(Disconnect.class).reasonCause()).isZero();
        clock.elapseSeconds(20);
        assertThat(carol.path.sent).as("repeats").hasSize(2);
    }

    @Test
    void anAutomaticCallIsAnsweredOnlyByTheAcknowledgementOfConnect() {
        startServices();
        Held bob = new Held("bob");
        callers.send(automatic("bob"));
        assertThat(bob.got(Connect.class).invitingUser()).isEqualTo(id("alice"));
        assertThat(callers.drain()).containsExactly("100");
        assertThat(media.last().started).isNull();
        bob.acknowledge(0);
        SipResponse success = callers.expectResponse(200);
        callers.send(callers.ack(success));
        assertThat(media.last().started).isEqualTo("first turn: CALLER");
        assertThat(bob.isJoined()).isTrue();
        expect(200, callers.exchange(inDialog(callers, "BYE", success)));
        bob.got(Disconnect.class);
        assertThat(callees.drain()).isEmpty();
        assertOnlySessionsAreLeft(1);

        assertThat(callBusyCallee(automatic("bob")).uri())
                .as("until the Disconnect is acknowledged")
                .isEqualTo(impu("bob"));
        bob.acknowledge(0);
        Text again = automatic("bob");
        callers.send(again);
        bob.got(Connect.class);
        bob.acknowledge(SessionMessage.Acknowledgement.BUSY);
        expectFailure(again, 486);
    }

    @Test
    void aSilentHandsetFailsTheCallAndOneThatRestartedLosesItsSession() {
        startServices();
        Held bob = new Held("bob");
        Text invite = automatic("bob");
        callers.send(invite);
        clock.elapseSeconds(6);
        assertThat(bob.path.sent).filteredOn(Connect.class::isInstance).hasSize(3);
        callers.reply(callers.expectRequest("OPTIONS"), 481);
        expectFailure(invite, 480);
        assertOnlySessionsAreLeft(0);
    }

    @Test
    void aManualCallRingsByReinviteAndCanBeDeclinedOrAnswered() {
        startServices();
        Held bob = new Held("bob");
        Text declined = invite("alice", "bob");
        callers.send(declined);
        SipRequest first = callers.expectRequest("INVITE");
        assertThat(first.callId() + mode(first)).isEqualTo(bob.dialog.callId());
        assertThat(body(first)).contains(PRIVATE, uri("mcptt-calling-user-id", id("alice")));
        callers.reply(first, callers.response(480, first).set("Warning", "399 bob \"110 declined\""));
        callers.expectRequest("ACK");
        assertThat(outcome(expectFailure(declined, 480))).isEqualTo("480/110");
        assertThat(bob.path.sent).isEmpty();

        callers.send(invite("alice", "bob"));
        SipRequest second = callers.expectRequest("INVITE");
        callers.reply(second, 180);
        callers.expectResponse(180);
        assertThat(bob.isJoined()).isFalse();
        callers.reply(second, callers.response(200, second).body("application/sdp", SESSION));
        callers.expectRequest("ACK");
        callers.send(callers.ack(callers.expectResponse(200)));
        bob.got(Connect.class);
        expect(200, callers.exchange(inDialog(callers, "BYE", bob.dialog)));
        expectBye(callers);
        assertOnlySessionsAreLeft(0);
    }

    @Test
    void anAnswerThatCrossesTheCancelIsDisconnected() {
        startServices();
        Held bob = new Held("bob");
        Text invite = invite("alice", "bob");
        callers.send(invite);
        SipRequest ring = callers.expectRequest("INVITE");
        callers.reply(ring, 180);
        callers.send(Peer.cancelOrAck("CANCEL", invite));
        assertThat(callers.drain()).contains("487", "CANCEL");
        callers.reply(ring, callers.response(200, ring).body("application/sdp", SESSION));
        bob.got(Disconnect.class);
        assertThat(bob.isJoined()).isFalse();
        assertOnlySessionsAreLeft(1);
    }

    @Test
    void forcedAndEmergencyCallsReplaceTheSessionAndOtherMediaPassItBy() {
        startServices();
        Held bob = new Held("bob");
        String replaces = bob.dialog.callId() + ";to-tag=" + bob.dialog.from().tag() + ";from-tag="
                + bob.dialog.to().tag();
        assertThat(callBusyCallee(invite("alice", "bob").set("Priv-Answer-Mode", "Auto"))
                        .header("Replaces"))
                .contains(replaces);
        assertThat(callBusyCallee(inviteWithInfo("alice", PRIVATE + EMERGENCY, "bob"))
                        .header("Replaces"))
                .contains(replaces);
        for (String other : List.of(
                OFFER.replace("96", "97"),
                OFFER.replace("m=app", "a=fmtp:96 octet-align=1\nm=app"),
                OFFER + "a=key-mgmt:mikey AAAA\n")) {
            assertThat(callBusyCallee(invite("alice", other, PRIVATE, "bob")).header("Replaces"))
                    .isEmpty();
        }
        assertThat(bob.path.sent).isEmpty();
    }

    @Test
    void twoSessionsMakeACallInWhichHoldAndEmergencyWork() {
        startServices();
        Held alice = new Held("alice");
        Held bob = new Held("bob");
        expect(200, callers.exchange(alice.call("bob", "Answer-Mode=Auto&amp;", info(PRIVATE))));
        bob.got(Connect.class);
        assertThat(alice.path.sent).isEmpty();
        bob.acknowledge(0);
        alice.got(Connect.class);
        alice.acknowledge(0);
        assertThat(expectRefusal(alice.call("carol"))).isEqualTo("486/124");

        expect(200, reinvite(callers, bob.dialog, SESSION.replace("m=app", "a=sendonly\nm=app"), ""));
        assertThat(media.last().peers.get(Party.CALLEE).receives()).isFalse();
        expect(200, reinvite(callers, alice.dialog, SESSION, EMERGENCY));
        SipRequest upgrade = expectReinvite(callers, SESSION);
        assertThat(upgrade.callId()).isEqualTo(bob.dialog.callId());
        assertThat(body(upgrade)).contains(EMERGENCY);
        assertThat(media.last().emergencies).containsExactly(Party.CALLER);
    }

    @Test
    void anUpgradeThatWasPutOffIsNotRepeatedAfterItsCall() {
        startServices();
        Held alice = new Held("alice");
        Held bob = new Held("bob");
        expect(200, callers.exchange(alice.call("bob", "Answer-Mode=Auto&amp;", info(PRIVATE))));
        Connect connect = bob.got(Connect.class);
        bob.acknowledge(0);
        alice.got(Connect.class);
        alice.acknowledge(0);
        expect(200, reinvite(callers, alice.dialog, SESSION, EMERGENCY));
        SipRequest upgrade = callers.expectRequest("INVITE");
        callers.reply(upgrade, callers.response(500, upgrade).set("Retry-After", "2"));
        callers.expectRequest("ACK");

        expect(200, callers.exchange(bob.refer(connect.session().uri() + ";method=BYE")));
        alice.got(SessionMessage.Disconnect.class);
        alice.acknowledge(0);
        clock.elapseSeconds(5);
        assertThat(callers.drain()).isEmpty();
        assertOnlySessionsAreLeft(2);
    }

    @Test
    void aUserKeepsOnlyTheNewestSessions() {
        startServices();
        Held oldest = new Held("bob");
        for (int i = 0; i < 4; i++) {
            new Held("bob");
        }
        assertThat(expectBye(callers).callId()).isEqualTo(oldest.dialog.callId());
        assertOnlySessionsAreLeft(4);
    }

    @Test
    void anEmergencyGetsPastASessionThatTheHandsetHasLost() {
        startServices();
        new Held("bob");
        callees.reply(sendAndExpectInvite(inviteWithInfo("alice", PRIVATE + EMERGENCY, "bob")), 481);
        callees.expectRequest("ACK");
        assertThat(expectInvite("bob").header("Replaces")).isEmpty();
        assertThat(application.status().sessions()).isZero();
    }

    @Test
    void aRefusedEmergencyReferDisconnectsTheCallThatMadeWayForIt() {
        startServices();
        Held alice = new Held("alice");
        callers.send(invite("carol", "alice").set("Answer-Mode", "Auto"));
        Connect connect = alice.got(Connect.class);
        alice.acknowledge(0);
        callers.send(callers.ack(callers.expectResponse(200)));
        callers.send(alice.call("bob", "", info(PRIVATE + EMERGENCY + flag("imminentperil-ind", true))));
        assertThat(callers.drain()).containsExactly("BYE", "403");
        assertThat(alice.got(Disconnect.class).session()).isEqualTo(connect.session());
    }

    @Test
    void anEmergencyReferTakesItsSessionFromAnIncomingCall() {
        startServices();
        Held alice = new Held("alice");
        callers.send(invite("carol", "alice"));
        callers.reply(callers.expectRequest("INVITE"), 180);
        callers.send(alice.call("bob", "", info(PRIVATE + EMERGENCY)));
        assertThat(body(expectInvite("bob"))).contains(EMERGENCY);
        assertThat(callers.drain()).contains("CANCEL", "480", "200");
    }

    @Test
    void aSessionOutlivesANewRegistrationAndItsCallsHoldDoesNot() {
        startServices();
        Held bob = new Held("bob");
        register("bob");
        callers.send(automatic("bob"));
        bob.got(Connect.class);
        bob.acknowledge(0);
        SipResponse success = callers.expectResponse(200);
        callers.send(callers.ack(success));
        publishSetting("bob", "manual");
        expect(200, reinvite(callers, bob.dialog, SESSION.replace("m=app", "a=sendonly\nm=app"), ""));
        expect(200, callers.exchange(inDialog(callers, "BYE", success)));
        assertThat(body(expectReinvite(callers, SESSION))).contains("a=sendrecv");
        assertOnlySessionsAreLeft(1);
    }
}
