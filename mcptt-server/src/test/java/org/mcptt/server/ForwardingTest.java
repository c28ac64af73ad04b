package org.mcptt.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.floor.server.Party;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.testing.Text;

class ForwardingTest extends ServiceLab {
    private static final String FORWARDED = PRIVATE + plain("call-forwarding-ind", "true");
    private static final String REQUEST = plain("request-type", "forward-private-call-request");
    private static final String SERVER_MODE = "forwarding: server";

    private void forwards(String name, String condition, String target) {
        user(
                name,
                ALL + ", call-forwarding",
                "forwarding: {" + condition + ": '" + id(target) + "', no-answer-after: 10s}");
    }

    private static String to(String target) {
        return REQUEST + plain("forwarding-reason", "manual-input") + plain("forwarding-target-orig-id", id(target));
    }

    private Text setting(String name, String condition, String target) {
        return message(
                name,
                name,
                plain("request-type", "forward-private-call-settings-request")
                        + plain("call-forwarding-condition", condition)
                        + plain("call-forwarding-target", target.isEmpty() ? "" : id(target)));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void inClientModeTheCallerIsToldAndMayCallTheTargetOnce(boolean floorControl) {
        String offer = floorControl ? OFFER : SPEECH;
        forwards("bob", "always", "carol");
        user("dave", ALL, "may-call: ['" + id("bob") + "']");
        startServices();
        assertThat(expectRefusal(inviteWithInfo("dave", FORWARDED, "carol"))).isEqualTo("403/173");
        assertThat(outcome(callers.exchange(invite("dave", offer, PRIVATE, "bob"))))
                .isEqualTo("480/175");
        SipRequest message = expectMessage(callees);
        assertThat(message.uri()).isEqualTo(impu("dave"));
        assertThat(body(message))
                .contains(
                        REQUEST,
                        plain("forwarding-reason", "immediate"),
                        plain("forwarded-by-mcptt-id", id("bob")),
                        plain("forwarding-target-id", id("carol")),
                        uri("mcptt-called-party-id", id("carol")));
        assertThat(expectRefusal(inviteWithInfo("dave", FORWARDED, "alice"))).isEqualTo("403/173");
        hangUp(
                callers,
                connect(invite("dave", offer, FORWARDED, "carol"), floorControl ? ANSWER : SPEECH)
                        .success(),
                callees);
        assertThat(lastLog()).contains("forwarded-by=" + id("bob"));
        assertThat(expectRefusal(inviteWithInfo("dave", FORWARDED, "carol"))).isEqualTo("403/173");
    }

    @Test
    void inServerModeTheCallerGets181AndIsToldWhoAnswered() {
        forwards("erin", "not-reachable", "carol");
        startServices(SERVER_MODE);
        callers.send(invite("alice", "erin"));
        callers.expectResponse(181);
        assertThat(body(answer(expectInvite("carol"), ANSWER))).contains(uri("mcptt-called-party-id", id("carol")));
        assertThat(media.last().members.get(Party.CALLEE).toString()).contains(id("carol"));
    }

    @Test
    void withoutTheRightOrBackToTheCallerNothingIsForwarded() {
        user("bob", ALL, "forwarding: {always: '" + id("dave") + "'}");
        forwards("carol", "always", "alice");
        startServices(SERVER_MODE);
        assertThat(callBusyCallee(invite("alice", "bob")).uri()).isEqualTo(impu("bob"));
        assertThat(callBusyCallee(invite("alice", "carol")).uri()).isEqualTo(impu("carol"));
    }

    @Test
    void aRegisteredHandsetThatIsSilentOrLostIsNotReachableButOneThatDeclinesIs() {
        forwards("bob", "not-reachable", "carol");
        startServices();
        Text silent = invite("alice", "bob");
        callees.reply(sendAndExpectInvite(silent), 100);
        clock.elapseSeconds(8);
        assertThat(outcome(expectFailure(silent, 480))).isEqualTo("480/175");
        assertThat(callers.drain()).as("repeats before the ACK").isSubsetOf("480");
        callees.expectRequest("CANCEL");
        expectMessage(callees);

        Text lost = invite("alice", "bob");
        callees.reply(sendAndExpectInvite(lost), 408);
        assertThat(outcome(expectFailure(lost, 480))).isEqualTo("480/175");
        callees.expectRequest("ACK");
        expectMessage(callees);

        callers.send(invite("alice", "bob"));
        callees.reply(expectInviteAndRing("bob"), 480);
        callers.expectResponse(180);
        assertThat(outcome(callers.expectResponse())).isEqualTo("480");
    }

    @Test
    void aManualCallIsForwardedAfterTheConfiguredTimeAndTheTargetGetsAWholeRingTime() {
        forwards("bob", "no-answer", "carol");
        startServices(SERVER_MODE);
        callers.send(invite("alice", "bob"));
        SipRequest bob = expectInviteAndRing("bob");
        clock.elapseSeconds(9);
        assertThat(callees.drain()).isEmpty();
        clock.elapseSeconds(1);
        SipRequest cancel = callees.expectRequest("CANCEL");
        SipRequest carol = expectInviteAndRing("carol");
        acceptCancel(callees, cancel, bob);
        callees.expectRequest("ACK");
        assertThat(callers.drain()).containsExactly("100", "180", "181", "180");
        assertThat(application.status().busyUsers()).isEqualTo(2);
        clock.elapseSeconds(29);
        answer(carol, ANSWER);
        assertThat(media.portsInUse()).isEqualTo(6);
    }

    @Test
    void anAutomaticCallIsNotForwardedOnNoAnswerNorIsAnAnsweredOne() {
        forwards("bob", "no-answer", "carol");
        startServices();
        SipRequest invite = sendAndExpectInvite(invite("alice", "bob").set("Answer-Mode", "Auto"));
        callees.reply(invite, 100);
        clock.elapseSeconds(15);
        hangUp(callers, answer(invite, ANSWER), callees);
        connect();
        clock.elapseSeconds(15);
        assertThat(callees.drain()).isEmpty();
    }

    @Test
    void aWaitLongerThanTheRingTimeStillForwards() {
        forwards("bob", "no-answer", "carol");
        startServices("ring-timeout: 5s");
        callers.send(invite("alice", "bob"));
        expectInviteAndRing("bob");
        callers.expectResponse(180);
        clock.elapseSeconds(5);
        assertThat(outcome(callers.expectResponse())).isEqualTo("480/175");
    }

    @Test
    void manualInputNeedsItsRightAndARingingCall() {
        user("bob", ALL + ", call-forward-manual-input", "may-call: ['" + id("carol") + "']");
        startServices();
        assertThat(expectRefusal(message("bob", "alice", to("carol")))).isEqualTo("403/173");
        Text invite = invite("alice", "bob");
        SipRequest bob = sendAndExpectInvite(invite);
        assertThat(expectRefusal(message("dave", "alice", to("carol")))).isEqualTo("403/173");
        assertThat(expectRefusal(message("bob", "alice", to("dave")))).isEqualTo("403/173");
        assertThat(body(sendAndExpectMessage(callers, message("bob", "alice", to("carol")), callees)))
                .contains("manual-input", plain("forwarding-target-id", id("carol")));
        callees.reply(bob, callees.response(480, bob).set("Warning", "399 bob \"175 call is forwarded\""));
        callees.expectRequest("ACK");
        assertThat(outcome(expectFailure(invite, 480))).isEqualTo("480/175");
        connect(inviteWithInfo("alice", FORWARDED, "carol"), ANSWER);
        sendAndExpectMessage(
                callers, message("alice", "bob", plain("response-type", "forwarding-private-call-response")), callees);
    }

    @Test
    void manualInputInServerModeTroublesTheCallersClientWithNothing() {
        user("bob", ALL + ", call-forward-manual-input", "");
        startServices(SERVER_MODE);
        callers.send(invite("alice", "bob"));
        SipRequest bob = expectInviteAndRing("bob");
        callers.send(message("bob", "alice", to("carol")));
        callees.expectRequest("CANCEL");
        SipRequest carol = expectInvite("carol");
        callees.reply(bob, callees.response(480, bob).set("Warning", "399 bob \"175 call is forwarded\""));
        callees.expectRequest("ACK");
        assertThat(callers.drain()).containsExactly("100", "180", "181", "200");
        answer(carol, ANSWER);
    }

    @Test
    void aLoopEndsByTheServersOwnCount() {
        forwards("bob", "always", "carol");
        forwards("carol", "always", "bob");
        startServices();
        String info = PRIVATE;
        for (String callee : List.of("bob", "carol", "bob", "carol", "bob")) {
            assertThat(outcome(callers.exchange(inviteWithInfo("alice", info, callee))))
                    .isEqualTo("480/175");
            expectMessage(callees);
            info = FORWARDED + plain("forwarding-sequence-number", "0");
        }
        assertThat(expectRefusal(inviteWithInfo("alice", info, "carol"))).isEqualTo("403/174");
    }

    @Test
    void aLoopEndsInServerModeAndAcrossPartners() {
        forwards("bob", "always", "carol");
        forwards("carol", "always", "bob");
        forwards("dave", "always", "alice");
        startServices(SERVER_MODE);
        assertThat(expectRefusal(invite("alice", "bob"))).isEqualTo("403/174");
        assertThat(outcome(partner.exchange(
                        partnerInvite(ZED, "dave", FORWARDED + plain("forwarding-sequence-number", "5")))))
                .isEqualTo("403/174");
    }

    @ParameterizedTest
    @ValueSource(strings = {"client", "server"})
    void anAliasIsResolvedAndWithoutAHolderRefused(String mode) {
        forwards("bob", "always", MEDIC);
        startServices("forwarding: " + mode);
        assertThat(expectRefusal(invite("alice", "bob"))).isEqualTo("403/145");
        activate("carol", MEDIC);
        callers.send(invite("alice", "bob"));
        if (mode.equals("client")) {
            assertThat(body(expectMessage(callees)))
                    .contains(
                            plain("forwarding-target-orig-id", MEDIC),
                            plain("forwarding-target-id", id("carol")),
                            plain("forwarding-target-is-functional-alias", "true"));
        } else {
            assertThat(body(expectInvite("carol"))).contains(uri("called-functional-alias-URI", MEDIC));
        }
    }

    @Test
    void anEmergencyIsForwardedByTheServerAndFallsBackToTheCallee() {
        forwards("bob", "always", "carol");
        forwards("dave", "always", "erin");
        startServices();
        connect(invite("dave", "carol"), ANSWER);
        callers.send(inviteWithInfo("alice", PRIVATE + EMERGENCY, "bob"));
        callers.expectResponse(181);
        expectBye(callees);
        expectBye(callers);
        SipRequest carol = expectInvite("carol");
        assertThat(body(carol)).contains(EMERGENCY);
        hangUp(callers, answer(carol, ANSWER), callees);
        assertThat(callBusyCallee(inviteWithInfo("alice", PRIVATE + EMERGENCY, "dave"))
                        .uri())
                .as("erin is away")
                .isEqualTo(impu("dave"));
        assertIdle();
    }

    @Test
    void theTargetsOwnListStillApplies() {
        forwards("bob", "always", "carol");
        user("carol", ALL, "may-be-called-by: ['" + id("bob") + "']");
        startServices(SERVER_MODE);
        assertThat(expectRefusal(invite("alice", "bob"))).isEqualTo("403/159");
    }

    @Test
    void aUserSetsAndClearsTheirOwnForwarding() {
        forwards("bob", "always", "dave");
        startServices(SERVER_MODE);
        assertThat(expectRefusal(setting("carol", "immediate", "dave"))).isEqualTo("403/173");
        assertThat(expectRefusal(setting("bob", "immediate", "nobody"))).isEqualTo("404");
        assertThat(expectRefusal(setting("bob", "sometimes", "carol"))).isEqualTo("400");
        expect(200, callers.exchange(setting("bob", "immediate", "erin")));
        assertThat(expectRefusal(invite("alice", "bob"))).as("erin is away").isEqualTo("404");
        expect(200, callers.exchange(setting("bob", "immediate", "")));
        assertThat(callBusyCallee(invite("alice", "bob")).uri()).isEqualTo(impu("bob"));
        expect(200, callers.exchange(setting("bob", "immediate", "erin")));
        expect(200, callers.exchange(setting("bob", "", "")));
        assertThat(callBusyCallee(invite("alice", "bob")).uri()).isEqualTo(impu("bob"));
    }

    @ParameterizedTest
    @CsvSource({"client, true", "client, false", "server, true", "server, false"})
    void aPartnersForwardingIsFollowedWhicheverMessageComesFirst(String mode, boolean messageFirst) {
        startServices("forwarding: " + mode);
        assertThat(outcome(partner.exchange(partnerMessage(ZED, "alice", to("carol")))))
                .isEqualTo("403/173");
        Text invite = invite("alice", ZED);
        callers.send(invite);
        SipRequest zed = partner.expectRequest("INVITE");
        Runnable message = () ->
                partner.send(partnerMessage(ZED, "alice", to("carol") + plain("forwarding-target-id", id("carol"))));
        Runnable refusal = () ->
                partner.reply(zed, partner.response(480, zed).set("Warning", "399 net \"175 call is forwarded\""));
        (messageFirst ? List.of(message, refusal) : List.of(refusal, message)).forEach(Runnable::run);
        if (mode.equals("client")) {
            assertThat(outcome(expectFailure(invite, 480))).isEqualTo("480/175");
            expectMessage(callees);
            callers.send(inviteWithInfo("alice", FORWARDED, "carol"));
        } else {
            callers.expectResponse(181);
        }
        answer(expectInvite("carol"), ANSWER);
        assertThat(partner.drain()).containsExactlyInAnyOrder("ACK", "200");
    }

    @Test
    void aPartnersCallerIsAskedToCallWhomWeCannotCallForIt() {
        forwards("bob", "always", YAN);
        forwards("dave", "always", "carol");
        startServices(SERVER_MODE);
        assertThat(outcome(partner.exchange(partnerInvite(ZED, "bob", PRIVATE))))
                .isEqualTo("480/175");
        assertThat(body(expectMessage(partner)))
                .contains(uri("mcptt-request-uri", ZED), plain("forwarding-target-id", YAN));
        partner.send(partnerInvite(ZED, "dave", PRIVATE));
        partner.expectResponse(181);
        expectInvite("carol");
    }

    @Test
    void anEmergencyWhoseTargetFailsLaterGoesToTheCalleeAfterAll() {
        forwards("bob", "always", ZED);
        startServices();
        callers.send(inviteWithInfo("alice", PRIVATE + EMERGENCY, "bob"));
        partner.reply(partner.expectRequest("INVITE"), 404);
        expectInvite("bob");
    }

    @Test
    void neitherAnAliasNorManualInputLeadsBackToAParty() {
        forwards("bob", "always", PATROL);
        user("carol", ALL + ", call-forward-manual-input", "");
        startServices(SERVER_MODE);
        List.of("bob", "alice", "carol").forEach(name -> activate(name, PATROL));
        callers.send(invite("alice", "bob"));
        callers.expectResponse(181);
        expectInvite("carol");
        assertThat(expectRefusal(message("carol", "alice", to("alice")))).isEqualTo("403/173");
    }
}
