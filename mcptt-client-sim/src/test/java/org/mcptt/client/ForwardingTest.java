package org.mcptt.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.client.HandsetFixture.NAMES;
import static org.mcptt.client.HandsetFixture.entry;
import static org.mcptt.client.HandsetFixture.id;
import static org.mcptt.client.HandsetFixture.plain;
import static org.mcptt.client.HandsetFixture.uri;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.client.call.CallOption;
import org.mcptt.client.service.Forwarding;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.testing.Peer;
import org.mcptt.sip.testing.Text;

/** Tests call forwarding for the caller and for the user who forwards. */
class ForwardingTest {
    private final HandsetFixture fixture = HandsetFixture.registered();
    private final Peer server = fixture.server;
    private final Forwarding forwarding = fixture.services.forwarding();

    private void forwards(String by, String target, String reason) {
        fixture.message(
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
        SipRequest first = fixture.dialAndExpectInvite("bob", CallOption.FORCE);
        if (messageFirst) {
            forwards("bob", "erin", "immediate");
        }
        fixture.refuseAndExpectAck(first, 480, "175 call is forwarded");
        if (!messageFirst) {
            forwards("bob", "erin", "immediate");
        }
        SipRequest second = server.expectRequest("INVITE");
        assertThat(second.required("Priv-Answer-Mode")).isEqualTo("Auto");
        assertThat(Text.bodyOf(second))
                .contains(
                        entry("erin"), plain("call-forwarding-ind", "true"), plain("forwarding-sequence-number", "1"));
        server.reply(second, 180);
        assertThat(fixture.expectAndAcceptMessage())
                .contains(entry("bob"), "forward-private-call-response", plain("forwarding-call-outcome", "success"));
        fixture.clock.elapseSeconds(10);
        assertThat(fixture.takeEvents())
                .containsExactly("calling bob", "forwarded bob target=erin when=immediate", "ringing erin");
    }

    @Test
    void theHistoryGrowsWithEachHop() {
        fixture.refuseAndExpectAck(fixture.dialAndExpectInvite("bob"), 480, "175 call is forwarded");
        forwards("bob", "erin", "immediate");
        fixture.refuseAndExpectAck(server.expectRequest("INVITE"), 480, "175 call is forwarded");
        forwards("erin", "frank", "no-answer");
        fixture.expectAndAcceptMessage();
        SipRequest third = server.expectRequest("INVITE");
        assertThat(Text.bodyOf(third))
                .contains(
                        plain("forwarding-sequence-number", "2"),
                        "<forwarding-immediate-list><entry><uri-entry>" + id("bob"),
                        "<forwarding-other-list><entry><uri-entry>" + id("erin"));
        fixture.refuseAndExpectAck(third, 403, "174 too many");
        assertThat(fixture.expectAndAcceptMessage()).contains(entry("erin"), plain("forwarding-call-outcome", "fail"));
    }

    @Test
    void withoutTheMessageTheCallEnds() {
        fixture.refuseAndExpectAck(fixture.dialAndExpectInvite("bob"), 480, "175 call is forwarded");
        fixture.clock.elapseSeconds(5);
        assertThat(fixture.takeEvents()).endsWith("ended bob cause=refused 480/175: call is forwarded");
    }

    @Test
    void aCallThatWasGivenUpIsNotMadeAgain() {
        fixture.refuseAndExpectAck(fixture.dialAndExpectInvite("bob"), 480, "175 call is forwarded");
        fixture.handset.current().hangUp();
        forwards("bob", "erin", "immediate");
        assertThat(fixture.expectAndAcceptMessage()).contains(plain("forwarding-call-outcome", "fail"));
        assertThat(server.drain()).isEmpty();
    }

    @Test
    void aServerThatForwardsByItselfSaysSoWith181() {
        SipRequest invite = fixture.dialAndExpectInvite("bob");
        server.reply(invite, 181);
        fixture.acceptWithInfoAndExpectAck(invite, uri("mcptt-called-party-id", id("erin")));
        assertThat(fixture.takeEvents())
                .containsExactly("calling bob", "forwarded bob", "connected erin codec=PCMU floor=false");
    }

    @Test
    void theRingingCallIsRefusedOnlyOnceItsForwardingIsAccepted() {
        server.exchange(fixture.invite("bob"));
        forwarding.forward(NAMES.target("erin"));
        SipRequest refused = server.expectRequest("MESSAGE");
        server.reply(refused, fixture.failure(refused, 403, "173 no right"));
        assertThat(fixture.takeEvents()).endsWith("refused forward bob 403/173: no right");
        assertThat(server.drain()).isEmpty();

        forwarding.forward(NAMES.target("erin"));
        assertThat(fixture.expectAndAcceptMessage())
                .contains(
                        entry("bob"),
                        plain("forwarding-reason", "manual-input"),
                        plain("forwarding-target-orig-id", id("erin")));
        assertThat(server.expectResponse(480).required("Warning")).contains("\"175 ");
    }

    @Test
    void theUsersOwnSettingIsSetAndCleared() {
        forwarding.set(Forwarding.When.NO_ANSWER, NAMES.target("erin"), Duration.ofSeconds(20));
        assertThat(fixture.expectAndAcceptMessage())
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
        assertThat(fixture.expectAndAcceptMessage())
                .contains(plain("call-forwarding-condition", "immediate"))
                .doesNotContain("target");
        assertThat(fixture.takeEvents())
                .containsExactly("forwarding when=no-answer target=erin", "forwarding when=always target=off");
    }
}
