package org.mcptt.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.testing.Peer;
import org.mcptt.sip.testing.Text;

class FirstToAnswerTest extends ServiceLab {
    private static final String NOT_SELECTED = plain("release-reason", "not selected for call");

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void allRingWhateverTheirSettingAndTheFirstAnswerRemovesTheOthers(boolean floorControl) {
        begin();
        setting("bob", "automatic");
        callers.send(invite("alice", floorControl ? OFFER : SPEECH, FIRST, "bob", "carol", "bob")
                .set("Priv-Answer-Mode", "Auto"));
        SipRequest bob = ringing("bob");
        SipRequest carol = ringing("carol");
        assertThat(mode(bob)).isEqualTo("Answer-Mode: Manual, Priv-Answer-Mode: Manual");
        assertThat(body(bob)).contains(FIRST, uri("mcptt-request-uri", id("bob")));
        assertThat(callers.drain()).containsExactly("100", "183");

        callees.reply(carol, callees.response(200, carol).body("application/sdp", floorControl ? ANSWER : SPEECH));
        callees.request("ACK");
        cancelled(callees, callees.request("CANCEL"), bob);
        callees.request("ACK");
        SipResponse success = callers.response(200);
        callers.send(callers.ack(success));
        assertThat(body(success)).contains(uri("mcptt-called-party-id", id("carol")));
        assertThat(media.paths)
                .extracting(path -> path.started)
                .containsExactly(null, floorControl ? "first turn: CALLER" : "no floor control");
        assertThat(application.status().busyUsers()).isEqualTo(2);
        hangUp(callees, carol, callers);
        assertThat(log).singleElement().asString().contains("callee=" + id("carol") + " ", "first-to-answer=2");
    }

    @Test
    void ofTwoAnswersAtOnceTheSecondGetsAByeAndNoSpeech() {
        begin();
        callers.send(calling("alice", FIRST, "bob", "carol"));
        SipRequest bob = ringing("bob");
        SipRequest carol = ringing("carol");
        callees.reply(bob, callees.response(200, bob).body("application/sdp", ANSWER));
        callees.reply(carol, callees.response(200, carol).body("application/sdp", ANSWER));
        callees.request("ACK");
        callees.reply(callees.request("CANCEL"), 200);
        callees.request("ACK");
        SipRequest bye = hungUp(callees);
        assertThat(bye.callId()).isEqualTo(carol.callId());
        assertThat(body(bye)).contains(NOT_SELECTED);
        assertThat(callers.drain()).containsExactly("100", "183", "200");
        assertThat(media.paths.get(1).started).isNull();
        assertThat(media.portsInUse()).isEqualTo(6);
    }

    @Test
    void itNeedsItsRightAndOneCalleeWhoMayBeCalled() {
        user("dave", ALL + ", request-first-to-answer-call", "may-call: ['" + id("bob") + "']");
        begin();
        assertThat(refusal(calling("carol", FIRST, "alice", "bob"))).isEqualTo("403/156");
        assertThat(refusal(calling("dave", FIRST, "alice", "carol"))).isEqualTo("403/153");
        assertThat(refusal(calling("dave", FIRST))).isEqualTo("403/145");
        assertThat(refusal(calling(
                        "alice",
                        FIRST,
                        IntStream.range(0, 101).mapToObj(n -> "u" + n).toArray(String[]::new))))
                .isEqualTo("403/145");
        callers.send(calling("dave", FIRST, "carol", "bob"));
        invited("bob");
        assertThat(callees.drain()).isEmpty();
    }

    @Test
    void itIsNeverForwardedAndWhenAllFailNoReasonIsGiven() {
        user("bob", ALL + ", call-forwarding, call-forward-manual-input", "forwarding: {always: '" + id("dave") + "'}");
        begin("forwarding: server");
        Text invite = calling("alice", FIRST, "bob", "erin", "nobody");
        callers.send(invite);
        SipRequest bob = invited("bob");
        assertThat(refusal(message(
                        "bob",
                        "alice",
                        plain("request-type", "forward-private-call-request")
                                + plain("forwarding-target-orig-id", id("dave")))))
                .isEqualTo("403/173");
        callees.reply(bob, 603);
        assertThat(outcome(failure(invite, 480))).isEqualTo("480");
        assertThat(lastLog()).contains("no callee took the call", "not registered");
        assertIdle();
    }

    @Test
    void aPartnersUserCanWinOrLose() {
        begin();
        callers.send(calling("alice", FIRST, "bob", ZED, YAN));
        SipRequest bob = ringing("bob");
        SipRequest zed = partner.request("INVITE");
        SipRequest yan = partner.request("INVITE");
        assertThat(mode(zed)).contains("Priv-Answer-Mode: Manual");
        partner.reply(yan, 180);
        partner.reply(zed, partner.response(200, zed).body("application/sdp", ANSWER));
        partner.request("ACK");
        cancelled(partner, partner.request("CANCEL"), yan);
        cancelled(callees, callees.request("CANCEL"), bob);
        callers.response(183);
        assertThat(body(callers.response(200))).contains(uri("mcptt-called-party-id", ZED));
    }

    @Test
    void aPartnersCallRingsOurAutomaticUser() {
        begin();
        setting("bob", "automatic");
        partner.send(theirInvite(ZED, "bob", FIRST).set("Priv-Answer-Mode", "Manual"));
        assertThat(mode(invited("bob"))).isEqualTo("Answer-Mode: Manual, Priv-Answer-Mode: Manual");
    }

    @Test
    void anAliasRingsAllItsHoldersAndTheCallersCancelReachesThemAll() {
        begin();
        List.of("alice", "bob", "carol").forEach(name -> activate(name, PATROL));
        Text invite = calling("alice", FIRST + TO_ALIAS, PATROL);
        callers.send(invite);
        assertThat(body(ringing("bob")))
                .contains(uri("called-functional-alias-URI", PATROL))
                .doesNotContain(TO_ALIAS);
        ringing("carol");
        callers.send(Peer.companion("CANCEL", invite));
        assertThat(callees.drain()).containsExactly("CANCEL", "CANCEL");
        assertIdle();
    }

    @Test
    void anEmergencyToOneCalleeLeavesTheOthersRinging() {
        user("dave", "emergency-private-call", "");
        begin();
        callers.send(calling("alice", FIRST, "bob", "carol"));
        SipRequest bob = ringing("bob");
        ringing("carol");
        callers.send(calling("dave", PRIVATE + EMERGENCY, "bob"));
        assertThat(callees.request("CANCEL").callId()).isEqualTo(bob.callId());
        invited("bob");
        assertThat(application.status().calls()).isEqualTo(2);
    }
}
