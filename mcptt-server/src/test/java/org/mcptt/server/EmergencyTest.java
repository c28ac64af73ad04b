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
        begin("emergency-priority: mcpttp.14");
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
        begin("no-setting: reject");
        SipRequest invite = tryCall(calling("carol", PRIVATE + EMERGENCY, "bob").set("Priv-Answer-Mode", "Auto"));
        assertThat(mode(invite)).as("but it does not open a microphone").isEqualTo("Answer-Mode: Manual");
    }

    @Test
    void withoutTheRightOrBeyondTheRecipientsItIsRefused() {
        user("dave", ALL + ", emergency-private-call", "emergency-recipients: ['" + id("alice") + "']");
        begin();
        for (String caller : List.of("carol", "dave")) {
            assertThat(body(expect(403, callers.ask(calling(caller, PRIVATE + EMERGENCY, "bob")))))
                    .contains(CANCEL);
            assertThat(lastLog()).startsWith("EMERGENCY ").contains("refused 403");
        }
        assertThat(refusal(invite("carol", "bob").set("Resource-Priority", "mcpttp.15")))
                .isEqualTo("403");
        assertThat(refusal(calling("alice", EMERGENCY + flag("imminentperil-ind", true), "bob")))
                .isEqualTo("403/150");
        assertThat(body(tryCall(calling("dave", PRIVATE + EMERGENCY, "alice")))).contains(EMERGENCY);
    }

    @Test
    void anOrdinaryCallCannotSmuggleAnIndicationOrAPriority() {
        begin();
        SipRequest invite = tryCall(
                calling("alice", PRIVATE + flag("alert-ind", true), "bob").set("Resource-Priority", "mcpttp.15"));
        assertThat(invite.header("Resource-Priority")).isEmpty();
        assertThat(body(invite)).doesNotContain("-ind");
    }

    @Test
    void aRefusedAlertCostsOnlyTheAlertAndAnInfoSaysSoAfterTheAck() {
        user("carol", "emergency-private-call", "");
        begin();
        SipRequest invite = deliver(alerting("carol"));
        assertThat(body(invite)).contains(EMERGENCY).doesNotContain("location");
        callees.reply(invite, callees.response(200, invite).body("application/sdp", ANSWER));
        SipResponse success = callers.response(200);
        assertThat(outcome(success)).isEqualTo("200/149");
        assertThat(callers.hasMail()).isFalse();
        callers.send(callers.ack(success));
        SipRequest info = callers.request("INFO");
        assertThat(info.required("Info-Package")).isEqualTo("g.3gpp.mcptt-info");
        assertThat(body(info)).contains(EMERGENCY);
    }

    @Test
    void itEndsABusyCalleesOrdinaryCallFirst() {
        begin();
        connect(invite("carol", "bob"), ANSWER);
        callers.send(calling("alice", PRIVATE + EMERGENCY, "bob"));
        assertThat(hungUp(callees).required("Reason")).startsWith("preemption;cause=1");
        hungUp(callers);
        assertThat(lastLog()).contains("pre-empted by the emergency call");
        hangUp(callers, answer(invited("bob"), ANSWER), callees);
        assertIdle();
    }

    @Test
    void itEndsNoOtherEmergencyAndARefusedOneEndsNothing() {
        user("carol", "emergency-private-call", "");
        begin();
        connect(calling("carol", PRIVATE + EMERGENCY, "bob"), ANSWER);
        assertThat(refusal(calling("dave", PRIVATE + EMERGENCY, "bob"))).isEqualTo("403");
        assertThat(tryCall(calling("alice", PRIVATE + EMERGENCY, "bob")).uri()).isEqualTo(impu("bob"));
        assertThat(application.status().calls()).isOne();
    }

    @Test
    void aCallerAtTheLimitMayStillPlaceOne() {
        begin();
        connect();
        assertThat(refusal(invite("alice", "carol"))).isEqualTo("486/124");
        assertThat(tryCall(calling("alice", PRIVATE + EMERGENCY, "carol")).uri())
                .isEqualTo(impu("carol"));
    }

    @Test
    void aCallIsUpgradedAndCancelledAndThePeerIsToldOfBoth() {
        begin();
        Connected call = connect();
        expect(200, reinvite(callers, call.success(), OFFER, ALERT));
        SipRequest upgrade = reinvited(callees, ANSWER);
        assertThat(upgrade.required("Resource-Priority")).isEqualTo("mcpttp.15");
        assertThat(body(upgrade)).contains(ALERT, "m=audio 20004");
        assertThat(media.last().emergencies).containsExactly(Party.CALLER);

        expect(200, reinvite(callers, call.success(), OFFER, ALERT));
        assertThat(callees.drain()).as("a refresh that repeats the indications").isEmpty();

        expect(200, reinvite(callers, call.success(), OFFER, CANCEL + flag("alert-ind", false)));
        SipRequest cancel = reinvited(callees, ANSWER);
        assertThat(cancel.header("Resource-Priority")).isEmpty();
        assertThat(body(cancel)).contains(CANCEL + flag("alert-ind", false));
        assertThat(media.last().emergencies).isEmpty();
        hangUp(callers, call.success(), callees);
        assertThat(lastLog()).contains("emergency=cancelled alert=cancelled");
    }

    @Test
    void upgradeAndCancelEachNeedTheirRightAndARefusalLeavesTheCall() {
        user("bob", ALL + ", emergency-private-call", "");
        begin();
        Connected call = connect(invite("carol", "bob"), ANSWER);
        assertThat(body(expect(403, reinvite(callers, call.success(), OFFER, EMERGENCY))))
                .contains(CANCEL + flag("alert-ind", false));
        assertThat(outcome(reinvite(callees, call.delivered(), ANSWER, flag("emergency-ind", true))))
                .isEqualTo("403/150");
        expect(488, reinvite(callees, call.delivered(), ANSWER.replace("AMR-WB", "G729"), EMERGENCY));
        assertThat(media.last().emergencies).isEmpty();
        assertThat(callers.drain()).isEmpty();

        assertThat(outcome(reinvite(callees, call.delivered(), ANSWER, ALERT))).isEqualTo("200/149");
        callees.reply(callees.request("INFO"), 200);
        assertThat(body(reinvited(callers, OFFER))).contains(EMERGENCY);
        assertThat(body(expect(403, reinvite(callees, call.delivered(), ANSWER, CANCEL))))
                .contains(flag("emergency-ind", true));
        assertThat(media.last().emergencies).containsExactly(Party.CALLEE);
    }

    @Test
    void anUpgradeThatThePeerRefusesLeavesTheCallUp() {
        begin();
        Connected call = connect(invite("alice", SPEECH, PRIVATE, "bob"), SPEECH);
        expect(200, reinvite(callers, call.success(), SPEECH, EMERGENCY));
        callees.reply(callees.request("INVITE"), 480);
        assertThat(callees.drain()).containsExactly("ACK");
        assertThat(application.status().calls()).isOne();
    }

    @Test
    void aPartnersEmergencyPreemptsAndItsCancelIsPassedOn() {
        begin();
        connect(invite("carol", "bob"), ANSWER);
        partner.send(theirInvite(ZED, "bob", PRIVATE + EMERGENCY));
        hungUp(callees);
        SipRequest invite = invited("bob");
        callees.reply(invite, callees.response(200, invite).body("application/sdp", ANSWER));
        callees.request("ACK");
        SipResponse success = partner.response(200);
        partner.send(partner.ack(success));
        expect(200, reinvite(partner, success, OFFER, CANCEL));
        assertThat(body(reinvited(callees, ANSWER))).contains(CANCEL);
    }

    @Test
    void aPermitFromAnOrdinaryCallDoesNotWidenTheRecipientsButAListedAliasCounts() {
        user("carol", ALL + ", emergency-private-call", "emergency-recipients: ['" + MEDIC + "']");
        user("bob", ALL + ", call-forwarding", "forwarding: {always: '" + id("dave") + "'}");
        begin();
        expect(480, callers.ask(invite("carol", "bob")));
        receive(callees);
        assertThat(refusal(calling("carol", PRIVATE + EMERGENCY + plain("call-forwarding-ind", "true"), "dave")))
                .isEqualTo("403");
        activate("dave", MEDIC);
        assertThat(tryCall(calling("carol", PRIVATE + EMERGENCY, "dave")).uri()).isEqualTo(impu("dave"));
    }

    @Test
    void theInviteWaitsForTheAnswerToTheByeButNotForLong() {
        begin();
        connect(invite("carol", "bob"), ANSWER);
        callers.send(calling("alice", PRIVATE + EMERGENCY, "bob"));
        assertThat(callees.drain()).containsExactly("BYE");
        clock.elapseSeconds(0.2);
        invited("bob");
    }

    @Test
    void itGetsThePortsThatOrdinaryCallsMayNotHave() {
        begin();
        media.onlyForEmergencies = true;
        assertThat(refusal(invite("alice", "bob"))).isEqualTo("503");
        assertThat(tryCall(calling("alice", PRIVATE + EMERGENCY, "bob")).uri()).isEqualTo(impu("bob"));
    }
}
