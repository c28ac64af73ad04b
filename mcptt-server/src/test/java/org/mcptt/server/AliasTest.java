package org.mcptt.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.testing.Peer;
import org.mcptt.sip.testing.Text;

class AliasTest extends ServiceLab {
    private static final String STATUS = plain("request-type", "functional-alias-status-determination");
    private static final String THEIR_ALIAS = "sip:driver@fa.example.net";

    private Text subscribe(String name, String about) {
        return from(name, "SUBSCRIBE")
                .set("Event", "presence")
                .set("Expires", FOR_EVER)
                .body(INFO, info(uri("mcptt-request-uri", id(about)) + STATUS));
    }

    private String notified(Peer subscriber) {
        SipRequest notify = subscriber.expectRequest("NOTIFY");
        subscriber.reply(notify, 200);
        return body(notify);
    }

    private String statusOf(String name) {
        expect(200, callers.exchange(subscribe(name, name).set("Expires", "0")));
        return notified(callers);
    }

    private String resolved(String caller, String alias) {
        SipResponse response = callers.exchange(inviteWithInfo(caller, PRIVATE + TO_ALIAS, alias));
        assertThat(callees.drain()).isEmpty();
        return response.status() == 300
                ? body(response).replaceAll("(?s).*<mcptt-request-uri[^>]*><mcpttURI>sip:(\\w+).*", "$1")
                : outcome(response);
    }

    @Test
    void activationAndDeactivationAreNotifiedWithTheRequestsId() {
        startServices();
        expect(200, callers.exchange(subscribe("bob", "bob")));
        assertThat(notified(callers)).contains("entity=\"" + id("bob")).doesNotContain("functionalAliasID");
        String tag = expect(200, callers.exchange(publishAliases("bob", "", MEDIC, PATROL)))
                .required("SIP-ETag");
        assertThat(notified(callers))
                .contains("functionalAliasID=\"" + MEDIC + "\" status=\"activated\"", PATROL, "<fa:p-id-fa>p1<");
        Text refresh = from("bob", "PUBLISH")
                .set("Event", "presence")
                .set("Expires", FOR_EVER)
                .set("SIP-If-Match", tag);
        expect(200, callers.exchange(refresh));
        expect(
                412,
                callers.exchange(from("bob", "PUBLISH")
                        .set("Event", "presence")
                        .set("Expires", FOR_EVER)
                        .set("SIP-If-Match", tag)));
        String removed = expect(
                        200, callers.exchange(publishAliases("bob", "", MEDIC).set("Expires", "0")))
                .required("SIP-ETag");
        assertThat(notified(callers)).contains(PATROL).doesNotContain(MEDIC);
        expect(412, callers.exchange(publishAliases("bob", "", MEDIC).set("SIP-If-Match", removed)));
        activate("bob", MEDIC);
        assertThat(notified(callers)).contains(MEDIC).doesNotContain(PATROL);
        expect(200, callers.exchange(thirdPartyRegister("bob", 0)));
        assertThat(notified(callers)).doesNotContain(MEDIC);
    }

    @Test
    void whatIsNotPermittedIsRefusedAndChangesNothing() {
        startServices();
        register("erin");
        activate("bob", MEDIC);
        assertThat(expectRefusal(publishAliases("erin", "", PATROL))).isEqualTo("403/201");
        assertThat(expectRefusal(publishAliases("bob", "", "sip:nobody@fa.example.org")))
                .isEqualTo("403/201");
        assertThat(expectRefusal(publishAliases("bob", "").set("P-Asserted-Identity", "<" + impu("carol") + ">")))
                .isEqualTo("403");
        assertThat(expect(423, callers.exchange(publishAliases("bob", "").set("Expires", "3600")))
                        .required("Min-Expires"))
                .isEqualTo(FOR_EVER);
        assertThat(expectRefusal(subscribe("carol", "bob"))).isEqualTo("403");
        assertThat(
                        expectRefusal(
                                from("bob", "PUBLISH")
                                        .set("Event", "presence")
                                        .set("Expires", FOR_EVER)
                                        .body(
                                                PIDF,
                                                "<presence entity=\"" + id("bob")
                                                        + "\"><tuple id=\"x\"><status><affiliation group=\"sip:g@x\"/></status></tuple></presence>")))
                .isEqualTo("403/100");
        expect(200, callers.exchange(subscribe("alice", "bob").set("Expires", "0")));
        assertThat(notified(callers)).contains(MEDIC);
    }

    @Test
    void aFullAliasIsTakenOverOnlyWithTheRightAndOnRequest() {
        startServices();
        activate("bob", MEDIC);
        expect(200, callers.exchange(publishAliases("carol", "<fa:take-over>true</fa:take-over>", MEDIC)));
        assertThat(statusOf("carol")).contains("p1").doesNotContain(MEDIC);
        activate("alice", MEDIC);
        assertThat(statusOf("alice")).contains("status=\"take-over-possible\"");
        assertThat(resolved("dave", MEDIC)).isEqualTo("bob");
        expect(200, callers.exchange(publishAliases("alice", "<fa:take-over>true</fa:take-over>", MEDIC)));
        assertThat(statusOf("bob")).doesNotContain(MEDIC, "p1");
        assertThat(resolved("dave", MEDIC)).isEqualTo("alice");
    }

    @Test
    void anAliasCanForbidTakeOver() {
        medic = "allow-takeover: false";
        startServices();
        activate("bob", MEDIC);
        expect(200, callers.exchange(publishAliases("alice", "<fa:take-over>true</fa:take-over>", MEDIC)));
        assertThat(resolved("dave", MEDIC)).isEqualTo("bob");
    }

    @Test
    void anActivationDoesNotOutliveAnAuthorisationThatLapsedUnnoticed() {
        startServices();
        expect(200, callers.exchange(thirdPartyRegister("bob", 5)));
        activate("bob", MEDIC);
        clock.elapseSeconds(6);
        assertThat(resolved("dave", MEDIC)).isEqualTo("403/145");
        register("bob");
        assertThat(resolved("dave", MEDIC)).isEqualTo("403/145");
    }

    @Test
    void theCallingAliasIsShownOnlyWhileItIsActive() {
        startServices();
        String as = uri("functional-alias-URI", MEDIC);
        assertThat(body(callBusyCallee(inviteWithInfo("alice", PRIVATE + as, "bob"))))
                .doesNotContain(MEDIC);
        activate("alice", MEDIC);
        assertThat(body(callBusyCallee(inviteWithInfo("alice", PRIVATE + as, "bob"))))
                .contains(as);
        assertThat(lastLog()).contains("caller-alias=" + MEDIC);
        partner.send(partnerInvite(ZED, "bob", PRIVATE + as));
        assertThat(body(expectInvite("bob"))).doesNotContain(MEDIC);
        partner.send(partnerInvite(ZED, "carol", PRIVATE + uri("functional-alias-URI", THEIR_ALIAS)));
        assertThat(body(expectInvite("carol"))).contains(THEIR_ALIAS);
    }

    @Test
    void aCalledAliasGetsA300AndTheSecondInviteIsCheckedInFull() {
        user("dave", ALL, "may-call: ['" + id("carol") + "']");
        startServices();
        activate("bob", MEDIC);
        SipResponse redirect = expect(300, callers.exchange(inviteWithInfo("dave", PRIVATE + TO_ALIAS, MEDIC)));
        String called = uri("called-functional-alias-URI", MEDIC);
        assertThat(body(redirect)).contains(uri("mcptt-request-uri", id("bob")), called);
        assertThat(redirect.required("Contact")).contains("isfocus");
        assertThat(lastLog()).contains("redirected 300");
        assertThat(expectRefusal(inviteWithInfo("dave", PRIVATE + called, "bob")))
                .isEqualTo("403/144");
        assertThat(body(callBusyCallee(inviteWithInfo("alice", PRIVATE + called, "bob"))))
                .contains(called);
        assertThat(body(callBusyCallee(inviteWithInfo("alice", PRIVATE + called, "carol"))))
                .doesNotContain(MEDIC);
        assertThat(resolved("alice", "sip:nobody@fa.example.org")).isEqualTo("403/145");
    }

    @ParameterizedTest
    @CsvSource({"longest-held, bob", "most-recent, dave", "free-first, carol", "refuse, 403/145"})
    void theCriterionChoosesAmongSeveralHolders(String selection, String chosen) {
        patrol = "selection: " + selection;
        startServices();
        register("erin");
        List.of("bob", "carol", "dave", "bob").forEach(name -> activate(name, PATROL));
        connect(invite("erin", "bob"), ANSWER);
        assertThat(resolved("alice", PATROL)).isEqualTo(chosen);
        expect(300, callers.exchange(inviteWithInfo("alice", PRIVATE + EMERGENCY + TO_ALIAS, PATROL)));
    }

    @ParameterizedTest
    @CsvSource({"may-call, , 403/171", ", may-be-called-by, 403/172"})
    void aliasToAliasListsApplyToBothInvites(String ofCalling, String ofCalled, String outcome) {
        medic = ofCalling == null ? "" : ofCalling + ": ['" + THEIR_ALIAS + "']";
        patrol = ofCalled == null ? "" : ofCalled + ": ['" + THEIR_ALIAS + "']";
        startServices();
        activate("alice", MEDIC);
        activate("bob", PATROL);
        String as = PRIVATE + uri("functional-alias-URI", MEDIC);
        assertThat(expectRefusal(inviteWithInfo("alice", as + TO_ALIAS, PATROL)))
                .isEqualTo(outcome);
        assertThat(expectRefusal(inviteWithInfo("alice", as + uri("called-functional-alias-URI", PATROL), "bob")))
                .isEqualTo(outcome);
        assertThat(resolved("alice", PATROL)).isEqualTo("bob");
    }

    @Test
    void aPartnersAliasIsResolvedThere() {
        startServices();
        Text invite = inviteWithInfo("alice", PRIVATE + TO_ALIAS, THEIR_ALIAS);
        callers.send(invite);
        SipRequest subscribe = resolveAliasAsPartner(THEIR_ALIAS, ZED, YAN);
        assertThat(subscribe.required("Expires") + " " + subscribe.required("Event"))
                .isEqualTo("0 presence");
        assertThat(body(subscribe)).contains(uri("mcptt-request-uri", THEIR_ALIAS));
        assertThat(body(expectFailure(invite, 300))).contains(uri("mcptt-request-uri", ZED));

        callers.send(inviteWithInfo("alice", PRIVATE + TO_ALIAS, THEIR_ALIAS));
        clock.elapseSeconds(4);
        assertThat(outcome(callers.expectResponse())).isEqualTo("403/145");
        assertIdle();
    }

    @Test
    void aCallerWhoGivesUpWhileThePartnerIsAskedLeavesNothing() {
        startServices();
        Text invite = inviteWithInfo("alice", FIRST + TO_ALIAS, THEIR_ALIAS);
        callers.send(invite);
        callers.send(Peer.cancelOrAck("CANCEL", invite));
        resolveAliasAsPartner(THEIR_ALIAS, ZED);
        assertThat(partner.drain()).isEmpty();
        assertIdle();
    }

    @Test
    void weResolveOurAliasForAPartnerByOurCriterion() {
        patrol = "selection: most-recent";
        startServices();
        List.of("bob", "carol").forEach(name -> activate(name, PATROL));
        for (String wanted : List.of("", PRIVATE)) {
            expect(
                    200,
                    partner.exchange(fromPartner("SUBSCRIBE")
                            .set("Event", "presence")
                            .set("Expires", "0")
                            .body(INFO, info(wanted + uri("mcptt-request-uri", PATROL)))));
            String holders = notified(partner);
            assertThat(holders).contains("entity=\"" + PATROL, "<tuple id=\"" + id("carol"), "expires=");
            assertThat(holders.contains(id("bob"))).isEqualTo(wanted.isEmpty());
        }
        assertThat(body(expect(300, partner.exchange(partnerInvite(ZED, PATROL, PRIVATE + TO_ALIAS)))))
                .contains(uri("mcptt-request-uri", id("carol")));
    }
}
