package org.mcptt.client;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.testing.Peer;
import org.mcptt.sip.testing.Text;

/** Tests how the on-network handset answers, rejects and ignores incoming calls. */
class AnsweringTest {
    private final HandsetFixture fixture = HandsetFixture.registered();
    private final Peer server = fixture.server;

    @ParameterizedTest
    @CsvSource({"Answer-Mode, automatic", "Priv-Answer-Mode, forced"})
    void anAutomaticCallIsAnsweredAtOnce(String header, String mode) {
        SipResponse answer = server.exchange(fixture.invite("bob").set(header, "Auto"));
        assertThat(answer.status()).isEqualTo(200);
        assertThat(Text.bodyOf(answer)).contains("m=audio 6000 RTP/AVP 0\r\n", "m=application 6002 udp MCPTT");
        assertThat(fixture.takeEvents())
                .containsExactly("incoming bob mode=" + mode + " floor=true", "connected bob codec=PCMU floor=true");
    }

    @Test
    void aManualCallRingsAndOpensNoPortUntilItIsAnswered() {
        assertThat(server.exchange(fixture.invite("bob")).status()).isEqualTo(180);
        assertThat(fixture.ports.openCalls()).isZero();
        fixture.handset.ringing().accept();
        server.expectResponse(200);
        assertThat(fixture.takeEvents())
                .containsExactly(
                        "incoming bob mode=manual floor=true", "ringing bob", "connected bob codec=PCMU floor=true");
    }

    @ParameterizedTest
    @CsvSource({"true, 1", "false, 0"})
    void rejectingIs480WithOrWithoutWarning110(boolean withReason, int warnings) {
        server.exchange(fixture.invite("bob"));
        fixture.handset.ringing().reject(withReason);
        assertThat(server.expectResponse(480).headers().lines("Warning"))
                .hasSize(warnings)
                .allMatch(text -> text.contains("\"110 "));
    }

    @Test
    void ignoringSendsNothingAndLeavesTheHandsetFree() {
        Text invite = fixture.invite("bob");
        server.exchange(invite);
        fixture.handset.ringing().ignore();
        assertThat(server.drain()).isEmpty();
        fixture.dialAndExpectInvite("carol");
        server.send(Peer.cancelOrAck("CANCEL", invite));
        assertThat(server.drain()).containsExactly("200", "487");
        assertThat(fixture.handset.status().get("peer")).isEqualTo(HandsetFixture.id("carol"));
    }

    @Test
    void aBusyHandsetSaysSo() {
        fixture.establishCall("bob", HandsetFixture.SPEECH);
        assertThat(server.exchange(fixture.invite("carol")).status()).isEqualTo(486);
        assertThat(fixture.takeEvents()).containsExactly("missed carol 486: you were in another call");
    }

    @Test
    void anOfferWithNoCodecOfOursIsRefused() {
        assertThat(server.exchange(fixture.invite("bob", HandsetFixture.SPEECH.replace("AVP 0", "AVP 18"), ""))
                        .status())
                .isEqualTo(488);
        assertThat(fixture.takeEvents()).singleElement().asString().startsWith("missed bob 488");
    }

    @Test
    void onlyTheServerCanCall() {
        Peer stranger = fixture.internet.peer("udp://10.0.0.9:5060").talkingTo("udp://10.0.0.2:5060");
        Text invite = stranger.request("INVITE", "sip:alice@10.0.0.2", "sip:x@10.0.0.9")
                .set("Answer-Mode", "Auto")
                .body(HandsetFixture.SDP, HandsetFixture.SPEECH);
        assertThat(stranger.exchange(invite).status()).isEqualTo(403);
        assertThat(fixture.takeEvents()).isEmpty();
    }
}
