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
        begin();
        Connected old = connect(invite("alice", offer, PRIVATE, "bob"), answer);
        SipRequest asked = relay(
                callers,
                message("alice", "bob", request("carol") + uri("mcptt-calling-user-id", id("dave")) + EMERGENCY),
                callees);
        assertThat(asked.uri()).isEqualTo(impu("bob"));
        assertThat(body(asked))
                .contains(uri("mcptt-calling-user-id", id("alice")), uri("mcptt-called-party-id", id("carol")))
                .doesNotContain("emergency");
        assertThat(refusal(calling("bob", TRANSFERRED, "dave"))).isEqualTo("403/170");
        Connected fresh = connect(invite("bob", offer, TRANSFERRED, "carol"), answer);
        String outcome = plain("transfer-call-outcome", "success");
        assertThat(body(relay(
                        callers,
                        message("bob", "alice", plain("response-type", "transfer-private-call-response") + outcome),
                        callees)))
                .contains(outcome);
        hangUp(callers, old.success(), callees);
        hangUp(callers, fresh.success(), callees);
        assertThat(lastLog()).contains("transferred-by=" + id("alice"));
        assertThat(refusal(calling("bob", TRANSFERRED, "carol"))).isEqualTo("403/170");
        assertIdle();
    }

    @Test
    void itNeedsTheRightAnAllowedTargetAndARealCall() {
        user("bob", ALL + ", call-transfer", "may-transfer-to: ['" + id("carol") + "', '" + MEDIC + "']");
        begin();
        assertThat(refusal(message("alice", "bob", request("carol")))).isEqualTo("403/170");
        connect(invite("dave", "bob"), ANSWER);
        assertThat(refusal(message("dave", "bob", request("carol")))).isEqualTo("403/170");
        assertThat(refusal(message("bob", "dave", request("alice")))).isEqualTo("403/170");
        assertThat(refusal(message("bob", "dave", request("alice") + uri("called-functional-alias-URI", MEDIC))))
                .isEqualTo("403/170");
        assertThat(refusal(message("bob", "dave", request(MEDIC) + TO_ALIAS))).isEqualTo("403/145");
        assertThat(refusal(calling("bob", ANNOUNCED, "alice"))).isEqualTo("403/170");
        assertThat(outcome(partner.ask(theirMessage(ZED, "dave", request("carol")))))
                .isEqualTo("403/170");
        assertThat(refusal(calling("dave", TRANSFERRED, "carol"))).isEqualTo("403/170");
        assertThat(application.status().calls()).isOne();
    }

    @Test
    void aBadTargetOrAFailedCallLeavesTheOldOne() {
        user("carol", ALL, "may-be-called-by: ['" + id("alice") + "']");
        begin();
        connect();
        assertThat(refusal(message("alice", "bob", request("nobody")))).isEqualTo("404");
        assertThat(refusal(message("alice", "bob", request("bob")))).isEqualTo("403/145");
        relay(callers, message("alice", "bob", request("carol")), callees);
        assertThat(refusal(calling("bob", TRANSFERRED, "carol"))).isEqualTo("403/159");
        assertThat(List.of(application.status().calls(), application.status().busyUsers()))
                .containsExactly(1, 2);
    }

    @Test
    void thePermitLapsesAndIsTakenBackIfTheHandsetRefusesTheRequest() {
        begin("probe-after: 10m");
        connect();
        relay(callers, message("alice", "bob", request("carol")), callees);
        clock.elapseSeconds(60);
        assertThat(refusal(calling("bob", TRANSFERRED, "carol"))).isEqualTo("403/170");
        callers.send(message("alice", "bob", request("carol")));
        callees.reply(callees.request("MESSAGE"), 405);
        callers.response(405);
        assertThat(refusal(calling("bob", TRANSFERRED, "carol"))).isEqualTo("403/170");
    }

    @Test
    void anAliasIsResolvedForTheTransferee() {
        begin();
        activate("carol", MEDIC);
        connect();
        assertThat(body(relay(callers, message("alice", "bob", request(MEDIC) + TO_ALIAS), callees)))
                .contains(uri("mcptt-called-party-id", id("carol")), MEDIC);
        assertThat(tryCall(calling("bob", TRANSFERRED, "carol")).uri()).isEqualTo(impu("carol"));
    }

    /** alice holds bob, consults carol, and asks bob to take her place. */
    private Connected announce() {
        Connected old = connect();
        assertThat(body(reinvite(callers, old.success(), OFFER.replace("m=app", "a=sendonly\nm=app"), "")))
                .contains("a=recvonly");
        Text invite = calling("alice", ANNOUNCED, "carol");
        SipRequest consultation = deliver(invite);
        assertThat(body(consultation)).contains(plain("transfer-announced-ind", "true"));
        String replaces = plain(
                "replaces-header-value",
                consultation.callId() + ";to-tag=peer;from-tag="
                        + consultation.from().tag());
        callees.reply(
                consultation,
                callees.response(200, consultation).multipart("application/sdp", ANSWER, INFO, info(replaces)));
        callees.request("ACK");
        SipResponse success = callers.response(200);
        callers.send(callers.ack(success));
        assertThat(body(success)).contains(replaces);
        assertThat(refusal(calling("alice", ANNOUNCED, "dave")))
                .as("a third call")
                .isEqualTo("486/124");
        assertThat(body(relay(callers, message("alice", "bob", request("carol") + replaces), callees)))
                .contains(replaces);
        return new Connected(invite, consultation, success);
    }

    @Test
    void anAnnouncedTransferReplacesTheConsultation() {
        begin();
        Connected consultation = announce();
        Connected fresh = connect(
                calling("bob", TRANSFERRED, "carol").set("Replaces", "something-else;to-tag=1;from-tag=2"), ANSWER);
        assertThat(fresh.delivered().required("Replaces"))
                .startsWith(consultation.delivered().callId() + ";to-tag=peer");
        hangUp(callees, consultation.delivered(), callers);
        assertThat(application.status().calls()).isEqualTo(2);
    }

    @Test
    void afterAHangUpInTheMiddleTheTargetGetsAnOrdinaryCall() {
        begin();
        hangUp(callers, announce().success(), callees);
        assertThat(tryCall(calling("bob", TRANSFERRED, "carol")).header("Replaces"))
                .isEmpty();
    }

    @Test
    void theTransferorMayHangUpWhileTheTargetRings() {
        begin();
        Connected old = connect();
        relay(callers, message("alice", "bob", request("carol")), callees);
        SipRequest carol = deliver(calling("bob", TRANSFERRED, "carol"));
        hangUp(callers, old.success(), callees);
        hangUp(callers, answer(carol, ANSWER), callees);
        assertIdle();
    }

    @Test
    void replacesGetsNobodyPastABusyUser() {
        begin();
        Connected call = connect();
        String replaces = call.delivered().callId() + ";to-tag=peer;from-tag="
                + call.delivered().from().tag();
        assertThat(refusal(invite("carol", "bob").set("Replaces", replaces))).isEqualTo("486");
        assertThat(outcome(partner.ask(theirInvite(ZED, "bob", TRANSFERRED).set("Replaces", replaces))))
                .isEqualTo("486");
    }

    @Test
    void aForwardedCallCanBeTransferred() {
        user("bob", ALL + ", call-forwarding", "forwarding: {always: '" + id("carol") + "'}");
        begin("forwarding: server");
        callers.send(invite("alice", "bob"));
        callers.response(181);
        SipResponse old = answer(invited("carol"), ANSWER);
        assertThat(refusal(message("alice", "bob", request("dave")))).isEqualTo("403/170");
        relay(callers, message("alice", "carol", request("dave")), callees);
        Connected fresh = connect(calling("carol", TRANSFERRED, "dave"), ANSWER);
        hangUp(callers, old, callees);
        hangUp(callers, fresh.success(), callees);
        assertIdle();
    }

    @Test
    void requestsAndHoldCrossToAndFromAPartner() {
        begin();
        partner.send(theirInvite(ZED, "alice", PRIVATE));
        SipRequest invite = invited("alice");
        callees.reply(invite, callees.response(200, invite).body("application/sdp", ANSWER));
        callees.request("ACK");
        partner.send(partner.ack(partner.response(200)));
        reinvite(callees, invite, ANSWER.replace("m=app", "a=sendonly\nm=app"), "");
        assertThat(body(reinvited(partner, OFFER.replace("m=app", "a=recvonly\nm=app"))))
                .contains("a=sendonly");
        reinvite(callees, invite, ANSWER, "");
        assertThat(body(reinvited(partner, OFFER))).contains("a=sendrecv");

        SipRequest asked = relay(callers, message("alice", ZED, request("carol")), partner);
        assertThat(asked.uri()).isEqualTo(THEIRS);
        assertThat(body(asked)).contains(uri("mcptt-request-uri", ZED));
        relay(partner, theirMessage(ZED, "alice", request(YAN)), callees);
        callers.send(calling("alice", TRANSFERRED, YAN));
        assertThat(body(partner.request("INVITE"))).contains(plain("call-transfer-ind", "true"));
    }
}
