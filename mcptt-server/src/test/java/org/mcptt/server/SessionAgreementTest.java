package org.mcptt.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.URLEncoder;
import org.junit.jupiter.api.Test;
import org.mcptt.floor.packet.SessionMessage;
import org.mcptt.floor.packet.SessionPacket;
import org.mcptt.floor.server.Party;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;

/** The media agreement of a call in which one party uses a pre-established session. */
class SessionAgreementTest extends AgreementLab {
    private static final String AMR = sdp("96=efficient");
    private static final String PCMU = sdp("0=pcmu");

    private FakeMediaPlane.Path session;

    private Side openSession(String name) {
        String offer = sdp(
                "96=efficient",
                "ice-ufrag:abcd",
                "ice-pwd:0123456789012345678901",
                "candidate:1 1 UDP 1 127.0.0.7 4000 typ host");
        SipResponse success = expect(200, callers.exchange(from(name, "INVITE").body(SDP, offer)));
        callers.send(callers.ack(success));
        session = media.last();
        return new Side(callers, success);
    }

    private void acknowledge(Class<? extends SessionMessage> expected) {
        clock.elapseSeconds(0);
        assertThat(session.sent.poll()).isInstanceOf(expected);
        session.sessionControl.accept(Party.CALLER, new SessionPacket(1, false, new SessionMessage.Acknowledgement(0)));
        clock.elapseSeconds(0);
    }

    /** Alice calls bob by REFER, and he gives this answer. */
    private void callFromSession(String answer) {
        startServices();
        alice = openSession("alice");
        String body = URLEncoder.encode(info(PRIVATE), UTF_8).replace("+", "%20");
        expect(
                200,
                callers.exchange(from("alice", "REFER")
                        .set("Refer-To", "<cid:list@example.org>")
                        .set("Refer-Sub", "false")
                        .set("Target-Dialog", alice.dialog.callId())
                        .body(LIST, list(id("bob") + "?body=" + body))));
        SipRequest delivered = expectReinvite(callees, answer);
        bob = new Side(callees, delivered);
        acknowledge(SessionMessage.Connect.class);
    }

    private void bobHangsUp() {
        expect(200, callees.exchange(inDialog(callees, "BYE", bob.dialog)));
        acknowledge(SessionMessage.Disconnect.class);
    }

    @Test
    void aNewKeyReachesTheSessionAndIsGoneAfterTheCall() {
        callFromSession(AMR);

        bob.offers(sdp("0=pcmu", crypto(1, LONG_TAG, "B1")));

        assertThat(keys(alice.answers(sdp("0=pcmu", crypto(1, LONG_TAG, "A1")))))
                .containsExactly(crypto(1, LONG_TAG, "B1"));
        assertThat(keys(bob.gets(200))).containsExactly(crypto(1, LONG_TAG, "A1"));
        bobHangsUp();
        assertThat(body(alice.answers(AMR))).contains("RTP/AVP 96\r\n").doesNotContain("crypto");
        assertThat(application.status().sessions()).isEqualTo(1);
    }

    @Test
    void theSessionsOwnOfferGoesToTheOtherParty() {
        callFromSession(AMR);
        alice.offers(PCMU);
        bob.refuses(488);
        alice.gets(488);

        alice.offers(PCMU);

        assertThat(audio(bob.answers(PCMU))).isEqualTo("RTP/AVP 0");
        assertThat(audio(alice.gets(200))).isEqualTo("RTP/AVP 0");
        assertThat(audio(alice.asksForAnOfferAndAnswers(PCMU))).isEqualTo("RTP/AVP 0");
        assertSettled();
    }

    @Test
    void aCallerThatGetsNoAnswerIsOfferedWhatItMustKnowOfIt() {
        callFromSession(sdp("104=efficient"));

        assertThat(audio(alice.answers(AMR))).isEqualTo("RTP/AVP 104");
        assertSettled();
    }

    @Test
    void aSessionThatCannotBeRestoredEnds() {
        callFromSession(AMR);
        bob.offers(PCMU);
        alice.answers(PCMU);
        bob.gets(200);
        bobHangsUp();

        alice.refuses(488);

        expectBye(callers);
        assertThat(application.status().sessions()).isZero();
    }

    @Test
    void anOfferThatIsPendingWhenTheCallEndsIsAnswered() {
        callFromSession(AMR);
        alice.offers(PCMU);
        callees.expectRequest("INVITE");

        bobHangsUp();

        alice.gets(487);
        assertThat(callers.drain()).isEmpty();
    }

    @Test
    void anIdleSessionKeepsItsFormat() {
        startServices();
        bob = openSession("bob");

        bob.offers(sdp("96=aligned"));
        bob.gets(488);
        bob.offers(sdp("0=pcmu 96=efficient"));

        assertThat(audio(bob.gets(200))).isEqualTo("RTP/AVP 96");
    }

    @Test
    void aSessionTakesACallWithItsFormatAnywhereInTheListUnlessTheModesAreRestricted() {
        start("media: {single-format: true}");
        openSession("bob");
        assertThat(audio(callBusyCallee(invite("alice", sdp("96=slow"), PRIVATE, "bob"))))
                .isEqualTo("RTP/AVP 96");

        callers.send(invite("alice", sdp("0=pcmu 96=efficient"), PRIVATE, "bob").set("Answer-Mode", "Auto"));

        acknowledge(SessionMessage.Connect.class);
        assertThat(audio(callers.expectResponse(200))).isEqualTo("RTP/AVP 96");
    }
}
