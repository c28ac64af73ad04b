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

class CallingTest {
    private final Bench bench = Bench.registered();
    private final Peer server = bench.server;

    @Test
    void theInviteGoesToTheServiceAndNamesTheCalleeInItsBody() {
        SipRequest invite = bench.dial("bob");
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
        assertThat(bench.dial("bob", option).required(header)).isEqualTo(value);
    }

    @Test
    void withoutFloorControlNoneIsOffered() {
        assertThat(Text.bodyOf(bench.dial("bob", CallOption.NO_FLOOR))).doesNotContain("m=application");
    }

    @Test
    void aCallRingsConnectsAndIsEndedByTheOtherSide() {
        SipRequest invite = bench.dial("bob");
        server.reply(invite, 180);
        server.reply(invite, 180);
        bench.accept(invite, Bench.WITH_FLOOR);
        Text bye = server.inDialog("BYE", 1, invite).set("Reason", "SIP;cause=200;text=\"too long\"");
        assertThat(server.exchange(bye).status()).isEqualTo(200);
        assertThat(bench.events())
                .containsExactly(
                        "calling bob",
                        "ringing bob",
                        "connected bob codec=PCMU floor=true",
                        "ended bob cause=remote-hangup: too long");
        assertThat(bench.ports.openCalls()).isZero();
    }

    @Test
    void aRefusalIsToldWithItsWarning() {
        bench.refuse(bench.dial("carol"), 403, "159 not wanted");
        assertThat(bench.events()).endsWith("ended carol cause=refused 403/159: not wanted");
        assertThat(bench.ports.openCalls()).isZero();
    }

    @Test
    void anAnswerThatCrossesTheCancelIsEnded() {
        SipRequest invite = bench.dial("bob");
        server.reply(invite, 180);
        bench.handset.current().hangUp();
        server.expectRequest("CANCEL");
        bench.accept(invite, Bench.WITH_FLOOR);
        server.expectRequest("BYE");
        assertThat(bench.events()).last().asString().startsWith("ended bob cause=cancelled 487");
    }

    @Test
    void anAnswerWithNoCodecOfOursEndsTheCall() {
        bench.accept(bench.dial("bob"), Bench.SPEECH.replace("AVP 0", "AVP 18"));
        server.expectRequest("BYE");
        assertThat(bench.events()).last().asString().contains("cause=failed", "no speech stream with PCMU or PCMA");
    }

    @Test
    void aSilentServerIsNamed() {
        bench.dial("bob");
        bench.clock.elapseSeconds(5);
        assertThat(bench.events()).endsWith("ended bob cause=failed 408: no answer from udp://10.0.0.1:5060");
    }

    @Test
    void aLostBindingIsRenewedOnce() {
        bench.refuse(bench.dial("bob"), 404, "141 user unknown");
        bench.acceptRegistration();
        bench.refuse(server.expectRequest("INVITE"), 404, "141 user unknown");
        assertThat(bench.events()).containsExactly("calling bob", "ended bob cause=refused 404/141: user unknown");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void hangingUpIsDoneWhenTheByeIsAnsweredOrAfterASecond(boolean answered) {
        bench.connectedTo("bob", Bench.SPEECH);
        CompletableFuture<Void> done = bench.handset.hangUp();
        SipRequest bye = server.expectRequest("BYE");
        assertThat(done).isNotDone();
        if (answered) {
            server.reply(bye, 200);
        } else {
            bench.clock.elapseSeconds(1);
        }
        assertThat(done).isCompleted();
    }

    @Test
    void aSecondCallIsNotPlaced() {
        bench.dial("bob");
        assertThatThrownBy(() -> bench.dial("carol")).hasMessageContaining("already a call with sip:bob@");
    }

    @Test
    void holdIsASendonlyOfferAndStopsSpeech() {
        bench.connectedTo("bob", Bench.SPEECH);
        bench.handset.current().hold(true);
        SipRequest hold = server.expectRequest("INVITE");
        assertThat(Text.bodyOf(hold)).contains("a=sendonly");
        bench.accept(hold, Bench.SPEECH + "a=recvonly\n");
        assertThatThrownBy(() -> bench.handset.current().media().talk(Audio.NONE))
                .hasMessage("the call is on hold");
        bench.handset.current().hold(false);
        bench.accept(server.expectRequest("INVITE"), Bench.SPEECH);
        assertThat(bench.events()).containsExactly("held bob by=local", "resumed bob by=local");
    }

    @Test
    void aHoldThatIsRefusedLeavesTheCallAsItWas() {
        bench.connectedTo("bob", Bench.SPEECH);
        bench.handset.current().hold(true);
        bench.refuse(server.expectRequest("INVITE"), 488, "");
        var unused = bench.handset.current().media().talk(Audio.tone(440, Duration.ofMillis(20)));
        assertThat(bench.ports.takeSpeech()).hasSize(1);
        assertThat(bench.events()).containsExactly("refused hold bob 488: no codec in common");
    }
}
