package org.mcptt.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.mcptt.floor.server.Party;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.testing.Text;

class EmergencyTest extends ServiceLab {
    private static final String LOCATION = "application/vnd.3gpp.mcptt-location-info+xml";
    private static final String ALERT = flag("emergency-ind", true) + flag("alert-ind", true);
    private static final String CANCEL = flag("emergency-ind", false);

    private Text alerting(String caller) {
        return from(caller, "INVITE")
                .set("Resource-Priority", "mcpttp.3")
                .multipart(
                        "application/sdp",
                        OFFER,
                        LIST,
                        list("bob"),
                        INFO,
                        info(PRIVATE + ALERT),
                        LOCATION,
                        "<location-info>here</location-info>");
    }

    @Test
    void theCalleeGetsTheIndicationsOurPriorityAndTheLocationAndTheCallerPreemptsTheFloor() {
        startServices("emergency-priority: mcpttp.14");
        Connected call = connect(alerting("alice"), ANSWER);
        assertThat(call.delivered().headers().lines("Resource-Priority")).containsExactly("mcpttp.14");
        assertThat(body(call.delivered())).contains(ALERT, LOCATION + "\r\n\r\n<location-info>here</location-info>");
        assertThat(outcome(call.success())).isEqualTo("200");
        assertThat(media.last().emergencies).containsExactly(Party.CALLER);
        hangUp(callers, call.success(), callees);
        assertThat(lastLog()).startsWith("EMERGENCY call=").contains(" emergency=caller alert=raised ");
    }

    @Test
    void theOneRightIsEnoughForAnyCallee() {
        user("carol", "emergency-private-call", "may-call: ['" + id("dave") + "']");
        user("bob", "", "may-be-called-by: ['" + id("dave") + "']");
        startServices("no-setting: reject");
        SipRequest invite = callBusyCallee(
                inviteWithInfo("carol", PRIVATE + EMERGENCY, "bob").set("Priv-Answer-Mode", "Auto"));
        assertThat(mode(invite)).as("but it does not open a microphone").isEqualTo("Answer-Mode: Manual");
    }

    @Test
    void withoutTheRightOrBeyondTheRecipientsItIsRefused() {
        user("dave", ALL + ", emergency-private-call", "emergency-recipients: ['" + id("alice") + "']");
        startServices();
        for (String caller : List.of("carol", "dave")) {
            assertThat(body(expect(403, callers.exchange(inviteWithInfo(caller, PRIVATE + EMERGENCY, "bob")))))
                    .contains(CANCEL);
            assertThat(lastLog()).startsWith("EMERGENCY ").contains("refused 403");
        }
        assertThat(expectRefusal(invite("carol", "bob").set("Resource-Priority", "mcpttp.15")))
                .isEqualTo("403");
        assertThat(expectRefusal(inviteWithInfo("alice", EMERGENCY + flag("imminentperil-ind", true), "bob")))
                .isEqualTo("403/150");
        assertThat(body(callBusyCallee(inviteWithInfo("dave", PRIVATE + EMERGENCY, "alice"))))
                .contains(EMERGENCY);
    }

    @Test
    void anOrdinaryCallCannotSmuggleAnIndicationOrAPriority() {
        startServices();
        SipRequest invite = callBusyCallee(inviteWithInfo("alice", PRIVATE + flag("alert-ind", true), "bob")
                .set("Resource-Priority", "mcpttp.15"));
        assertThat(invite.header("Resource-Priority")).isEmpty();
        assertThat(body(invite)).doesNotContain("-ind");
    }

    @Test
    void aRefusedAlertCostsOnlyTheAlertAndAnInfoSaysSoAfterTheAck() {
        user("carol", "emergency-private-call", "");
        startServices();
        SipRequest invite = sendAndExpectInvite(alerting("carol"));
        assertThat(body(invite)).contains(EMERGENCY).doesNotContain("location");
        callees.reply(invite, callees.response(200, invite).body("application/sdp", ANSWER));
        SipResponse success = callers.expectResponse(200);
        assertThat(outcome(success)).isEqualTo("200/149");
        assertThat(callers.hasReceived()).isFalse();
        callers.send(callers.ack(success));
        SipRequest info = callers.expectRequest("INFO");
        assertThat(info.required("Info-Package")).isEqualTo("g.3gpp.mcptt-info");
        assertThat(body(info)).contains(EMERGENCY);
    }

    @Test
    void itEndsABusyCalleesOrdinaryCallFirst() {
        startServices();
        connect(invite("carol", "bob"), ANSWER);
        callers.send(inviteWithInfo("alice", PRIVATE + EMERGENCY, "bob"));
        assertThat(expectBye(callees).required("Reason")).startsWith("preemption;cause=1");
        expectBye(callers);
        assertThat(lastLog()).contains("pre-empted by the emergency call");
        hangUp(callers, answer(expectInvite("bob"), ANSWER), callees);
        assertIdle();
    }

    @Test
    void itEndsNoOtherEmergencyAndARefusedOneEndsNothing() {
        user("carol", "emergency-private-call", "");
        startServices();
        connect(inviteWithInfo("carol", PRIVATE + EMERGENCY, "bob"), ANSWER);
        assertThat(expectRefusal(inviteWithInfo("dave", PRIVATE + EMERGENCY, "bob")))
                .isEqualTo("403");
        assertThat(callBusyCallee(inviteWithInfo("alice", PRIVATE + EMERGENCY, "bob"))
                        .uri())
                .isEqualTo(impu("bob"));
        assertThat(application.status().calls()).isOne();
    }

    @Test
    void aCallerAtTheLimitMayStillPlaceOne() {
        startServices();
        connect();
        assertThat(expectRefusal(invite("alice", "carol"))).isEqualTo("486/124");
        assertThat(callBusyCallee(inviteWithInfo("alice", PRIVATE + EMERGENCY, "carol"))
                        .uri())
                .isEqualTo(impu("carol"));
    }

    @Test
    void aCallIsUpgradedAndCancelledAndThePeerIsToldOfBoth() {
        startServices();
        Connected call = connect();
        expect(200, reinvite(callers, call.success(), OFFER, ALERT));
        SipRequest upgrade = expectReinvite(callees, ANSWER);
        assertThat(upgrade.required("Resource-Priority")).isEqualTo("mcpttp.15");
        assertThat(body(upgrade)).contains(ALERT, "m=audio 20004");
        assertThat(media.last().emergencies).containsExactly(Party.CALLER);

        expect(200, reinvite(callers, call.success(), OFFER, ALERT));
        assertThat(callees.drain()).as("a refresh that repeats the indications").isEmpty();

        expect(200, reinvite(callers, call.success(), OFFER, CANCEL + flag("alert-ind", false)));
        SipRequest cancel = expectReinvite(callees, ANSWER);
        assertThat(cancel.header("Resource-Priority")).contains("mcpttp.0");
        assertThat(body(cancel)).contains(CANCEL + flag("alert-ind", false));
        assertThat(media.last().emergencies).isEmpty();
        hangUp(callers, call.success(), callees);
        assertThat(lastLog()).contains("emergency=cancelled alert=cancelled");
    }

    @Test
    void upgradeAndCancelEachNeedTheirRightAndARefusalLeavesTheCall() {
        user("bob", ALL + ", emergency-private-call", "");
        startServices();
        Connected call = connect(invite("carol", "bob"), ANSWER);
        assertThat(body(expect(403, reinvite(callers, call.success(), OFFER, EMERGENCY))))
                .contains(CANCEL + flag("alert-ind", false));
        assertThat(outcome(reinvite(callees, call.delivered(), ANSWER, flag("emergency-ind", true))))
                .isEqualTo("403/150");
        expect(488, reinvite(callees, call.delivered(), ANSWER.replace("AMR-WB", "G729"), EMERGENCY));
        assertThat(media.last().emergencies).isEmpty();
        assertThat(callers.drain()).isEmpty();

        assertThat(outcome(reinvite(callees, call.delivered(), ANSWER, ALERT))).isEqualTo("200/149");
        callees.reply(callees.expectRequest("INFO"), 200);
        assertThat(body(expectReinvite(callers, OFFER))).contains(EMERGENCY);
        assertThat(body(expect(403, reinvite(callees, call.delivered(), ANSWER, CANCEL))))
                .contains(flag("emergency-ind", true));
        assertThat(media.last().emergencies).containsExactly(Party.CALLEE);
    }

    @Test
    void anUpgradeThatThePeerRefusesLeavesTheCallUp() {
        startServices();
        Connected call = connect(invite("alice", SPEECH, PRIVATE, "bob"), SPEECH);
        expect(200, reinvite(callers, call.success(), SPEECH, EMERGENCY));
        callees.reply(callees.expectRequest("INVITE"), 480);
        assertThat(callees.drain()).containsExactly("ACK");
        assertThat(application.status().calls()).isOne();
    }

    @Test
    void aPartnersEmergencyPreemptsAndItsCancelIsPassedOn() {
        startServices();
        connect(invite("carol", "bob"), ANSWER);
        partner.send(partnerInvite(ZED, "bob", PRIVATE + EMERGENCY));
        expectBye(callees);
        SipRequest invite = expectInvite("bob");
        callees.reply(invite, callees.response(200, invite).body("application/sdp", ANSWER));
        callees.expectRequest("ACK");
        SipResponse success = partner.expectResponse(200);
        partner.send(partner.ack(success));
        expect(200, reinvite(partner, success, OFFER, CANCEL));
        assertThat(body(expectReinvite(callees, ANSWER))).contains(CANCEL);
    }

    @Test
    void anAuthorisationFromAnOrdinaryCallDoesNotWidenTheRecipientsButAListedAliasCounts() {
        user("carol", ALL + ", emergency-private-call", "emergency-recipients: ['" + MEDIC + "']");
        user("bob", ALL + ", call-forwarding", "forwarding: {always: '" + id("dave") + "'}");
        startServices();
        expect(480, callers.exchange(invite("carol", "bob")));
        expectMessage(callees);
        assertThat(expectRefusal(
                        inviteWithInfo("carol", PRIVATE + EMERGENCY + plain("call-forwarding-ind", "true"), "dave")))
                .isEqualTo("403");
        activate("dave", MEDIC);
        assertThat(callBusyCallee(inviteWithInfo("carol", PRIVATE + EMERGENCY, "dave"))
                        .uri())
                .isEqualTo(impu("dave"));
    }

    @Test
    void theInviteWaitsForTheAnswerToTheByeButNotForLong() {
        startServices();
        connect(invite("carol", "bob"), ANSWER);
        callers.send(inviteWithInfo("alice", PRIVATE + EMERGENCY, "bob"));
        assertThat(callees.drain()).containsExactly("BYE");
        clock.elapseSeconds(0.2);
        expectInvite("bob");
    }

    @Test
    void itGetsThePortsThatOrdinaryCallsMayNotHave() {
        startServices();
        media.onlyForEmergencies = true;
        assertThat(expectRefusal(invite("alice", "bob"))).isEqualTo("503");
        assertThat(callBusyCallee(inviteWithInfo("alice", PRIVATE + EMERGENCY, "bob"))
                        .uri())
                .isEqualTo(impu("bob"));
    }
}
