package org.mcptt.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.testing.Text;

class AuthorisationTest extends Lab {
    /** Each row fixes the fault for which the previous row was refused, and keeps all the later faults. */
    @ParameterizedTest(name = "{0}")
    @CsvSource({
        "404/141, 0",
        "403/145, 1",
        "403/107, 2",
        "403/125, 3",
        "403/144, 4",
        "488, 5",
        "403/143, 6",
        "404, 7",
        "403/127, 8",
        "403/159, 9"
    })
    void checksComeInTheStandardsOrder(String outcome, int mended) {
        user(
                "alice",
                (mended > 2 ? "private-call," : "")
                        + (mended > 3 ? "automatic-commencement," : "")
                        + (mended > 6 ? "force-auto-answer" : ""),
                mended > 4 ? "" : "may-call: ['" + id("carol") + "']");
        user("bob", mended > 8 ? "private-call-participation" : "", "may-be-called-by: ['" + id("carol") + "']");
        boot(CORE);
        if (mended > 0) {
            register("alice");
        }
        if (mended > 7) {
            register("bob");
        }
        String sdp = mended > 5 ? OFFER : OFFER.replace("AMR-WB", "opus");
        Text invite = mended > 1 ? invite("alice", sdp, "", "bob") : invite("alice", sdp, "", "bob", "carol");
        assertThat(expectRefusal(invite.set("Answer-Mode", "Auto").set("Priv-Answer-Mode", "Auto")))
                .isEqualTo(outcome);
        assertThat(log).singleElement().asString().contains(" refused " + outcome + " ");
    }

    @Test
    void aRefusalHasTheStandardsWarningAndTheLogHasTheReason() {
        user("alice", "", "");
        start();
        SipResponse response = callers.exchange(invite("alice", "bob").set("Call-ID", "leg-1"));
        assertThat(response.required("Warning"))
                .isEqualTo("399 mcptt.example.org \"107 user not authorised to make private calls\"");
        assertThat(log.get(0))
                .matches(
                        "call=\\w{12} refused 403/107 caller=sip:alice@mcptt.example.org callee=sip:bob@mcptt.example.org"
                                + " reason=\"sip:alice@mcptt.example.org lacks the right private-call\" caller-leg=leg-1");
    }

    @Test
    void askingForManualNeedsItsRight() {
        user("alice", "private-call, automatic-commencement", "");
        start();
        publishSetting("bob", "automatic");
        assertThat(expectRefusal(invite("alice", "bob").set("Answer-Mode", "Manual")))
                .isEqualTo("403/126");
    }

    @Test
    void theAnyUserRightsOverrideTheLists() {
        user("alice", ALL + ", private-call-to-any-user", "may-call: ['" + id("carol") + "']");
        user("bob", ALL + ", to-receive-private-call-from-any-user", "may-be-called-by: ['" + id("carol") + "']");
        start();
        assertThat(callBusyCallee(invite("alice", "bob")).uri()).isEqualTo(impu("bob"));
    }

    @Test
    void anUnknownCalleeGetsABare404() {
        start();
        assertThat(expectRefusal(invite("alice", "nobody"))).isEqualTo("404");
        assertThat(expectRefusal(invite("alice", impu("bob")))).isEqualTo("404");
    }

    @Test
    void aCallerInACallGets124AndABusyCalleeIs486UntilTheCallEnds() {
        start();
        Connected call = connect();
        assertThat(expectRefusal(invite("alice", "carol"))).isEqualTo("486/124");
        assertThat(expectRefusal(invite("bob", "carol"))).isEqualTo("486/124");
        assertThat(expectRefusal(invite("carol", "alice"))).isEqualTo("486");
        assertThat(expectRefusal(invite("carol", "bob"))).isEqualTo("486");
        callers.exchange(callers.inDialog("BYE", 2, call.success()));
        callees.reply(callees.expectRequest("BYE"), 200);
        assertThat(callBusyCallee(invite("carol", "bob")).uri()).isEqualTo(impu("bob"));
    }

    @Test
    void theCallLimitIsASetting() {
        start("calls: {max-per-user: 2}");
        connect();
        connect();
        assertThat(expectRefusal(invite("alice", "carol"))).isEqualTo("486/124");
    }

    @Test
    void withoutPortsTheAnswerIs503AndNobodyStaysBusy() {
        start();
        media.capacity = 0;
        assertThat(expect(503, callers.exchange(invite("alice", "bob"))).header("Retry-After"))
                .isPresent();
        assertIdle();
    }

    @Test
    void groupCallsVolteAndAffiliationGetCleanAnswersAndDisturbNothing() {
        start();
        publishSetting("bob", "automatic");
        assertThat(expectRefusal(invite("alice", OFFER, "<session-type>prearranged</session-type>")))
                .isEqualTo("403/100");
        assertThat(expectRefusal(from("alice", "INVITE").body("application/sdp", SPEECH)))
                .isEqualTo("403/145");
        assertThat(expectRefusal(from("bob", "PUBLISH").set("Event", "dialog").set("Expires", "0")))
                .isEqualTo("489");
        assertThat(expectRefusal(from("bob", "SUBSCRIBE").set("Event", "xcap-diff")))
                .isEqualTo("489");
        assertThat(expectRefusal(from("bob", "BREW"))).isEqualTo("501");
        assertThat(mode(callBusyCallee(invite("alice", "bob")))).isEqualTo("Answer-Mode: Auto");
    }

    @Test
    void unreadableInvitesGetA4xxThatNamesTheCause() {
        start();
        Map<Text, String> faults = Map.of(
                invite("alice", "bob").without("Contact"), "Contact",
                invite("alice", "m=audio", "", "bob"), "m= line",
                invite("alice", OFFER, "<open>", "bob"), "mcptt-info XML is not well-formed",
                invite("alice", OFFER.replace("IP4 127.0.0.7", "IP6 ::1"), "", "bob"), "family",
                invite("alice", OFFER, "<mcptt-client-id type='Encrypted'/>", "bob"), "140 unable to decrypt",
                from("alice", "INVITE").body(LIST, list("bob")), "no SDP offer");
        faults.forEach((invite, cause) -> {
            SipResponse response = callers.exchange(invite);
            assertThat(response.status()).isBetween(400, 499);
            assertThat(response.required("Warning")).contains(cause);
        });
        assertThat(log).hasSize(faults.size());
        assertIdle();
    }

    @Test
    void aPeersTextStaysInItsFieldOfTheLog() {
        start();
        expectRefusal(invite("alice", "sip:x&#10;call=1 &quot;@y"));
        assertThat(log.get(0)).contains(" callee=\"sip:x\\u000acall=1 \\\"@y\" ");
    }
}
