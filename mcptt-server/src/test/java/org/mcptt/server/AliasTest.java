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
        SipRequest notify = subscriber.request("NOTIFY");
        subscriber.reply(notify, 200);
        return body(notify);
    }

    private String statusOf(String name) {
        expect(200, callers.ask(subscribe(name, name).set("Expires", "0")));
        return notified(callers);
    }

    private String resolved(String caller, String alias) {
        SipResponse response = callers.ask(calling(caller, PRIVATE + TO_ALIAS, alias));
        assertThat(callees.drain()).isEmpty();
        return response.status() == 300
                ? body(response).replaceAll("(?s).*<mcptt-request-uri[^>]*><mcpttURI>sip:(\\w+).*", "$1")
                : outcome(response);
    }

    @Test
    void activationAndDeactivationAreNotifiedWithTheRequestsId() {
        begin();
        expect(200, callers.ask(subscribe("bob", "bob")));
        assertThat(notified(callers)).contains("entity=\"" + id("bob")).doesNotContain("functionalAliasID");
        String tag = expect(200, callers.ask(publishAliases("bob", "", MEDIC, PATROL)))
                .required("SIP-ETag");
        assertThat(notified(callers))
                .contains("functionalAliasID=\"" + MEDIC + "\" status=\"activated\"", PATROL, "<fa:p-id-fa>p1<");
        Text refresh = from("bob", "PUBLISH")
                .set("Event", "presence")
                .set("Expires", FOR_EVER)
                .set("SIP-If-Match", tag);
        expect(200, callers.ask(refresh));
        expect(
                412,
                callers.ask(from("bob", "PUBLISH")
                        .set("Event", "presence")
                        .set("Expires", FOR_EVER)
                        .set("SIP-If-Match", tag)));
        String removed = expect(
                        200, callers.ask(publishAliases("bob", "", MEDIC).set("Expires", "0")))
                .required("SIP-ETag");
        assertThat(notified(callers)).contains(PATROL).doesNotContain(MEDIC);
        expect(412, callers.ask(publishAliases("bob", "", MEDIC).set("SIP-If-Match", removed)));
        activate("bob", MEDIC);
        assertThat(notified(callers)).contains(MEDIC).doesNotContain(PATROL);
        expect(200, callers.ask(thirdPartyRegister("bob", 0)));
        assertThat(notified(callers)).doesNotContain(MEDIC);
    }

    @Test
    void whatIsNotPermittedIsRefusedAndChangesNothing() {
        begin();
        register("erin");
        activate("bob", MEDIC);
        assertThat(refusal(publishAliases("erin", "", PATROL))).isEqualTo("403/201");
        assertThat(refusal(publishAliases("bob", "", "sip:nobody@fa.example.org")))
                .isEqualTo("403/201");
        assertThat(refusal(publishAliases("bob", "").set("P-Asserted-Identity", "<" + impu("carol") + ">")))
                .isEqualTo("403");
        assertThat(expect(423, callers.ask(publishAliases("bob", "").set("Expires", "3600")))
                        .required("Min-Expires"))
                .isEqualTo(FOR_EVER);
        assertThat(refusal(subscribe("carol", "bob"))).isEqualTo("403");
        assertThat(
                        refusal(
                                from("bob", "PUBLISH")
                                        .set("Event", "presence")
                                        .set("Expires", FOR_EVER)
                                        .body(
                                                PIDF,
                                                "<presence entity=\"" + id("bob")
                                                        + "\"><tuple id=\"x\"><status><affiliation group=\"sip:g@x\"/></status></tuple></presence>")))
                .isEqualTo("403/100");
        expect(200, callers.ask(subscribe("alice", "bob").set("Expires", "0")));
        assertThat(notified(callers)).contains(MEDIC);
    }

    @Test
    void aFullAliasIsTakenOverOnlyWithTheRightAndOnRequest() {
        begin();
        activate("bob", MEDIC);
        expect(200, callers.ask(publishAliases("carol", "<fa:take-over>true</fa:take-over>", MEDIC)));
        assertThat(statusOf("carol")).contains("p1").doesNotContain(MEDIC);
        activate("alice", MEDIC);
        assertThat(statusOf("alice")).contains("status=\"take-over-possible\"");
        assertThat(resolved("dave", MEDIC)).isEqualTo("bob");
        expect(200, callers.ask(publishAliases("alice", "<fa:take-over>true</fa:take-over>", MEDIC)));
        assertThat(statusOf("bob")).doesNotContain(MEDIC, "p1");
        assertThat(resolved("dave", MEDIC)).isEqualTo("alice");
    }

    @Test
    void anAliasCanForbidTakeOver() {
        medic = "allow-takeover: false";
        begin();
        activate("bob", MEDIC);
        expect(200, callers.ask(publishAliases("alice", "<fa:take-over>true</fa:take-over>", MEDIC)));
        assertThat(resolved("dave", MEDIC)).isEqualTo("bob");
    }

    @Test
    void anActivationDoesNotOutliveAnAuthorisationThatLapsedUnnoticed() {
        begin();
        expect(200, callers.ask(thirdPartyRegister("bob", 5)));
        activate("bob", MEDIC);
        clock.elapseSeconds(6);
        assertThat(resolved("dave", MEDIC)).isEqualTo("403/145");
        register("bob");
        assertThat(resolved("dave", MEDIC)).isEqualTo("403/145");
    }

    @Test
    void theCallingAliasIsShownOnlyWhileItIsActive() {
        begin();
        String as = uri("functional-alias-URI", MEDIC);
        assertThat(body(tryCall(calling("alice", PRIVATE + as, "bob")))).doesNotContain(MEDIC);
        activate("alice", MEDIC);
        assertThat(body(tryCall(calling("alice", PRIVATE + as, "bob")))).contains(as);
        assertThat(lastLog()).contains("caller-alias=" + MEDIC);
        partner.send(theirInvite(ZED, "bob", PRIVATE + as));
        assertThat(body(invited("bob"))).doesNotContain(MEDIC);
        partner.send(theirInvite(ZED, "carol", PRIVATE + uri("functional-alias-URI", THEIR_ALIAS)));
        assertThat(body(invited("carol"))).contains(THEIR_ALIAS);
    }

    @Test
    void aCalledAliasGetsA300AndTheSecondInviteIsCheckedInFull() {
        user("dave", ALL, "may-call: ['" + id("carol") + "']");
        begin();
        activate("bob", MEDIC);
        SipResponse redirect = expect(300, callers.ask(calling("dave", PRIVATE + TO_ALIAS, MEDIC)));
        String called = uri("called-functional-alias-URI", MEDIC);
        assertThat(body(redirect)).contains(uri("mcptt-request-uri", id("bob")), called);
        assertThat(redirect.required("Contact")).contains("isfocus");
        assertThat(lastLog()).contains("redirected 300");
        assertThat(refusal(calling("dave", PRIVATE + called, "bob"))).isEqualTo("403/144");
        assertThat(body(tryCall(calling("alice", PRIVATE + called, "bob")))).contains(called);
        assertThat(body(tryCall(calling("alice", PRIVATE + called, "carol")))).doesNotContain(MEDIC);
        assertThat(resolved("alice", "sip:nobody@fa.example.org")).isEqualTo("403/145");
    }

    @ParameterizedTest
    @CsvSource({"longest-held, bob", "most-recent, dave", "free-first, carol", "refuse, 403/145"})
    void theCriterionChoosesAmongSeveralHolders(String selection, String chosen) {
        patrol = "selection: " + selection;
        begin();
        register("erin");
        List.of("bob", "carol", "dave", "bob").forEach(name -> activate(name, PATROL));
        connect(invite("erin", "bob"), ANSWER);
        assertThat(resolved("alice", PATROL)).isEqualTo(chosen);
        expect(300, callers.ask(calling("alice", PRIVATE + EMERGENCY + TO_ALIAS, PATROL)));
    }

    @ParameterizedTest
    @CsvSource({"may-call, , 403/171", ", may-be-called-by, 403/172"})
    void aliasToAliasListsApplyToBothInvites(String ofCalling, String ofCalled, String outcome) {
        medic = ofCalling == null ? "" : ofCalling + ": ['" + THEIR_ALIAS + "']";
        patrol = ofCalled == null ? "" : ofCalled + ": ['" + THEIR_ALIAS + "']";
        begin();
        activate("alice", MEDIC);
        activate("bob", PATROL);
        String as = PRIVATE + uri("functional-alias-URI", MEDIC);
        assertThat(refusal(calling("alice", as + TO_ALIAS, PATROL))).isEqualTo(outcome);
        assertThat(refusal(calling("alice", as + uri("called-functional-alias-URI", PATROL), "bob")))
                .isEqualTo(outcome);
        assertThat(resolved("alice", PATROL)).isEqualTo("bob");
    }

    @Test
    void aPartnersAliasIsResolvedThere() {
        begin();
        Text invite = calling("alice", PRIVATE + TO_ALIAS, THEIR_ALIAS);
        callers.send(invite);
        SipRequest subscribe = partnerResolves(THEIR_ALIAS, ZED, YAN);
        assertThat(subscribe.required("Expires") + " " + subscribe.required("Event"))
                .isEqualTo("0 presence");
        assertThat(body(subscribe)).contains(uri("mcptt-request-uri", THEIR_ALIAS));
        assertThat(body(failure(invite, 300))).contains(uri("mcptt-request-uri", ZED));

        callers.send(calling("alice", PRIVATE + TO_ALIAS, THEIR_ALIAS));
        clock.elapseSeconds(4);
        assertThat(outcome(callers.response())).isEqualTo("403/145");
        assertIdle();
    }

    @Test
    void aCallerWhoGivesUpWhileThePartnerIsAskedLeavesNothing() {
        begin();
        Text invite = calling("alice", FIRST + TO_ALIAS, THEIR_ALIAS);
        callers.send(invite);
        callers.send(Peer.companion("CANCEL", invite));
        partnerResolves(THEIR_ALIAS, ZED);
        assertThat(partner.drain()).isEmpty();
        assertIdle();
    }

    @Test
    void weResolveOurAliasForAPartnerByOurCriterion() {
        patrol = "selection: most-recent";
        begin();
        List.of("bob", "carol").forEach(name -> activate(name, PATROL));
        for (String wanted : List.of("", PRIVATE)) {
            expect(
                    200,
                    partner.ask(theirs("SUBSCRIBE")
                            .set("Event", "presence")
                            .set("Expires", "0")
                            .body(INFO, info(wanted + uri("mcptt-request-uri", PATROL)))));
            String holders = notified(partner);
            assertThat(holders).contains("entity=\"" + PATROL, "<tuple id=\"" + id("carol"), "expires=");
            assertThat(holders.contains(id("bob"))).isEqualTo(wanted.isEmpty());
        }
        assertThat(body(expect(300, partner.ask(theirInvite(ZED, PATROL, PRIVATE + TO_ALIAS)))))
                .contains(uri("mcptt-request-uri", id("carol")));
    }
}
