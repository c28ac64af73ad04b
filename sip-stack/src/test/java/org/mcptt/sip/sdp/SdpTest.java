package org.mcptt.sip.sdp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.transport.Addresses;

/** Tests the parsing of SDP and the building of answers. */
class SdpTest {
    private static Sdp parse(String text) {
        return Sdp.parse(text.getBytes(UTF_8));
    }

    @Test
    void aFormatThatIsListedTwiceIsOneCodec() {
        Sdp sdp = parse("c=IN IP4 127.0.0.2\nm=audio 4000 RTP/AVP 8 0 8 008\na=rtpmap:008 PCMU/8000");
        assertThat(sdp.speech().orElseThrow().codecs()).containsExactly(Codec.PCMA, Codec.PCMU);
    }

    @Test
    void linesAreReadOutOfOrderWithBareLineFeeds() {
        Sdp sdp = parse("""
                c=IN IP4 127.0.0.2
                a=sendonly
                m=audio 4000 RTP/AVP 0 97 98
                a=rtpmap:97 amr-wb/16000/1
                i=speech
                a=fmtp:97 octet-align=1
                a=rtcp:4009
                m=application 4002 UDP MCPTT
                c=IN IP6 ::1
                a=fmtp:MCPTT mc_queueing:mc_priority=12;mc_new
                """);
        Media speech = sdp.speech().orElseThrow();
        Media floor = sdp.floorControl().orElseThrow();
        assertThat(speech.codecs()).containsExactly(Codec.PCMU, new Codec(97, "amr-wb/16000/1", "octet-align=1"));
        assertThat(sdp.direction(speech)).isEqualTo(Direction.SENDONLY);
        assertThat(sdp.rtcpDestination(speech).map(Addresses::text)).contains("127.0.0.2:4009");
        assertThat(sdp.destination(floor).map(Addresses::text)).contains("[::1]:4002");
        assertThat(floor.floorParameters()).isEqualTo(new FloorParameters(true, 12, false, false, null, null));
    }

    @Test
    void anAnswerKeepsTheOffersOrderAndDeclinesTheRest() {
        Sdp offer = parse("c=IN IP4 127.0.0.2\nm=video 1 RTP/AVP 99\nm=application 2 udp MCPTT\nm=audio 3 RTP/AVP 8");
        List<Media> media = offer.answeredWith(
                Media.speech(20, "RTP/AVP", List.of(Codec.PCMA), List.of("AS:80"), List.of()),
                Media.floorControl(22, new FloorParameters(true, 5, true, true, null, null)));
        assertThat(new Sdp(7, 1, "127.0.0.1", List.of(), media).toBody().octets())
                .asString(UTF_8)
                .isEqualTo("""
                v=0
                o=- 7 1 IN IP4 127.0.0.1
                s=-
                c=IN IP4 127.0.0.1
                t=0 0
                m=video 0 RTP/AVP 99
                m=application 22 udp MCPTT
                a=fmtp:MCPTT mc_queueing;mc_priority=5;mc_granted;mc_implicit_request
                m=audio 20 RTP/AVP 8
                i=speech
                b=AS:80
                a=rtpmap:8 PCMA/8000
                """.replace("\n", "\r\n"));
    }

    @ParameterizedTest
    @CsvSource({
        "m=audio 1 RTP/AVP 0, no c= line",
        "m=audio 70000 RTP/AVP 0, m= line",
        "hello, no m= line",
        "c=IN, c= line"
    })
    void aFaultIsNamed(String text, String cause) {
        assertThatThrownBy(() -> parse(text))
                .isInstanceOf(BadMessageException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void theAttributesOfASectionAreBounded() {
        String full = "c=IN IP4 192.0.2.1\nm=audio 4000 RTP/AVP 0\n" + "a=x\n".repeat(512);
        assertThat(Sdp.parse(full.getBytes(UTF_8)).media().get(0).attributes()).hasSize(512);
        assertThatThrownBy(() -> Sdp.parse((full + "a=x\n").getBytes(UTF_8)))
                .hasMessageContaining("more than 512 attributes");
    }
}
