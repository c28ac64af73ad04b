package org.mcptt.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.floor.relay.MediaPeer;
import org.mcptt.floor.server.Party;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.testing.Peer;
import org.mcptt.sip.testing.Text;

class CallTest extends Lab {
    @Test
    void theCalleeIsInvitedAtItsPublicIdentityWithMcpttIdsInTheBodyAlone() {
        start();
        SipRequest invite = callBusyCallee(invite(
                        "alice",
                        OFFER,
                        "<session-type>private</session-type>" + uri("mcptt-calling-user-id", id("carol")),
                        "bob")
                .set("From", "<" + impu("carol") + ">;tag=1"));
        assertThat(invite.startLine()).isEqualTo("INVITE sip:bob@ims.example.org SIP/2.0");
        assertThat(invite.required("Route")).isEqualTo("<sip:127.0.0.2:5070;lr>");
        assertThat(invite.required("P-Asserted-Identity")).isEqualTo("<" + PSI + ">");
        assertThat(invite.required("Contact")).contains(";+g.3gpp.mcptt;", ";isfocus");
        assertThat(invite.headers().appendTo(new StringBuilder())).doesNotContain("mcptt.example.org", "precondition");
        assertThat(Text.bodyOf(invite))
                .contains("<session-type>private</session-type>" + uri("mcptt-request-uri", id("bob"))
                        + uri("mcptt-calling-user-id", id("alice")))
                .doesNotContain("resource-lists", "carol");
    }

    @Test
    void theMultipartIsOneThatTheMcopClientCanRead() {
        start();
        SipRequest invite = callBusyCallee(invite("alice", SPEECH, "", "bob"));
        String boundary = invite.required("Content-Type").replace("multipart/mixed;boundary=", "--");
        assertThat(boundary).matches("[\\w-]+");
        String content = "\r\n\r\n(?:[^\r\n]+\r\n)+";
        assertThat(Text.bodyOf(invite))
                .matches(boundary + "\r\nContent-Type: application/sdp" + content + "\r\n" + boundary
                        + "\r\nContent-Type: application/vnd.3gpp.mcptt-info\\+xml" + content);
    }

    @Nested
    class WhileTheCalleeRings {
        Text sent;
        SipRequest delivered;

        @BeforeEach
        void ring() {
            start();
            sent = invite("alice", "bob");
            delivered = sendAndExpectInvite(sent);
            callees.reply(
                    delivered,
                    callees.response(183, delivered)
                            .set("P-Answer-State", "Unconfirmed")
                            .body("application/sdp", ANSWER));
            callees.reply(delivered, 180);
            assertThat(callers.expectResponse(183).body()).isEmpty();
            callers.expectResponse(180);
        }

        @Test
        void nothingIsAnsweredGrantedOrRelayedBeforeTheCallees200() {
            clock.elapseSeconds(29);
            assertThat(callers.drain()).isEmpty();
            assertThat(media.last().started).isNull();
            answer(delivered, ANSWER);
            assertThat(media.last().started).isEqualTo("first turn: CALLER");
        }

        @Test
        void theAddressOfThe200CountsAndNotThatOfThe183() {
            answer(delivered, ANSWER.replace("5000", "5100"));
            assertThat(media.last().peers.get(Party.CALLEE).rtp().getPort()).isEqualTo(5100);
        }

        @Test
        void ignoringEndsInABare480AtTheRingTimeOut() {
            clock.elapseSeconds(30);
            assertThat(callers.expectResponse(480).header("Warning")).isEmpty();
            callees.expectRequest("CANCEL");
            assertIdle();
            assertThat(log.get(0))
                    .contains(
                            "unanswered 480", "callee-leg=" + delivered.callId(), "caller-leg=" + sent.get("Call-ID"));
        }

        @ParameterizedTest
        @CsvSource({
            "480, 110 user declined the call invitation, 480/110",
            "480, , 480",
            "603, , 480/110",
            "486, , 486",
            "600, , 486",
            "488, 136 MIKEY failed, 488/136",
            "503, , 480",
            "302, , 480",
            "407, , 480"
        })
        void aRejectionReachesTheCaller(int status, String warning, String outcome) {
            Text rejection = callees.response(status, delivered);
            callees.reply(
                    delivered,
                    warning == null ? rejection : rejection.set("Warning", "399 handset \"" + warning + "\""));
            assertThat(outcome(callers.expectResponse())).isEqualTo(outcome);
            assertIdle();
        }

        @Test
        void cancelReachesTheCallee() {
            callers.send(Peer.cancelOrAck("CANCEL", sent));
            assertThat(callers.drain()).containsExactly("200", "487");
            assertThat(callees.drain()).containsExactly("CANCEL");
            assertIdle();
        }

        @Test
        void aCallees200ThatCrossesOurCancelIsAcknowledgedAndEndedThroughItsRouteSet() {
            Peer proxy = internet.peer("udp://127.0.0.2:5080").talkingTo(SERVER);
            callers.send(Peer.cancelOrAck("CANCEL", sent));
            callees.reply(
                    delivered,
                    callees.response(200, delivered)
                            .set("Record-Route", "<sip:127.0.0.2:5080;lr>")
                            .body("application/sdp", ANSWER));
            assertThat(proxy.drain()).containsExactly("ACK", "BYE");
            assertThat(callers.drain()).containsExactly("200", "487");
            assertThat(media.last().started).isNull();
            assertThat(log).singleElement().asString().contains("cancelled 487");
        }

        @Test
        void aRepeated200GetsItsAckAgainAndNothingElse() {
            answer(delivered, ANSWER);
            callees.reply(delivered, callees.response(200, delivered).body("application/sdp", ANSWER));
            callees.reply(delivered, 180);
            assertThat(callees.drain()).containsExactly("ACK");
            assertThat(callers.drain()).isEmpty();
            assertThat(log).isEmpty();
        }

        @Test
        void anAnswerWithoutACommonCodecEndsTheCalleeAndGivesTheCaller488() {
            callees.reply(
                    delivered,
                    callees.response(200, delivered).body("application/sdp", ANSWER.replace("AMR-WB", "EVS")));
            assertThat(callees.drain()).containsExactly("ACK", "BYE");
            assertThat(callers.drain()).containsExactly("488");
        }

        @Test
        void aMultipart200IsAcceptedAndTheCallerIsToldWhomWeInvited() {
            callees.reply(
                    delivered,
                    callees.response(200, delivered)
                            .multipart(
                                    "application/sdp", ANSWER, INFO, info(uri("mcptt-called-party-id", id("carol")))));
            assertThat(Text.bodyOf(callers.expectResponse(200))).contains(uri("mcptt-called-party-id", id("bob")));
        }

        @Test
        void aByeThatOvertakesTheCallersAckEndsTheCall() {
            callees.reply(delivered, callees.response(200, delivered).body("application/sdp", ANSWER));
            SipResponse success = callers.expectResponse(200);
            expect(200, callers.exchange(callers.inDialog("BYE", 2, success)));
            callers.send(callers.ack(success));
            assertThat(callees.drain()).containsExactly("ACK", "BYE");
            assertIdle();
        }

        @Test
        void aCallerThatNeverAcknowledgesIsCleared() {
            media.last().talking.addAll(List.of(Party.values()));
            callees.reply(delivered, callees.response(200, delivered).body("application/sdp", ANSWER));
            clock.elapseSeconds(32);
            assertThat(callees.drain()).containsExactly("ACK", "BYE");
            assertThat(log.get(0)).contains("never acknowledged");
        }
    }

    @Nested
    class OnceConnected {
        @Test
        void theCallersByeFollowsTheCalleesRouteSet() {
            start();
            SipRequest delivered = sendAndExpectInvite(invite("alice", "bob"));
            callees.reply(
                    delivered,
                    callees.response(200, delivered)
                            .set("Contact", "<sip:bob@192.0.2.1>")
                            .set("Record-Route", "<sip:pcscf.invalid;lr>, <sip:127.0.0.2:5070;lr>")
                            .body("application/sdp", ANSWER));
            callees.expectRequest("ACK");
            expect(200, callers.exchange(callers.inDialog("BYE", 2, callers.expectResponse(200))));
            SipRequest bye = callees.expectRequest("BYE");
            assertThat(bye.uri() + bye.headers().items("Route"))
                    .isEqualTo("sip:bob@192.0.2.1[<sip:127.0.0.2:5070;lr>, <sip:pcscf.invalid;lr>]");
            assertThat(log).singleElement().asString().contains(" ended ", "the caller hung up");
        }

        @Test
        void theCalleesByeReachesTheCallerEvenIfItsBodyIsBroken() {
            start();
            Connected call = connect();
            expect(
                    200,
                    callees.exchange(
                            callees.inDialog("BYE", 1, call.delivered()).body(INFO, "<broken")));
            callers.expectRequest("BYE");
            assertIdle();
        }

        @ParameterizedTest
        @CsvSource({"true, 10", "false, 20"})
        void theMaximumDurationEndsBothLegs(boolean floor, int seconds) {
            start("calls: {max-duration: 10s, max-duration-without-floor-control: 20s}");
            connect(invite("alice", floor ? OFFER : SPEECH, "", "bob"), ANSWER);
            clock.elapseSeconds(seconds - 0.1);
            assertThat(callers.drain()).isEmpty();
            clock.elapseSeconds(0.1);
            assertThat(Text.bodyOf(callers.expectRequest("BYE")))
                    .contains("<release-reason>private-call-expiry</release-reason>");
            callees.expectRequest("BYE");
        }

        @Test
        void anIdleFloorEndsTheCallUnlessItIsOnHold() {
            start();
            Connected call = connect();
            callers.exchange(callers.inDialog("UPDATE", 2, call.success())
                    .body("application/sdp", OFFER.replace("a=rtpmap", "a=sendonly\na=rtpmap")));
            media.last().inactive.run();
            callers.exchange(callers.inDialog("UPDATE", 3, call.success()).body("application/sdp", OFFER));
            assertThat(log).isEmpty();
            media.last().inactive.run();
            assertThat(callers.drain()).containsExactly("BYE");
            assertThat(callees.drain()).containsExactly("BYE");
        }

        @Test
        void aHandsetThatVanishesIsClearedWithoutFloorControlOrSessionTimer() {
            start();
            connect(invite("alice", SPEECH, "", "bob"), SPEECH);
            media.last().talking.add(Party.CALLER);
            clock.elapseSeconds(30);
            callees.reply(callees.expectRequest("OPTIONS"), 200);
            clock.elapseSeconds(30 + 31);
            assertThat(callers.drain()).isEmpty();
            clock.elapseSeconds(1);
            assertThat(callers.drain()).containsExactly("BYE");
            assertThat(log.get(0)).contains("the callee no longer responds");
        }

        @Test
        void anUpdateRefreshesWithoutTouchingTheMediaAndAMissedRefreshEndsBothLegs() {
            start();
            Connected call =
                    connect(invite("alice", "bob").set("Supported", "timer").set("Session-Expires", "90"), ANSWER);
            media.last().talking.addAll(List.of(Party.values()));
            Map<Party, MediaPeer> peers = Map.copyOf(media.last().peers);
            for (int sequence = 2; sequence < 4; sequence++) {
                clock.elapseSeconds(45);
                Text update = callers.inDialog("UPDATE", sequence, call.success())
                        .set("Supported", "timer")
                        .set("Session-Expires", "90");
                expect(200, callers.exchange(sequence == 2 ? update : update.body("application/sdp", OFFER)));
            }
            clock.elapseSeconds(59);
            assertThat(callees.drain()).isEmpty();
            assertThat(media.last().peers).isEqualTo(peers);
            clock.elapseSeconds(1);
            assertThat(callers.drain()).containsExactly("BYE");
            assertThat(callees.drain()).containsExactly("BYE");
        }

        @Test
        void anOfferThatMeetsOurRefreshGets491AndAnUnansweredRefreshEndsBothLegs() {
            start();
            Connected call = connect(invite("alice", "bob").set("Session-Expires", "90"), ANSWER);
            media.last().talking.addAll(List.of(Party.values()));
            clock.elapseSeconds(45);
            SipRequest refresh = callers.expectRequest("INVITE");
            expect(
                    491,
                    callers.exchange(
                            callers.inDialog("INVITE", 2, call.success()).body("application/sdp", OFFER)));
            callers.reply(refresh, 491);
            callers.expectRequest("ACK");
            clock.elapseSeconds(2);
            callers.expectRequest("INVITE");
            assertThat(log).isEmpty();
            clock.elapseSeconds(33);
            assertThat(callees.drain()).contains("BYE");
            assertThat(callers.drain()).contains("BYE");
        }

        @Test
        void theMcopClientsReInviteToThePsiIsNoNewCall() {
            start();
            Connected call = connect();
            expect(
                    200,
                    callers.exchange(callers.inDialog("INVITE", 2, call.success())
                            .startLine("INVITE " + PSI + " SIP/2.0")
                            .set("Answer-Mode", "Auto")
                            .multipart("application/sdp", OFFER, LIST, list("bob"), INFO, info(""))));
            assertThat(callees.drain()).isEmpty();
            assertThat(media.paths).hasSize(1);
        }

        @Test
        void stoppingTheServerSendsByes() {
            start();
            connect();
            application.close();
            assertThat(callers.drain()).containsExactly("BYE");
            assertThat(callees.drain()).containsExactly("BYE");
        }
    }

    @Test
    void aRefusedConnectionGivesTheCallerAPromptErrorEveryTime() {
        boot(CORE.replace(";lr", ";transport=tcp;lr"));
        register("alice");
        register("bob");
        for (int i = 0; i < 100; i++) {
            assertThat(expectRefusal(invite("alice", "bob"))).isEqualTo("480");
        }
        assertThat(log.get(99)).contains("failed 480", "Connection refused");
        assertIdle();
    }
}
