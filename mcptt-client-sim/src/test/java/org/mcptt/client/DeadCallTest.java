package org.mcptt.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.client.HandsetFixture.SDP;
import static org.mcptt.client.HandsetFixture.SPEECH;
import static org.mcptt.client.HandsetFixture.WITH_FLOOR;

import java.time.Duration;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.client.audio.Audio;
import org.mcptt.client.capture.Packet.Kind;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.testing.Peer;
import org.mcptt.sip.testing.Text;

/** Tests that the handset notices a call that the server has lost, and keeps one that it has not. */
class DeadCallTest {
    private static final String LOST = "ended bob cause=failed: the server no longer knows the call";

    private final HandsetFixture fixture = HandsetFixture.registered();
    private final Peer server = fixture.server;

    private SipRequest expectProbe() {
        fixture.clock.elapseSeconds(8);
        return server.expectRequest("OPTIONS");
    }

    @ParameterizedTest
    @CsvSource({"true, false", "false, false", "false, true"})
    void aLostCallEndsAndTheRegistrationIsChecked(boolean floorControl, boolean talking) {
        SipRequest invite = fixture.establishCall("bob", floorControl ? WITH_FLOOR : SPEECH);
        if (talking) {
            var unused = fixture.handset.current().media().talk(Audio.tone(440, Duration.ofSeconds(20)));
        }
        SipRequest probe = expectProbe();
        assertThat(probe.callId()).isEqualTo(invite.callId());
        server.reply(probe, 481);

        assertThat(fixture.takeEvents()).endsWith(LOST);
        assertThat(server.drain()).containsExactlyInAnyOrder("PUBLISH", "BYE");
        assertThat(fixture.ports.openCalls()).isZero();
    }

    @ParameterizedTest
    @ValueSource(ints = {200, 403, 405, 501})
    void aCallThatTheServerKnowsGoesOn(int status) {
        fixture.establishCall("bob", SPEECH);
        for (int i = 0; i < 10; i++) {
            server.reply(expectProbe(), status);
        }
        assertThat(fixture.takeEvents()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {408, 477, 480, 500, 503})
    void aProxysErrorsDuringATakeoverEndNothing(int status) {
        SipRequest invite = fixture.establishCall("bob", SPEECH);
        server.reply(expectProbe(), status);
        server.reply(expectProbe(), status);
        server.send(server.ack(
                server.exchange(server.inDialog("INVITE", 1001, invite).body(SDP, SPEECH))));
        server.reply(expectProbe(), 200);
        assertThat(fixture.takeEvents()).isEmpty();
    }

    @Test
    void thePreviousOwnersLate481IsIgnored() {
        SipRequest invite = fixture.establishCall("bob", SPEECH);
        SipRequest probe = expectProbe();
        server.send(server.ack(
                server.exchange(server.inDialog("INVITE", 1001, invite).body(SDP, SPEECH))));
        server.reply(probe, 481);
        assertThat(fixture.takeEvents()).isEmpty();
    }

    @Test
    void withoutSignallingACallLastsAsLongAsItsMedia() {
        fixture.establishCall("bob", SPEECH);
        for (int i = 0; i < 20; i++) {
            fixture.clock.elapseSeconds(4);
            fixture.ports.deliver(Kind.RTCP, "10.0.0.1", HexFormat.of().parseHex("80c9000100000007"));
        }
        fixture.clock.elapseSeconds(32);
        assertThat(fixture.takeEvents()).isEmpty();
        fixture.clock.elapseSeconds(8);
        assertThat(fixture.takeEvents()).containsExactly("ended bob cause=failed: the server has stopped answering");
    }

    @Test
    void aRingingCallerProbesTheEarlyDialogAndItsCSeqGoesOn() {
        SipRequest invite = fixture.dialAndExpectInvite("bob");
        server.reply(invite, 180);
        SipRequest probe = expectProbe();
        assertThat(probe.to().tag()).isEqualTo("peer");
        server.reply(probe, 200);
        fixture.acceptAndExpectAck(invite, SPEECH);
        assertThat(expectProbe().cseq().number()).isEqualTo(probe.cseq().number() + 1);
    }

    @Test
    void aCallerStopsRingingWhenTheCallIsLost() {
        server.reply(fixture.dialAndExpectInvite("bob"), 180);
        server.reply(expectProbe(), 481);
        assertThat(fixture.takeEvents()).endsWith(LOST);
        assertThat(server.drain()).contains("CANCEL");
    }

    @Test
    void aCalleeStopsRingingWhenTheCallIsLost() {
        assertThat(server.exchange(fixture.invite("bob")).status()).isEqualTo(180);
        server.reply(expectProbe(), 481);
        assertThat(fixture.takeEvents()).endsWith(LOST);
        assertThat(fixture.handset.activeCalls()).isEmpty();
    }

    @Test
    void aCallThatNeverRingsIsGivenUp() {
        server.reply(fixture.dialAndExpectInvite("bob"), 100);
        fixture.clock.elapseSeconds(40);
        assertThat(fixture.takeEvents()).endsWith("ended bob cause=failed: the server has stopped answering");
    }

    private SipRequest secondCallArrives(Text invite) {
        fixture.establishCall("bob", SPEECH);
        fixture.clock.elapseSeconds(2);
        server.send(invite);
        return server.expectRequest("OPTIONS");
    }

    @Test
    void aDeadCallDoesNotMakeTheUserBusy() {
        server.reply(secondCallArrives(fixture.invite("erin")), 481);
        assertThat(fixture.takeEvents()).containsExactly(LOST, "incoming erin mode=manual floor=true", "ringing erin");
        assertThat(server.drain()).contains("180").doesNotContain("486");
    }

    @Test
    void aLiveCallDoes() {
        server.reply(secondCallArrives(fixture.invite("erin")), 200);
        server.expectResponse(486);
    }

    @Test
    void soDoesOneWhoseProbeIsNotAnswered() {
        secondCallArrives(fixture.invite("erin"));
        fixture.clock.elapseSeconds(2);
        assertThat(server.drain()).contains("486");
    }

    @Test
    void aCallThatIsCancelledDuringTheProbeNeverRings() {
        Text invite = fixture.invite("erin");
        SipRequest probe = secondCallArrives(invite);
        server.send(Peer.cancelOrAck("CANCEL", invite));
        server.reply(probe, 481);
        assertThat(fixture.takeEvents()).containsExactly(LOST);
    }

    @Test
    void anEmergencyCallDoesNotWaitForAProbe() {
        fixture.establishCall("bob", SPEECH);
        fixture.clock.elapseSeconds(2);
        server.send(fixture.invite("erin", WITH_FLOOR, HandsetFixture.flag("emergency-ind", true)));
        assertThat(server.drain()).contains("BYE", "180").doesNotContain("OPTIONS");
    }
}
