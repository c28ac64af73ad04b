package org.mcptt.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.testing.Text;

class TransferTest extends ServiceLab {
    private static final String TRANSFERRED = PRIVATE + plain("call-transfer-ind", "true");
    private static final String ANNOUNCED = PRIVATE + plain("transfer-announced-ind", "true");

    private static String request(String target) {
        return uri("mcptt-called-party-id", id(target)) + plain("request-type", "transfer-private-call-request");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theTransfereeCallsTheTargetOnceAndTheTransferorThenLeaves(boolean floorControl) {
        String offer = floorControl ? OFFER : SPEECH;
        String answer = floorControl ? ANSWER : SPEECH;
        user("bob", ALL, "may-call: ['" + id("alice") + "']");
        startServices();
        Connected old = connect(invite("alice", offer, PRIVATE, "bob"), answer);
        SipRequest asked = sendAndExpectMessage(
                callers,
                message("alice", "bob", request("carol") + uri("mcptt-calling-user-id", id("dave")) + EMERGENCY),
                callees);
        assertThat(asked.uri()).isEqualTo(impu("bob"));
        assertThat(body(asked))
                .contains(uri("mcptt-calling-user-id", id("alice")), uri("mcptt-called-party-id", id("carol")))
                .doesNotContain("emergency");
        assertThat(expectRefusal(inviteWithInfo("bob", TRANSFERRED, "dave"))).isEqualTo("403/170");
        Connected fresh = connect(invite("bob", offer, TRANSFERRED, "carol"), answer);
        String outcome = plain("transfer-call-outcome", "success");
        assertThat(body(sendAndExpectMessage(
                        callers,
                        message("bob", "alice", plain("response-type", "transfer-private-call-response") + outcome),
                        callees)))
                .contains(outcome);
        hangUp(callers, old.success(), callees);
        hangUp(callers, fresh.success(), callees);
        assertThat(lastLog()).contains("transferred-by=" + id("alice"));
        assertThat(expectRefusal(inviteWithInfo("bob", TRANSFERRED, "carol"))).isEqualTo("403/170");
        assertIdle();
    }

    @Test
    void itNeedsTheRightAnAllowedTargetAndARealCall() {
        user("bob", ALL + ", call-transfer", "may-transfer-to: ['" + id("carol") + "', '" + MEDIC + "']");
        startServices();
        assertThat(expectRefusal(message("alice", "bob", request("carol")))).isEqualTo("403/170");
        connect(invite("dave", "bob"), ANSWER);
        assertThat(expectRefusal(message("dave", "bob", request("carol")))).isEqualTo("403/170");
        assertThat(expectRefusal(message("bob", "dave", request("alice")))).isEqualTo("403/170");
        assertThat(expectRefusal(message("bob", "dave", request("alice") + uri("called-functional-alias-URI", MEDIC))))
                .isEqualTo("403/170");
        assertThat(expectRefusal(message("bob", "dave", request(MEDIC) + TO_ALIAS)))
                .isEqualTo("403/145");
        assertThat(expectRefusal(inviteWithInfo("bob", ANNOUNCED, "alice"))).isEqualTo("403/170");
        assertThat(outcome(partner.exchange(partnerMessage(ZED, "dave", request("carol")))))
                .isEqualTo("403/170");
        assertThat(expectRefusal(inviteWithInfo("dave", TRANSFERRED, "carol"))).isEqualTo("403/170");
        assertThat(application.status().calls()).isOne();
    }

    @Test
    void aBadTargetOrAFailedCallLeavesTheOldOne() {
        user("carol", ALL, "may-be-called-by: ['" + id("alice") + "']");
        startServices();
        connect();
        assertThat(expectRefusal(message("alice", "bob", request("nobody")))).isEqualTo("404");
        assertThat(expectRefusal(message("alice", "bob", request("bob")))).isEqualTo("403/145");
        sendAndExpectMessage(callers, message("alice", "bob", request("carol")), callees);
        assertThat(expectRefusal(inviteWithInfo("bob", TRANSFERRED, "carol"))).isEqualTo("403/159");
        assertThat(List.of(application.status().calls(), application.status().busyUsers()))
                .containsExactly(1, 2);
    }

    @Test
    void theOneTimeAuthorisationExpiresAndIsRevokedIfTheHandsetRefusesTheRequest() {
        startServices("probe-after: 10m");
        connect();
        sendAndExpectMessage(callers, message("alice", "bob", request("carol")), callees);
        clock.elapseSeconds(60);
        assertThat(expectRefusal(inviteWithInfo("bob", TRANSFERRED, "carol"))).isEqualTo("403/170");
        callers.send(message("alice", "bob", request("carol")));
        callees.reply(callees.expectRequest("MESSAGE"), 405);
        callers.expectResponse(405);
        assertThat(expectRefusal(inviteWithInfo("bob", TRANSFERRED, "carol"))).isEqualTo("403/170");
    }

    @Test
    void anAliasIsResolvedForTheTransferee() {
        startServices();
        activate("carol", MEDIC);
        connect();
        assertThat(body(sendAndExpectMessage(callers, message("alice", "bob", request(MEDIC) + TO_ALIAS), callees)))
                .contains(uri("mcptt-called-party-id", id("carol")), MEDIC);
        assertThat(callBusyCallee(inviteWithInfo("bob", TRANSFERRED, "carol")).uri())
                .isEqualTo(impu("carol"));
    }

    /** alice holds bob, consults carol, and asks bob to take her place. */
    private Connected announce() {
        Connected old = connect();
        assertThat(body(reinvite(callers, old.success(), OFFER.replace("m=app", "a=sendonly\nm=app"), "")))
                .contains("a=recvonly");
        Text invite = inviteWithInfo("alice", ANNOUNCED, "carol");
        SipRequest consultation = sendAndExpectInvite(invite);
        assertThat(body(consultation)).contains(plain("transfer-announced-ind", "true"));
        String replaces = plain(
                "replaces-header-value",
                consultation.callId() + ";to-tag=peer;from-tag="
                        + consultation.from().tag());
        callees.reply(
                consultation,
                callees.response(200, consultation).multipart("application/sdp", ANSWER, INFO, info(replaces)));
        callees.expectRequest("ACK");
        SipResponse success = callers.expectResponse(200);
        callers.send(callers.ack(success));
        assertThat(body(success)).contains(replaces);
        assertThat(expectRefusal(inviteWithInfo("alice", ANNOUNCED, "dave")))
                .as("a third call")
                .isEqualTo("486/124");
        assertThat(body(sendAndExpectMessage(callers, message("alice", "bob", request("carol") + replaces), callees)))
                .contains(replaces);
        return new Connected(invite, consultation, success);
    }

    @Test
    void anAnnouncedTransferReplacesTheConsultation() {
        startServices();
        Connected consultation = announce();
        Connected fresh = connect(
                inviteWithInfo("bob", TRANSFERRED, "carol").set("Replaces", "something-else;to-tag=1;from-tag=2"),
                ANSWER);
        assertThat(fresh.delivered().required("Replaces"))
                .startsWith(consultation.delivered().callId() + ";to-tag=peer");
        hangUp(callees, consultation.delivered(), callers);
        assertThat(application.status().calls()).isEqualTo(2);
    }

    @Test
    void afterAHangUpInTheMiddleTheTargetGetsAnOrdinaryCall() {
        startServices();
        hangUp(callers, announce().success(), callees);
        assertThat(callBusyCallee(inviteWithInfo("bob", TRANSFERRED, "carol")).header("Replaces"))
                .isEmpty();
    }

    @Test
    void theTransferorMayHangUpWhileTheTargetRings() {
        startServices();
        Connected old = connect();
        sendAndExpectMessage(callers, message("alice", "bob", request("carol")), callees);
        SipRequest carol = sendAndExpectInvite(inviteWithInfo("bob", TRANSFERRED, "carol"));
        hangUp(callers, old.success(), callees);
        hangUp(callers, answer(carol, ANSWER), callees);
        assertIdle();
    }

    @Test
    void replacesGetsNobodyPastABusyUser() {
        startServices();
        Connected call = connect();
        String replaces = call.delivered().callId() + ";to-tag=peer;from-tag="
                + call.delivered().from().tag();
        assertThat(expectRefusal(invite("carol", "bob").set("Replaces", replaces)))
                .isEqualTo("486");
        assertThat(outcome(
                        partner.exchange(partnerInvite(ZED, "bob", TRANSFERRED).set("Replaces", replaces))))
                .isEqualTo("486");
    }

    @Test
    void aForwardedCallCanBeTransferred() {
        user("bob", ALL + ", call-forwarding", "forwarding: {always: '" + id("carol") + "'}");
        startServices("forwarding: server");
        callers.send(invite("alice", "bob"));
        callers.expectResponse(181);
        SipResponse old = answer(expectInvite("carol"), ANSWER);
        assertThat(expectRefusal(message("alice", "bob", request("dave")))).isEqualTo("403/170");
        sendAndExpectMessage(callers, message("alice", "carol", request("dave")), callees);
        Connected fresh = connect(inviteWithInfo("carol", TRANSFERRED, "dave"), ANSWER);
        hangUp(callers, old, callees);
        hangUp(callers, fresh.success(), callees);
        assertIdle();
    }

    @Test
    void requestsAndHoldCrossToAndFromAPartner() {
        startServices();
        partner.send(partnerInvite(ZED, "alice", PRIVATE));
        SipRequest invite = expectInvite("alice");
        callees.reply(invite, callees.response(200, invite).body("application/sdp", ANSWER));
        callees.expectRequest("ACK");
        partner.send(partner.ack(partner.expectResponse(200)));
        reinvite(callees, invite, ANSWER.replace("m=app", "a=sendonly\nm=app"), "");
        assertThat(body(expectReinvite(partner, OFFER.replace("m=app", "a=recvonly\nm=app"))))
                .contains("a=sendonly");
        reinvite(callees, invite, ANSWER, "");
        assertThat(body(expectReinvite(partner, OFFER))).contains("a=sendrecv");

        SipRequest asked = sendAndExpectMessage(callers, message("alice", ZED, request("carol")), partner);
        assertThat(asked.uri()).isEqualTo(PARTNER_PSI);
        assertThat(body(asked)).contains(uri("mcptt-request-uri", ZED));
        sendAndExpectMessage(partner, partnerMessage(ZED, "alice", request(YAN)), callees);
        callers.send(inviteWithInfo("alice", TRANSFERRED, YAN));
        assertThat(body(partner.expectRequest("INVITE"))).contains(plain("call-transfer-ind", "true"));
    }
}
