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
        startServices();
        publishSetting("bob", "automatic");
        callers.send(invite("alice", floorControl ? OFFER : SPEECH, FIRST, "bob", "carol", "bob")
                .set("Priv-Answer-Mode", "Auto"));
        SipRequest bob = expectInviteAndRing("bob");
        SipRequest carol = expectInviteAndRing("carol");
        assertThat(mode(bob)).isEqualTo("Answer-Mode: Manual, Priv-Answer-Mode: Manual");
        assertThat(body(bob)).contains(FIRST, uri("mcptt-request-uri", id("bob")));
        assertThat(callers.drain()).containsExactly("100", "183");

        callees.reply(carol, callees.response(200, carol).body("application/sdp", floorControl ? ANSWER : SPEECH));
        callees.expectRequest("ACK");
        acceptCancel(callees, callees.expectRequest("CANCEL"), bob);
        callees.expectRequest("ACK");
        SipResponse success = callers.expectResponse(200);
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
        startServices();
        callers.send(inviteWithInfo("alice", FIRST, "bob", "carol"));
        SipRequest bob = expectInviteAndRing("bob");
        SipRequest carol = expectInviteAndRing("carol");
        callees.reply(bob, callees.response(200, bob).body("application/sdp", ANSWER));
        callees.reply(carol, callees.response(200, carol).body("application/sdp", ANSWER));
        callees.expectRequest("ACK");
        callees.reply(callees.expectRequest("CANCEL"), 200);
        callees.expectRequest("ACK");
        SipRequest bye = expectBye(callees);
        assertThat(bye.callId()).isEqualTo(carol.callId());
        assertThat(body(bye)).contains(NOT_SELECTED);
        assertThat(callers.drain()).containsExactly("100", "183", "200");
        assertThat(media.paths.get(1).started).isNull();
        assertThat(media.portsInUse()).isEqualTo(6);
    }

    @Test
    void itNeedsItsRightAndOneCalleeWhoMayBeCalled() {
        user("dave", ALL + ", request-first-to-answer-call", "may-call: ['" + id("bob") + "']");
        startServices();
        assertThat(expectRefusal(inviteWithInfo("carol", FIRST, "alice", "bob")))
                .isEqualTo("403/156");
        assertThat(expectRefusal(inviteWithInfo("dave", FIRST, "alice", "carol")))
                .isEqualTo("403/153");
        assertThat(expectRefusal(inviteWithInfo("dave", FIRST))).isEqualTo("403/145");
        assertThat(expectRefusal(inviteWithInfo(
                        "alice",
                        FIRST,
                        IntStream.range(0, 101).mapToObj(n -> "u" + n).toArray(String[]::new))))
                .isEqualTo("403/145");
        callers.send(inviteWithInfo("dave", FIRST, "carol", "bob"));
        expectInvite("bob");
        assertThat(callees.drain()).isEmpty();
    }

    @Test
    void itIsNeverForwardedAndWhenAllFailNoReasonIsGiven() {
        user("bob", ALL + ", call-forwarding, call-forward-manual-input", "forwarding: {always: '" + id("dave") + "'}");
        startServices("forwarding: server");
        Text invite = inviteWithInfo("alice", FIRST, "bob", "erin", "nobody");
        callers.send(invite);
        SipRequest bob = expectInvite("bob");
        assertThat(expectRefusal(message(
                        "bob",
                        "alice",
                        plain("request-type", "forward-private-call-request")
                                + plain("forwarding-target-orig-id", id("dave")))))
                .isEqualTo("403/173");
        callees.reply(bob, 603);
        assertThat(outcome(expectFailure(invite, 480))).isEqualTo("480");
        assertThat(lastLog()).contains("no callee took the call", "not registered");
        assertIdle();
    }

    @Test
    void aPartnersUserCanWinOrLose() {
        startServices();
        callers.send(inviteWithInfo("alice", FIRST, "bob", ZED, YAN));
        SipRequest bob = expectInviteAndRing("bob");
        SipRequest zed = partner.expectRequest("INVITE");
        SipRequest yan = partner.expectRequest("INVITE");
        assertThat(mode(zed)).contains("Priv-Answer-Mode: Manual");
        partner.reply(yan, 180);
        partner.reply(zed, partner.response(200, zed).body("application/sdp", ANSWER));
        partner.expectRequest("ACK");
        acceptCancel(partner, partner.expectRequest("CANCEL"), yan);
        acceptCancel(callees, callees.expectRequest("CANCEL"), bob);
        callers.expectResponse(183);
        assertThat(body(callers.expectResponse(200))).contains(uri("mcptt-called-party-id", ZED));
    }

    @Test
    void aPartnersCallRingsOurAutomaticUser() {
        startServices();
        publishSetting("bob", "automatic");
        partner.send(partnerInvite(ZED, "bob", FIRST).set("Priv-Answer-Mode", "Manual"));
        assertThat(mode(expectInvite("bob"))).isEqualTo("Answer-Mode: Manual, Priv-Answer-Mode: Manual");
    }

    @Test
    void anAliasRingsAllItsHoldersAndTheCallersCancelReachesThemAll() {
        startServices();
        List.of("alice", "bob", "carol").forEach(name -> activate(name, PATROL));
        Text invite = inviteWithInfo("alice", FIRST + TO_ALIAS, PATROL);
        callers.send(invite);
        assertThat(body(expectInviteAndRing("bob")))
                .contains(uri("called-functional-alias-URI", PATROL))
                .doesNotContain(TO_ALIAS);
        expectInviteAndRing("carol");
        callers.send(Peer.cancelOrAck("CANCEL", invite));
        assertThat(callees.drain()).containsExactly("CANCEL", "CANCEL");
        assertIdle();
    }

    @Test
    void anEmergencyToOneCalleeLeavesTheOthersRinging() {
        user("dave", "emergency-private-call", "");
        startServices();
        callers.send(inviteWithInfo("alice", FIRST, "bob", "carol"));
        SipRequest bob = expectInviteAndRing("bob");
        expectInviteAndRing("carol");
        callers.send(inviteWithInfo("dave", PRIVATE + EMERGENCY, "bob"));
        assertThat(callees.expectRequest("CANCEL").callId()).isEqualTo(bob.callId());
        expectInvite("bob");
        assertThat(application.status().calls()).isEqualTo(2);
    }
}
