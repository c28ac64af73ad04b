package org.mcptt.client;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.testing.Peer;
import org.mcptt.sip.testing.Text;

class AnsweringTest {
    private final Bench bench = Bench.registered();
    private final Peer server = bench.server;

    @ParameterizedTest
    @CsvSource({"Answer-Mode, automatic", "Priv-Answer-Mode, forced"})
    void anAutomaticCallIsAnsweredAtOnce(String header, String mode) {
        SipResponse answer = server.exchange(bench.invite("bob").set(header, "Auto"));
        assertThat(answer.status()).isEqualTo(200);
        assertThat(Text.bodyOf(answer)).contains("m=audio 6000 RTP/AVP 0\r\n", "m=application 6002 udp MCPTT");
        assertThat(bench.events())
                .containsExactly("incoming bob mode=" + mode + " floor=true", "connected bob codec=PCMU floor=true");
    }

    @Test
    void aManualCallRingsAndOpensNoPortUntilItIsAnswered() {
        assertThat(server.exchange(bench.invite("bob")).status()).isEqualTo(180);
        assertThat(bench.ports.openCalls()).isZero();
        bench.handset.ringing().accept();
        server.expectResponse(200);
        assertThat(bench.events())
                .containsExactly(
                        "incoming bob mode=manual floor=true", "ringing bob", "connected bob codec=PCMU floor=true");
    }

    @ParameterizedTest
    @CsvSource({"true, 1", "false, 0"})
    void rejectingIs480WithOrWithoutWarning110(boolean withReason, int warnings) {
        server.exchange(bench.invite("bob"));
        bench.handset.ringing().reject(withReason);
        assertThat(server.expectResponse(480).headers().lines("Warning"))
                .hasSize(warnings)
                .allMatch(text -> text.contains("\"110 "));
    }

    @Test
    void ignoringSendsNothingAndLeavesTheHandsetFree() {
        Text invite = bench.invite("bob");
        server.exchange(invite);
        bench.handset.ringing().ignore();
        assertThat(server.drain()).isEmpty();
        bench.dial("carol");
        server.send(Peer.cancelOrAck("CANCEL", invite));
        assertThat(server.drain()).containsExactly("200", "487");
        assertThat(bench.handset.status().get("peer")).isEqualTo(Bench.id("carol"));
    }

    @Test
    void aBusyHandsetSaysSo() {
        bench.connectedTo("bob", Bench.SPEECH);
        assertThat(server.exchange(bench.invite("carol")).status()).isEqualTo(486);
        assertThat(bench.events()).containsExactly("missed carol 486: you were in another call");
    }

    @Test
    void anOfferWithNoCodecOfOursIsRefused() {
        assertThat(server.exchange(bench.invite("bob", Bench.SPEECH.replace("AVP 0", "AVP 18"), ""))
                        .status())
                .isEqualTo(488);
        assertThat(bench.events()).singleElement().asString().startsWith("missed bob 488");
    }

    @Test
    void onlyTheServerCanCall() {
        Peer stranger = bench.internet.peer("udp://10.0.0.9:5060").talkingTo("udp://10.0.0.2:5060");
        Text invite = stranger.request("INVITE", "sip:alice@10.0.0.2", "sip:x@10.0.0.9")
                .set("Answer-Mode", "Auto")
                .body(Bench.SDP, Bench.SPEECH);
        assertThat(stranger.exchange(invite).status()).isEqualTo(403);
        assertThat(bench.events()).isEmpty();
    }
}
