package org.mcptt.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.client.audio.Audio;
import org.mcptt.client.call.CallOption;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.testing.Peer;
import org.mcptt.sip.testing.Text;

/** Tests outgoing on-network calls, from the INVITE to hold and release. */
class CallingTest {
    private final HandsetFixture fixture = HandsetFixture.registered();
    private final Peer server = fixture.server;

    @Test
    void theInviteGoesToTheServiceAndNamesTheCalleeInItsBody() {
        SipRequest invite = fixture.dialAndExpectInvite("bob");
        assertThat(invite.uri()).isEqualTo("sip:mcptt@ims.example.org");
        assertThat(invite.headers().lines("Accept-Contact")).hasSize(2);
        assertThat(invite.required("P-Preferred-Service")).isEqualTo("urn:urn-7:3gpp-service.ims.icsi.mcptt");
        assertThat(invite.header("Answer-Mode")).isEmpty();
        assertThat(Text.bodyOf(invite))
                .containsSubsequence("m=audio 6000 RTP/AVP 0 8", "m=application 6002 udp MCPTT", "mc_implicit_request")
                .contains("<entry uri=\"sip:bob@mcptt.example.org\"", "<session-type>private</session-type>");
    }

    @ParameterizedTest
    @CsvSource({"AUTO, Answer-Mode, Auto", "MANUAL, Answer-Mode, Manual", "FORCE, Priv-Answer-Mode, Auto"})
    void theModeIsAskedForInAHeader(CallOption option, String header, String value) {
        assertThat(fixture.dialAndExpectInvite("bob", option).required(header)).isEqualTo(value);
    }

    @Test
    void withoutFloorControlNoneIsOffered() {
        assertThat(Text.bodyOf(fixture.dialAndExpectInvite("bob", CallOption.NO_FLOOR)))
                .doesNotContain("m=application");
    }

    @Test
    void aCallRingsConnectsAndIsEndedByTheOtherSide() {
        SipRequest invite = fixture.dialAndExpectInvite("bob");
        server.reply(invite, 180);
        server.reply(invite, 180);
        fixture.acceptAndExpectAck(invite, HandsetFixture.WITH_FLOOR);
        Text bye = server.inDialog("BYE", 1, invite).set("Reason", "SIP;cause=200;text=\"too long\"");
        assertThat(server.exchange(bye).status()).isEqualTo(200);
        assertThat(fixture.takeEvents())
                .containsExactly(
                        "calling bob",
                        "ringing bob",
                        "connected bob codec=PCMU floor=true",
                        "ended bob cause=remote-hangup: too long");
        assertThat(fixture.ports.openCalls()).isZero();
    }

    @Test
    void aRefusalIsToldWithItsWarning() {
        fixture.refuseAndExpectAck(fixture.dialAndExpectInvite("carol"), 403, "159 not wanted");
        assertThat(fixture.takeEvents()).endsWith("ended carol cause=refused 403/159: not wanted");
        assertThat(fixture.ports.openCalls()).isZero();
    }

    @Test
    void anAnswerThatCrossesTheCancelIsEnded() {
        SipRequest invite = fixture.dialAndExpectInvite("bob");
        server.reply(invite, 180);
        fixture.handset.current().hangUp();
        server.expectRequest("CANCEL");
        fixture.acceptAndExpectAck(invite, HandsetFixture.WITH_FLOOR);
        server.expectRequest("BYE");
        assertThat(fixture.takeEvents()).last().asString().startsWith("ended bob cause=cancelled 487");
    }

    @Test
    void anAnswerWithNoCodecOfOursEndsTheCall() {
        fixture.acceptAndExpectAck(
                fixture.dialAndExpectInvite("bob"), HandsetFixture.SPEECH.replace("AVP 0", "AVP 18"));
        server.expectRequest("BYE");
        assertThat(fixture.takeEvents())
                .last()
                .asString()
                .contains("cause=failed", "no speech stream with PCMU or PCMA");
    }

    @Test
    void aSilentServerIsNamed() {
        fixture.dialAndExpectInvite("bob");
        fixture.clock.elapseSeconds(5);
        assertThat(fixture.takeEvents()).endsWith("ended bob cause=failed 408: no answer from udp://10.0.0.1:5060");
    }

    @Test
    void aLostBindingIsRenewedOnce() {
        fixture.refuseAndExpectAck(fixture.dialAndExpectInvite("bob"), 404, "141 user unknown");
        fixture.expectAndAcceptRegistration();
        fixture.refuseAndExpectAck(server.expectRequest("INVITE"), 404, "141 user unknown");
        assertThat(fixture.takeEvents())
                .containsExactly("calling bob", "ended bob cause=refused 404/141: user unknown");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void hangingUpIsDoneWhenTheByeIsAnsweredOrAfterASecond(boolean answered) {
        fixture.establishCall("bob", HandsetFixture.SPEECH);
        CompletableFuture<Void> done = fixture.handset.hangUp();
        SipRequest bye = server.expectRequest("BYE");
        assertThat(done).isNotDone();
        if (answered) {
            server.reply(bye, 200);
        } else {
            fixture.clock.elapseSeconds(1);
        }
        assertThat(done).isCompleted();
    }

    @Test
    void aSecondCallIsNotPlaced() {
        fixture.dialAndExpectInvite("bob");
        assertThatThrownBy(() -> fixture.dialAndExpectInvite("carol"))
                .hasMessageContaining("already a call with sip:bob@");
    }

    @Test
    void holdIsASendonlyOfferAndStopsSpeech() {
        fixture.establishCall("bob", HandsetFixture.SPEECH);
        fixture.handset.current().hold(true);
        SipRequest hold = server.expectRequest("INVITE");
        assertThat(Text.bodyOf(hold)).contains("a=sendonly");
        fixture.acceptAndExpectAck(hold, HandsetFixture.SPEECH + "a=recvonly\n");
        assertThatThrownBy(() -> fixture.handset.current().media().talk(Audio.NONE))
                .hasMessage("the call is on hold");
        fixture.handset.current().hold(false);
        fixture.acceptAndExpectAck(server.expectRequest("INVITE"), HandsetFixture.SPEECH);
        assertThat(fixture.takeEvents()).containsExactly("held bob by=local", "resumed bob by=local");
    }

    @Test
    void aHoldThatIsRefusedLeavesTheCallAsItWas() {
        fixture.establishCall("bob", HandsetFixture.SPEECH);
        fixture.handset.current().hold(true);
        fixture.refuseAndExpectAck(server.expectRequest("INVITE"), 488, "");
        var unused = fixture.handset.current().media().talk(Audio.tone(440, Duration.ofMillis(20)));
        assertThat(fixture.ports.takeSpeech()).hasSize(1);
        assertThat(fixture.takeEvents()).containsExactly("refused hold bob 488: no codec in common");
    }
}
