package org.mcptt.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.floor.server.Party;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;

/** The offers and answers that change the media agreement, and so involve both legs. */
class MediaChangeTest extends AgreementLab {
    private static final String AMR = sdp("96=efficient");
    private static final String PCMU = sdp("0=pcmu");
    private static final String PCMA = sdp("8=pcma");

    @BeforeEach
    void startTheServer() {
        startServices();
    }

    private static String keyed(String key) {
        return sdp("0=pcmu", crypto(1, LONG_TAG, key));
    }

    /** Lets the random wait after bob's 491 pass, and stops before the new re-INVITE is retransmitted. */
    private void waitForTheRetry() {
        for (int tenths = 0; tenths < 40 && !callees.hasReceived(); tenths++) {
            clock.elapseSeconds(0.1);
        }
    }

    private void assertBothAreStillOnAmr() {
        assertThat(audio(alice.asksForAnOfferAndAnswers(AMR))).isEqualTo("RTP/AVP 96");
        assertThat(audio(bob.asksForAnOfferAndAnswers(AMR))).isEqualTo("RTP/AVP 96");
        assertSettled();
    }

    @ParameterizedTest
    @CsvSource({
        "8=pcma 111=opus 98=evs,        8 98,     98=evs,                       98",
        "0=pcmu,                        0,        0=pcmu,                       0",
        "96=efficient 0=pcmu,           96 0,     0=pcmu 96=efficient,          0 96",
        "96=aligned 0=pcmu 101=dtmf,    96 0 101, 96=aligned,                   96",
        "96=slow 0=pcmu 101=dtmf,       96 0 101, 96=slow 101=dtmf,             96 101",
        "99=efficient 0=pcmu 101=dtmf,  99 0 101, 96=efficient 0=pcmu 101=dtmf, 96 0 101"
    })
    void aChangeOfFormatsGoesToTheOtherPartyAndItsAnswerComesBack(
            String offer, String passedOn, String answer, String passedBack) {
        call(sdp("96=efficient 0=pcmu 101=dtmf"), sdp("96=efficient 0=pcmu 101=dtmf"));

        bob.offers(sdp(offer));

        assertThat(callees.drain()).containsExactly("100");
        assertThat(audio(alice.answers(sdp(answer)))).isEqualTo("RTP/AVP " + passedOn);
        assertThat(audio(bob.gets(200))).isEqualTo("RTP/AVP " + passedBack);
        assertSettled();
    }

    @Test
    void aResumeWithANewKeyIsPassedOnAndTheHoldIsNot() {
        call(keyed("A1"), keyed("B1"));

        alice.offers(sdp("0=pcmu", crypto(3, SHORT_TAG, "A2"), crypto(4, LONG_TAG, "A3"), "sendonly"));
        SipRequest offer = bob.answers(sdp("0=pcmu", crypto(4, LONG_TAG, "B2")));
        SipResponse held = alice.gets(200);
        assertThat(media.last().peers.get(Party.CALLER).receives()).isFalse();
        alice.offers(keyed("A4"));

        assertThat(keys(offer)).containsExactly(crypto(3, SHORT_TAG, "A2"), crypto(4, LONG_TAG, "A3"));
        assertThat(body(offer)).contains("a=sendrecv");
        assertThat(keys(held)).containsExactly(crypto(4, LONG_TAG, "B2"));
        assertThat(body(held)).contains("a=recvonly");
        assertThat(keys(bob.answers(keyed("B2")))).containsExactly(crypto(1, LONG_TAG, "A4"));
        assertThat(body(alice.gets(200))).contains("a=sendrecv");
        assertSettled();
    }

    @Test
    void anUpdateTurnsSrtpOnAndOff() {
        call(PCMU, PCMU);

        alice.send(inDialog(callers, "UPDATE", alice.dialog).body(SDP, keyed("A1")));
        assertThat(audio(bob.answers(keyed("B1")))).isEqualTo("RTP/SAVP 0");
        assertThat(keys(alice.gets(200))).containsExactly(crypto(1, LONG_TAG, "B1"));

        bob.send(inDialog(callees, "UPDATE", bob.dialog).body(SDP, PCMU));
        assertThat(body(alice.answers(PCMU))).contains("RTP/AVP 0").doesNotContain("crypto");
        assertThat(body(bob.gets(200))).contains("RTP/AVP 0").doesNotContain("crypto");
        assertSettled();
    }

    @ParameterizedTest(name = "at the session level: {0}")
    @ValueSource(booleans = {true, false})
    void aNewMikeyMessageIsPassedOnAtItsLevel(boolean sessionLevel) {
        String keyless = PCMU.replace("RTP/AVP", "RTP/SAVP");
        call(sdp("0=pcmu", "key-mgmt:mikey QUJD"), keyless);

        String before = sessionLevel ? "m=audio" : "m=application";
        alice.offers(keyless.replace(before, "a=key-mgmt:mikey REVG\n" + before));

        SipRequest offer = bob.answers(sdp("0=pcmu", "key-mgmt:mikey R0hJ"));
        assertThat(keys(offer)).containsExactly("key-mgmt:mikey REVG");
        assertThat(body(offer).indexOf("key-mgmt") < body(offer).indexOf("m=audio"))
                .isEqualTo(sessionLevel);
        assertThat(keys(alice.gets(200))).containsExactly("key-mgmt:mikey R0hJ");
        assertSettled();
    }

    @ParameterizedTest
    @ValueSource(ints = {403, 480, 488, 500, 606})
    void aRefusalBecomes488AndLeavesTheCallAsItWas(int status) {
        call(AMR, AMR);

        alice.offers(sdp("0=pcmu", "inactive").replace("4000", "4400"));
        SipRequest refused = bob.refuses(status);

        assertThat(alice.gets(488).required("Warning")).contains("refused the offer with " + status);
        assertThat(media.last().peers.get(Party.CALLER).rtp().getPort()).isEqualTo(4000);
        assertThat(media.last().peers.get(Party.CALLER).receives()).isTrue();
        assertBothAreStillOnAmr();
        alice.offers(PCMA);
        assertThat(version(bob.answers(PCMA))).isEqualTo(version(refused) + 1);
        alice.gets(200);
    }

    @Test
    void whatTheServerCannotCarryGets488AtOnce() {
        call(AMR, AMR);

        for (String offer : List.of(
                sdp("111=opus"),
                sdp("101=dtmf"),
                PCMU.replace("4002", "0"),
                PCMU.replace("IP4 127.0.0.7", "IP6 ::1"))) {
            alice.offers(offer);
            alice.gets(488);
        }
        assertBothAreStillOnAmr();
    }

    @Test
    void anUnusableAnswerGives488AndIsUndone() {
        call(AMR, AMR);

        alice.offers(PCMU);
        bob.answers(PCMA);

        alice.gets(488);
        assertThat(audio(bob.answers(AMR))).isEqualTo("RTP/AVP 96");
        assertBothAreStillOnAmr();
    }

    @Test
    void anOfferThatTakesTooLongIsCancelled() {
        call(AMR, AMR);
        alice.offers(PCMU);
        SipRequest offer = callees.expectRequest("INVITE");
        callees.reply(offer, 100);

        clock.elapseSeconds(10);

        alice.gets(488);
        acceptCancel(callees, callees.expectRequest("CANCEL"), offer);
        callees.expectRequest("ACK");
        assertBothAreStillOnAmr();
    }

    @Test
    void anAnswerThatCrossesTheCancelIsUndone() {
        call(AMR, AMR);
        alice.offers(PCMU);
        SipRequest offer = callees.expectRequest("INVITE");
        callees.reply(offer, 100);

        alice.cancels();
        callees.reply(callees.expectRequest("CANCEL"), 200);
        callees.reply(offer, callees.response(200, offer).body(SDP, PCMU));

        callees.expectRequest("ACK");
        assertThat(audio(bob.answers(AMR))).isEqualTo("RTP/AVP 96");
        assertBothAreStillOnAmr();
    }

    @Test
    void aByeEndsThePendingOffer() {
        call(AMR, AMR);
        alice.offers(PCMU);
        callees.expectRequest("INVITE");

        expect(200, callees.exchange(inDialog(callees, "BYE", bob.dialog)));

        alice.gets(487);
        expectBye(callers);
        assertIdle();
    }

    @Test
    void afterGlareWithAHoldTheOfferIsSentAgain() {
        call(AMR, AMR);
        alice.offers(PCMU);
        bob.refuses(491);
        bob.offers(sdp("96=efficient", "sendonly"));
        assertThat(audio(bob.gets(200))).isEqualTo("RTP/AVP 96");

        waitForTheRetry();

        assertThat(audio(bob.answers(sdp("0=pcmu", "sendonly")))).isEqualTo("RTP/AVP 0");
        assertThat(audio(alice.gets(200))).isEqualTo("RTP/AVP 0");
    }

    @Test
    void whenBothWantAChangeTheFirstToRetryWins() {
        call(AMR, AMR);
        alice.offers(PCMU);
        SipRequest crossing = callees.expectRequest("INVITE");
        bob.offers(PCMA);
        bob.gets(491);
        callees.reply(crossing, 491);
        callees.expectRequest("ACK");

        bob.offers(PCMA);

        alice.gets(491);
        assertThat(audio(alice.answers(PCMA))).isEqualTo("RTP/AVP 8");
        assertThat(audio(bob.gets(200))).isEqualTo("RTP/AVP 8");
        assertSettled();
    }

    @Test
    void anUpgradeAndItsChangeOfMediaGoInOneReinviteAndDoNotGiveWay() {
        call(AMR, AMR);
        alice.offers(PCMU, EMERGENCY);
        bob.refuses(491);
        bob.offers(PCMA);
        bob.gets(491);
        assertThat(media.last().emergencies).isEmpty();

        waitForTheRetry();

        assertThat(body(bob.answers(PCMU))).contains("RTP/AVP 0\r\n", EMERGENCY);
        assertThat(audio(alice.gets(200))).isEqualTo("RTP/AVP 0");
        assertThat(media.last().emergencies).containsExactly(Party.CALLER);
    }

    @Test
    void anUpgradeWhoseMediaAreRefusedChangesNothing() {
        call(AMR, AMR);

        alice.offers(PCMU, EMERGENCY);
        bob.refuses(488);

        alice.gets(488);
        assertThat(media.last().emergencies).isEmpty();
        assertBothAreStillOnAmr();
    }

    @Test
    void ourOfferThatIsRetriedAfterGlareHasWhatWasAgreedMeanwhile() {
        call(AMR, AMR);
        alice.offers(AMR, EMERGENCY);
        alice.gets(200);
        bob.refuses(491);
        bob.offers(PCMU);
        alice.answers(PCMU);
        bob.gets(200);

        waitForTheRetry();

        assertThat(body(bob.answers(PCMU))).contains("RTP/AVP 0\r\n", EMERGENCY);
    }

    @Test
    void aNewKeyInTheAnswerToOurOwnOfferIsOfferedToTheOtherParty() {
        call(keyed("A1"), keyed("B1"));
        alice.offers(keyed("A1"), EMERGENCY);
        alice.gets(200);

        bob.answers(keyed("B2"));

        assertThat(keys(alice.answers(keyed("A1")))).containsExactly(crypto(1, LONG_TAG, "B2"));
        assertSettled();
    }

    @Test
    void anAckThatNarrowsTheListIsOfferedToTheOtherParty() {
        call(sdp("96=efficient 0=pcmu"), sdp("96=efficient 0=pcmu"));

        alice.asksForAnOfferAndAnswers(PCMU);

        assertThat(audio(bob.answers(PCMU))).isEqualTo("RTP/AVP 0");
        assertSettled();
    }

    @Test
    void aPartyMayRefuseToDropDtmfButNotToTakeANewKey() {
        call(
                sdp("96=efficient 101=dtmf", crypto(1, LONG_TAG, "A1")),
                sdp("96=efficient 101=dtmf", crypto(1, LONG_TAG, "B1")));
        alice.asksForAnOfferAndAnswers(sdp("96=efficient", crypto(1, LONG_TAG, "A1")));
        bob.refuses(488);
        assertSettled();

        alice.asksForAnOfferAndAnswers(sdp("96=efficient", crypto(1, LONG_TAG, "A2")));
        bob.refuses(488);

        expectBye(callees);
        expectBye(callers);
        assertThat(lastLog()).contains("the callee refused the media that the other party uses");
    }

    private void bothPutANewKeyIntoEveryAnswer() {
        call(keyed("A"), keyed("B"));
        alice.asksForAnOfferAndAnswers(keyed("A0"));
        bob.answers(keyed("B1"));
        alice.answers(keyed("A1"));
    }

    /** Expects a re-INVITE without an offer at bob, and gives it this one. */
    private SipRequest bobIsAskedForAnOffer(String sdp) {
        SipRequest asked = callees.expectRequest("INVITE");
        assertThat(asked.body()).isEmpty();
        callees.reply(asked, callees.response(200, asked).body(SDP, sdp));
        return asked;
    }

    @Test
    void partiesThatPutANewKeyIntoEveryAnswerSettleInOneExchangeFromEndToEnd() {
        bothPutANewKeyIntoEveryAnswer();

        SipRequest asked = bobIsAskedForAnOffer(keyed("B2"));
        assertThat(callees.drain()).as("the ACK waits for alice's answer").isEmpty();
        assertThat(keys(alice.answers(keyed("A2")))).containsExactly(crypto(1, LONG_TAG, "B2"));
        assertThat(keys(callees.expectRequest("ACK"))).containsExactly(crypto(1, LONG_TAG, "A2"));

        callees.reply(asked, callees.response(200, asked).body(SDP, keyed("B2")));
        assertThat(keys(callees.expectRequest("ACK"))).containsExactly(crypto(1, LONG_TAG, "A2"));
        assertSettled();
    }

    @Test
    void aSolicitedOfferThatChangesNothingIsAnsweredAtOnce() {
        bothPutANewKeyIntoEveryAnswer();

        bobIsAskedForAnOffer(keyed("B1"));

        assertThat(keys(callees.expectRequest("ACK"))).containsExactly(crypto(1, LONG_TAG, "A1"));
        assertSettled();
    }

    @Test
    void aSolicitedOfferIsAcknowledgedIfTheCallEndsMeanwhile() {
        bothPutANewKeyIntoEveryAnswer();
        bobIsAskedForAnOffer(keyed("B2"));
        SipRequest passedOn = callers.expectRequest("INVITE");

        expect(200, callers.exchange(inDialog(callers, "BYE", alice.dialog)));
        callers.reply(passedOn, 487);

        assertThat(body(callees.expectRequest("ACK"))).contains("m=audio");
        expectBye(callees);
    }

    @Test
    void partiesThatNeitherSettleNorGiveAnOfferAreNotAskedForEver() {
        bothPutANewKeyIntoEveryAnswer();

        bob.refuses(488);
        bob.refuses(488);

        expectBye(callers);
        assertThat(lastLog()).contains("did not settle");
    }

    @Test
    void aChangeReachesAPartnerSystemAndItsHoldFollows() {
        partner.send(partnerInvite(ZED, "bob", PRIVATE));
        SipRequest delivered = expectInvite("bob");
        callees.reply(delivered, callees.response(200, delivered).body(SDP, AMR));
        callees.expectRequest("ACK");
        SipResponse success = partner.expectResponse(200);
        partner.send(partner.ack(success));
        Side zed = new Side(partner, success);
        bob = new Side(callees, delivered);

        bob.offers(sdp("0=pcmu", "sendonly"));

        assertThat(body(zed.answers(PCMU))).contains("RTP/AVP 0\r\n", "a=sendrecv");
        assertThat(audio(bob.gets(200))).isEqualTo("RTP/AVP 0");
        assertThat(body(zed.answers(sdp("0=pcmu", "recvonly")))).contains("RTP/AVP 0\r\n", "a=sendonly");
    }

    @Test
    void theAgreementOfAFirstToAnswerCallIsTheWinners() {
        callers.send(invite("alice", sdp("96=efficient 0=pcmu"), FIRST, "bob", "carol"));
        SipRequest toBob = expectInvite("bob");
        SipRequest toCarol = expectInvite("carol");
        callees.reply(toBob, callees.response(183, toBob).body(SDP, AMR));
        callers.expectResponse(183);
        callees.reply(toCarol, callees.response(200, toCarol).body(SDP, PCMU));
        assertThat(callees.drain()).containsExactly("ACK", "CANCEL");

        Side carol = new Side(callees, toCarol);
        carol.offers(sdp("96=efficient 0=pcmu"));

        assertThat(audio(carol.gets(200)))
                .isEqualTo(audio(callers.expectResponse(200)))
                .isEqualTo("RTP/AVP 0");
    }
}
