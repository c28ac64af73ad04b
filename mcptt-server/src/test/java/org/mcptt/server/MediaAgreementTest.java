package org.mcptt.server;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.floor.server.Party;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.testing.Text;

/** What the parties agree at the start of a call, and the later offers and answers that stay within it. */
class MediaAgreementTest extends AgreementLab {
    @Test
    void aHoldAndAResumeAreAnsweredWithThePackingInUse() {
        startServices();
        call(sdp("100=aligned 101=efficient"), sdp("101=efficient"));

        bob.offers(sdp("101=efficient", "sendonly"));
        SipResponse held = bob.gets(200);
        bob.offers(sdp("100=aligned 101=efficient"));
        SipResponse resumed = bob.gets(200);

        assertThat(body(held)).contains("RTP/AVP 101\r\n", "a=recvonly");
        assertThat(body(resumed)).contains("RTP/AVP 101\r\n", "a=sendrecv");
        assertThat(version(resumed)).isEqualTo(version(held) + 1).isEqualTo(3);
        assertSettled();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "AMR-WB/16000   | octet-align=0          | amr-wb/16000/1 | max-red=0                  | 200",
                "AMR-WB/16000   | crc=1                  | AMR-WB/16000   | Octet-Align = 1; crc=1     | 200",
                "AMR-WB/16000   | max-red=0              | AMR-WB/16000   | mode-set=2                 | 200",
                "EVS/16000      | br=13.2                | EVS/16000      | br=13.2;hf-only=1          | 200",
                "AMR-WB/16000   | octet-align=1          | AMR-WB/16000   | max-red=0                  | 488",
                "AMR-WB/16000   | octet-align=1          | AMR-WB/16000   | octet-align=1;crc=1        | 488",
                "AMR-WB/16000   | octet-align=1          | AMR-WB/16000   | interleaving=4             | 488",
                "AMR-WB/16000   | octet-align=1          | AMR-WB/16000   | robust-sorting=1           | 488",
                "AMR-WB/16000   | mode-set=0,1           | AMR-WB/16000   | mode-set=8                 | 488",
                "AMR-WB/16000/2 | max-red=0              | AMR-WB/16000   | max-red=0                  | 488",
                "AMR-WB/16000   | max-red=0              | AMR-WB/8000    | max-red=0                  | 488"
            })
    void formatsAreComparedByMeaning(String offered, String asked, String answered, String given, int status) {
        startServices();
        Text invite = invite("alice", SPEECH.replace("AMR-WB/16000", offered + "\na=fmtp:96 " + asked), PRIVATE, "bob");
        SipRequest delivered = sendAndExpectInvite(invite);

        callees.reply(
                delivered,
                callees.response(200, delivered)
                        .body(SDP, SPEECH.replace("AMR-WB/16000", answered + "\na=fmtp:96 " + given)));

        callers.expectResponse(status);
    }

    @Test
    void eachPartyIsToldThePayloadTypeThatTheOtherReceives() {
        startServices();
        Connected call = call(sdp("96=efficient 97=aligned"), sdp("96=aligned"));
        assertThat(body(call.success())).contains("RTP/AVP 96\r\n", "a=fmtp:96 octet-align=1");

        bob.offers(sdp("96=aligned", "sendonly"));
        assertThat(body(bob.gets(200))).contains("RTP/AVP 97\r\n", "a=fmtp:97 octet-align=1");
        alice.offers(sdp("96=efficient 97=aligned"));
        assertThat(version(alice.gets(200))).isEqualTo(version(call.success()));
        assertSettled();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "96=efficient 0=pcmu 101=dtmf",
                "0=pcmu 101=dtmf 96=efficient",
                "98=evs 8=pcma 0=pcmu 97=efficient 96=efficient 101=dtmf 13=noise"
            })
    void anOfferThatRepeatsReordersOrWidensTheListConcernsOneLeg(String formats) {
        startServices();
        Connected call = call(sdp("8=pcma 0=pcmu 96=efficient 101=dtmf 13=noise"), sdp("96=efficient 0=pcmu 101=dtmf"));

        alice.offers(sdp(formats));

        assertThat(audio(alice.gets(200))).isEqualTo(audio(call.success())).isEqualTo("RTP/AVP 96 0 101");
        assertSettled();
    }

    @Test
    void aModeSetThatTheAnswerAddedMayBeRepeatedOrLeftOut() {
        startServices();
        call(sdp("96=efficient"), sdp("96=slow"));

        for (String formats : new String[] {"96=slow", "96=efficient"}) {
            alice.offers(sdp(formats));
            assertThat(body(alice.gets(200))).contains("mode-set=0,1,2");
        }
        assertSettled();
    }

    @Test
    void anEmergencyReinviteOffersOnlyWhatWasAgreed() {
        startServices();
        call(sdp("98=evs 96=efficient 8=pcma"), sdp("8=pcma"));

        alice.offers(sdp("98=evs 8=pcma"), EMERGENCY);

        assertThat(audio(alice.gets(200))).isEqualTo("RTP/AVP 8");
        SipRequest upgrade = bob.answers(sdp("8=pcma"));
        assertThat(audio(upgrade)).isEqualTo("RTP/AVP 8");
        assertThat(version(upgrade)).isEqualTo(2);
        assertSettled();
    }

    @Test
    void aReinviteWithoutAnOfferGetsOnlyWhatWasAgreed() {
        startServices();
        call(sdp("98=evs 96=efficient 8=pcma"), sdp("96=efficient"));

        assertThat(audio(bob.asksForAnOfferAndAnswers(sdp("96=efficient")))).isEqualTo("RTP/AVP 96");
        assertSettled();
    }

    @Test
    void aSessionRefreshOffersOnlyWhatWasAgreedAndThenKeepsItsVersion() {
        startServices("probe-after: 1h");
        SipRequest delivered = sendAndExpectInvite(invite("alice", sdp("98=evs 8=pcma"), PRIVATE, "bob"));
        callees.reply(
                delivered,
                callees.response(200, delivered)
                        .set("Session-Expires", "90;refresher=uac")
                        .body(SDP, sdp("8=pcma")));
        callees.expectRequest("ACK");
        callers.send(callers.ack(callers.expectResponse(200)));

        for (int round = 0; round < 2; round++) {
            clock.elapseSeconds(45);
            SipRequest refresh = expectReinvite(callees, sdp("8=pcma"));
            assertThat(audio(refresh) + " v" + version(refresh)).isEqualTo("RTP/AVP 8 v2");
        }
    }

    @Test
    void anAnswerHasTheOneCryptoLineInUseUnderTheOffersTag() {
        startServices();
        Connected call = call(
                sdp("0=pcmu", crypto(1, LONG_TAG, "A1"), crypto(2, SHORT_TAG, "A2")),
                sdp(
                        "0=pcmu",
                        crypto(9, "F8_128_HMAC_SHA1_80", "B9"),
                        crypto(2, SHORT_TAG, "B2"),
                        crypto(1, LONG_TAG, "B1")));
        assertThat(keys(call.delivered())).hasSize(2);
        assertThat(keys(call.success())).containsExactly(crypto(2, SHORT_TAG, "B2"));

        bob.offers(sdp("0=pcmu", crypto(1, LONG_TAG, "B3"), crypto(5, SHORT_TAG, "B2"), "sendonly"));

        assertThat(keys(bob.gets(200))).containsExactly(crypto(5, SHORT_TAG, "A2"));
        assertSettled();
    }

    @Test
    void anAnswerThatDropsSrtpOrHasNoOfferedSuiteFailsTheCall() {
        startServices();
        for (String answer : new String[] {sdp("0=pcmu"), sdp("0=pcmu", crypto(1, SHORT_TAG, "B1"))}) {
            Text invite = invite("alice", sdp("0=pcmu", crypto(1, LONG_TAG, "A1")), PRIVATE, "bob");
            SipRequest delivered = sendAndExpectInvite(invite);
            callees.reply(delivered, callees.response(200, delivered).body(SDP, answer));
            callees.expectRequest("ACK");
            expectBye(callees);
            expectFailure(invite, 488);
        }
        assertThat(log).hasSize(2).allMatch(line -> line.contains("SRTP"));
    }

    @Test
    void aMikeyMessageNeedNotBeRepeated() {
        startServices();
        String keyless = sdp("0=pcmu").replace("RTP/AVP", "RTP/SAVP");
        call(sdp("0=pcmu", "key-mgmt:mikey QUJD"), keyless);

        alice.offers(keyless, EMERGENCY);

        assertThat(keys(alice.gets(200))).isEmpty();
        assertThat(keys(bob.answers(keyless))).containsExactly("key-mgmt:mikey QUJD");
        assertSettled();
    }

    @Test
    void aCallThatStartedOnHoldIsResumedOnBothLegs() {
        startServices();
        call(sdp("0=pcmu"), sdp("0=pcmu", "inactive"));

        bob.offers(sdp("0=pcmu"));

        bob.gets(200);
        assertThat(body(alice.answers(sdp("0=pcmu")))).contains("a=sendrecv");
        assertSettled();
    }

    @Test
    void singleFormatOffersOneSpeechFormatWithItsDtmfAndPrefersTheOneInUse() {
        start("media: {single-format: true}");
        Connected call =
                call(sdp("111=opus 97=aligned 96=efficient 0=pcmu 101=dtmf 13=noise"), sdp("97=aligned 101=dtmf"));
        assertThat(audio(call.delivered())).isEqualTo("RTP/AVP 97 101");

        alice.offers(sdp("0=pcmu 97=aligned"));

        assertThat(audio(bob.answers(sdp("97=aligned")))).isEqualTo("RTP/AVP 97");
        assertThat(audio(alice.gets(200))).isEqualTo("RTP/AVP 97");
        assertSettled();
    }

    private SipRequest ringReliably(String offer, String answer) {
        SipRequest delivered = sendAndExpectInvite(invite("alice", offer, PRIVATE, "bob"));
        callees.reply(
                delivered,
                callees.response(183, delivered)
                        .set("Require", "100rel")
                        .set("RSeq", "1")
                        .body(SDP, answer));
        callees.reply(callees.expectRequest("PRACK"), 200);
        callers.expectResponse(183);
        return delivered;
    }

    private SipResponse update(SipRequest delivered, String sdp) {
        return callees.exchange(inDialog(callees, "UPDATE", delivered).body(SDP, sdp));
    }

    @ParameterizedTest(name = "the 200 repeats the first answer: {0}")
    @ValueSource(booleans = {true, false})
    void theCalleesEarlyUpdateMayChooseAnythingThatTheCallerOffered(boolean repeats) {
        startServices();
        String first = sdp("96=efficient", crypto(1, LONG_TAG, "B1"));
        SipRequest delivered =
                ringReliably(sdp("96=efficient 8=pcma", crypto(1, LONG_TAG, "A1"), crypto(2, SHORT_TAG, "A2")), first);

        SipResponse updated = expect(
                200,
                update(
                        delivered,
                        sdp("0=pcmu 8=pcma", crypto(7, SHORT_TAG, "B2"))
                                .replace("4000", "4400")
                                .replace("o=- 1 1", "o=- 1 2")));
        expect(488, update(delivered, sdp("0=pcmu", crypto(7, SHORT_TAG, "B3"))));
        assertThat(media.last().peers).doesNotContainKey(Party.CALLEE);
        Text success = callees.response(200, delivered);
        callees.reply(delivered, repeats ? success.body(SDP, first) : success);

        assertThat(audio(updated) + " v" + version(updated)).isEqualTo("RTP/SAVP 8 v2");
        assertThat(keys(updated)).containsExactly(crypto(7, SHORT_TAG, "A2"));
        callees.expectRequest("ACK");
        SipResponse answer = callers.expectResponse(200);
        assertThat(audio(answer)).isEqualTo("RTP/SAVP 8");
        assertThat(keys(answer)).containsExactly(crypto(2, SHORT_TAG, "B2"));
        assertThat(media.last().peers.get(Party.CALLEE).rtp().getPort()).isEqualTo(4400);
        bob = new Side(callees, delivered);
        bob.offers(sdp("8=pcma", crypto(7, SHORT_TAG, "B2"), "sendonly"));
        assertThat(version(bob.gets(200))).isEqualTo(3);
    }

    @Test
    void anEarlyUpdateCountsOnlyForItsOwnFork() {
        startServices();
        SipRequest delivered = ringReliably(sdp("96=efficient 8=pcma"), sdp("96=efficient"));
        expect(200, update(delivered, sdp("8=pcma")));

        callees.reply(
                delivered,
                callees.response(200, delivered)
                        .set("To", delivered.required("To") + ";tag=other")
                        .body(SDP, sdp("96=efficient")));

        assertThat(audio(callers.expectResponse(200))).isEqualTo("RTP/AVP 96");
    }

    @Test
    void anEarlyOfferMustWaitWhileTheFirstOneOfItsDialogIsUnanswered() {
        startServices();
        SipRequest delivered = sendAndExpectInvite(invite("alice", "bob"));
        callees.reply(delivered, callees.response(183, delivered).body(SDP, ANSWER));
        SipResponse progress = callers.expectResponse(183);

        expect(491, update(delivered, ANSWER));
        SipResponse toCaller =
                callers.exchange(inDialog(callers, "UPDATE", progress).body(SDP, OFFER));

        assertThat(expect(500, toCaller).header("Retry-After")).isPresent();
        answer(delivered, ANSWER);
    }
}
