package org.mcptt.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.client.HandsetFixture.NAMES;
import static org.mcptt.client.HandsetFixture.SPEECH;
import static org.mcptt.client.HandsetFixture.WITH_FLOOR;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.client.call.CallOption;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.testing.Peer;
import org.mcptt.sip.testing.Text;

/** Tests that the handset replaces a pre-established session that the server has lost, and redials a call on it. */
class DeadSessionTest {
    private final HandsetFixture fixture = HandsetFixture.registered();
    private final Peer server = fixture.server;

    @BeforeEach
    void establishSession() {
        fixture.services.session().start();
        fixture.acceptAndExpectAck(server.expectRequest("INVITE"), WITH_FLOOR);
        fixture.takeEvents();
    }

    private SipRequest dial(CallOption... options) {
        fixture.handset.call(NAMES.call("bob", null, options));
        return server.expectRequest("REFER");
    }

    /** Refuses the REFER with 481, and returns the INVITE that follows. */
    private SipRequest forgetSession(SipRequest refer) {
        server.reply(refer, 481);
        server.reply(server.expectRequest("BYE"), 481);
        return server.expectRequest("INVITE");
    }

    private void answerProbeWith481() {
        fixture.clock.elapseSeconds(8);
        server.reply(server.expectRequest("OPTIONS"), 481);
        fixture.expectAndAcceptPublish();
        server.reply(server.expectRequest("BYE"), 481);
    }

    @Test
    void anIdleSessionIsReplacedWithinTenSeconds() {
        answerProbeWith481();
        fixture.clock.elapseSeconds(2);
        fixture.acceptAndExpectAck(server.expectRequest("INVITE"), WITH_FLOOR);
        assertThat(fixture.takeEvents())
                .satisfiesExactly(
                        ended -> assertThat(ended).startsWith("session-ended"),
                        ready -> assertThat(ready).startsWith("session-ready"));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRefusedCallIsPlacedAgainOnANewSession(boolean emergency) {
        SipRequest session = forgetSession(emergency ? dial(CallOption.EMERGENCY) : dial());
        fixture.acceptAndExpectAck(session, WITH_FLOOR);

        SipRequest again = server.expectRequest("REFER");
        assertThat(again.required("Target-Dialog")).startsWith(session.callId());
        assertThat(Text.bodyOf(again).contains("emergency-ind")).isEqualTo(emergency);
        assertThat(fixture.takeEvents()).noneMatch(event -> event.startsWith("ended"));
    }

    @Test
    void anEmergencyCallWaitsOnlyASecondForTheNewSession() {
        server.reply(forgetSession(dial(CallOption.EMERGENCY)), 100);
        fixture.clock.elapseSeconds(1);
        assertThat(Text.bodyOf(server.expectRequest("INVITE"))).contains("emergency-ind", HandsetFixture.id("bob"));
    }

    @ParameterizedTest
    @ValueSource(ints = {403, 503})
    void withoutANewSessionTheCallUsesAnInvite(int status) {
        fixture.refuseAndExpectAck(forgetSession(dial()), status, "");
        fixture.acceptAndExpectAck(server.expectRequest("INVITE"), SPEECH);
        assertThat(fixture.takeEvents()).endsWith("connected bob codec=PCMU floor=false");
    }

    @Test
    void aCallThatTwoSessionsRefuseUsesAnInviteAndThenEnds() {
        fixture.acceptAndExpectAck(forgetSession(dial()), WITH_FLOOR);
        SipRequest invite = forgetSession(server.expectRequest("REFER"));
        assertThat(Text.bodyOf(invite)).contains(HandsetFixture.id("bob"));
        fixture.refuseAndExpectAck(invite, 481, "");
        assertThat(fixture.takeEvents()).last().asString().startsWith("ended bob cause=refused 481");
    }

    @Test
    void aCallWhoseReferIsUnansweredWhenTheSessionIsFoundDeadIsPlacedAgain() {
        fixture.clock.elapseSeconds(8);
        SipRequest probe = server.expectRequest("OPTIONS");
        dial();
        server.reply(probe, 481);
        fixture.expectAndAcceptPublish();
        server.expectRequest("BYE");
        fixture.acceptAndExpectAck(server.expectRequest("INVITE"), WITH_FLOOR);
        server.expectRequest("REFER");
    }

    @Test
    void aCallThatWasRingingEndsWithItsSession() {
        server.reply(dial(), 200);
        answerProbeWith481();
        assertThat(fixture.takeEvents()).contains("ended bob cause=failed: the server no longer knows the call");
    }

    @Test
    void aCallThatIsHungUpWhileItWaitsIsNotPlacedAgain() {
        SipRequest session = forgetSession(dial());
        fixture.handset.current().hangUp();
        fixture.acceptAndExpectAck(session, WITH_FLOOR);
        fixture.clock.elapseSeconds(4);
        assertThat(server.drain()).isEmpty();
    }

    @Test
    void theNewSessionIsTriedAgainUntilTheServerIsBackAndNotBeforeItsRetryAfter() {
        answerProbeWith481();
        fixture.clock.elapseSeconds(2);
        fixture.refuseAndExpectAck(server.expectRequest("INVITE"), 408, "");
        fixture.clock.elapseSeconds(2);
        SipRequest invite = server.expectRequest("INVITE");
        server.reply(invite, server.response(503, invite).set("Retry-After", "20"));
        server.expectRequest("ACK");

        fixture.handset.attachment().replaceFlow("a new registration must not cut the wait short");
        fixture.expectAndAcceptRegistration();
        fixture.clock.elapseSeconds(19.9);
        assertThat(server.drain()).isEmpty();
        fixture.clock.elapseSeconds(0.1);
        server.expectRequest("INVITE");
    }

    @Test
    void aServerThatHasAlsoLostTheRegistrationGetsItBeforeTheNewSession() {
        answerProbeWith481();
        fixture.clock.elapseSeconds(2);
        fixture.refuseAndExpectAck(server.expectRequest("INVITE"), 404, "141 user unknown");
        server.reply(server.expectRequest("PUBLISH"), 404);
        fixture.expectAndAcceptRegistration();
        server.expectRequest("INVITE");
    }
}
