package org.mcptt.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.client.Bench.NAMES;
import static org.mcptt.client.Bench.entry;
import static org.mcptt.client.Bench.id;
import static org.mcptt.client.Bench.plain;
import static org.mcptt.client.Bench.uri;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.client.call.CallOption;
import org.mcptt.client.service.Forwarding;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.testing.Peer;
import org.mcptt.sip.testing.Text;

class ForwardingTest {
    private final Bench bench = Bench.registered();
    private final Peer server = bench.server;
    private final Forwarding forwarding = bench.services.forwarding();

    private void forwards(String by, String target, String reason) {
        bench.message(
                by,
                plain(
                        "request-type",
                        "forward-private-call-request",
                        "forwarding-reason",
                        reason,
                        "forwarded-by-mcptt-id",
                        id(by),
                        "forwarding-target-id",
                        id(target)));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theCallerFollowsWhicheverComesFirst(boolean messageFirst) {
        SipRequest first = bench.dial("bob", CallOption.FORCE);
        if (messageFirst) {
            forwards("bob", "erin", "immediate");
        }
        bench.refuse(first, 480, "175 call is forwarded");
        if (!messageFirst) {
            forwards("bob", "erin", "immediate");
        }
        SipRequest second = server.expectRequest("INVITE");
        assertThat(second.required("Priv-Answer-Mode")).isEqualTo("Auto");
        assertThat(Text.bodyOf(second))
                .contains(
                        entry("erin"), plain("call-forwarding-ind", "true"), plain("forwarding-sequence-number", "1"));
        server.reply(second, 180);
        assertThat(bench.acceptMessage())
                .contains(entry("bob"), "forward-private-call-response", plain("forwarding-call-outcome", "success"));
        bench.clock.elapseSeconds(10);
        assertThat(bench.events())
                .containsExactly("calling bob", "forwarded bob target=erin when=immediate", "ringing erin");
    }

    @Test
    void theHistoryGrowsWithEachHop() {
        bench.refuse(bench.dial("bob"), 480, "175 call is forwarded");
        forwards("bob", "erin", "immediate");
        bench.refuse(server.expectRequest("INVITE"), 480, "175 call is forwarded");
        forwards("erin", "frank", "no-answer");
        bench.acceptMessage();
        SipRequest third = server.expectRequest("INVITE");
        assertThat(Text.bodyOf(third))
                .contains(
                        plain("forwarding-sequence-number", "2"),
                        "<forwarding-immediate-list><entry><uri-entry>" + id("bob"),
                        "<forwarding-other-list><entry><uri-entry>" + id("erin"));
        bench.refuse(third, 403, "174 too many");
        assertThat(bench.acceptMessage()).contains(entry("erin"), plain("forwarding-call-outcome", "fail"));
    }

    @Test
    void withoutTheMessageTheCallEnds() {
        bench.refuse(bench.dial("bob"), 480, "175 call is forwarded");
        bench.clock.elapseSeconds(5);
        assertThat(bench.events()).endsWith("ended bob cause=refused 480/175: call is forwarded");
    }

    @Test
    void aCallThatWasGivenUpIsNotMadeAgain() {
        bench.refuse(bench.dial("bob"), 480, "175 call is forwarded");
        bench.handset.current().hangUp();
        forwards("bob", "erin", "immediate");
        assertThat(bench.acceptMessage()).contains(plain("forwarding-call-outcome", "fail"));
        assertThat(server.drain()).isEmpty();
    }

    @Test
    void aServerThatForwardsByItselfSaysSoWith181() {
        SipRequest invite = bench.dial("bob");
        server.reply(invite, 181);
        bench.acceptSaying(invite, uri("mcptt-called-party-id", id("erin")));
        assertThat(bench.events())
                .containsExactly("calling bob", "forwarded bob", "connected erin codec=PCMU floor=false");
    }

    @Test
    void theRingingCallIsRefusedOnlyOnceItsForwardingIsAccepted() {
        server.exchange(bench.invite("bob"));
        forwarding.forward(NAMES.target("erin"));
        SipRequest refused = server.expectRequest("MESSAGE");
        server.reply(refused, bench.failure(refused, 403, "173 no right"));
        assertThat(bench.events()).endsWith("refused forward bob 403/173: no right");
        assertThat(server.drain()).isEmpty();

        forwarding.forward(NAMES.target("erin"));
        assertThat(bench.acceptMessage())
                .contains(
                        entry("bob"),
                        plain("forwarding-reason", "manual-input"),
                        plain("forwarding-target-orig-id", id("erin")));
        assertThat(server.expectResponse(480).required("Warning")).contains("\"175 ");
    }

    @Test
    void theUsersOwnSettingIsSetAndCleared() {
        forwarding.set(Forwarding.When.NO_ANSWER, NAMES.target("erin"), Duration.ofSeconds(20));
        assertThat(bench.acceptMessage())
                .contains(
                        "forward-private-call-settings-request",
                        plain(
                                "call-forwarding-condition",
                                "no-answer",
                                "call-forwarding-target",
                                id("erin"),
                                "call-forwarding-no-answer-timeout",
                                "PT20S"));
        forwarding.set(Forwarding.When.ALWAYS, null, null);
        assertThat(bench.acceptMessage())
                .contains(plain("call-forwarding-condition", "immediate"))
                .doesNotContain("target");
        assertThat(bench.events())
                .containsExactly("forwarding when=no-answer target=erin", "forwarding when=always target=off");
    }
}
