package org.mcptt.server.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** SRTP runs end to end: the server copies the keys' messages and does not touch the packets. */
class SrtpTest {
    private static final String ALICES_KEY = "a=key-mgmt:mikey ARoFgM0XnAEAAAsA3f7+AAAAAA4Qz8Kx/QkA+g==";
    private static final String BOBS_KEY = "a=key-mgmt:mikey AQEFgM0XnAEAAAkA3f7+AAAAAQ==";

    @RegisterExtension
    final Site site = new Site();

    private final Random ciphertext = new Random(1);

    @ParameterizedTest(name = "key-mgmt for the whole session: {0}")
    @ValueSource(booleans = {true, false})
    void keysAreCopiedAndPacketsAreUntouched(boolean sessionLevel) throws IOException {
        TextCore core = site.own(new TextCore());
        core.register(Site.address(site.start(site.configuration(core.section() + "media: {ports: any}"))));
        Handset alice = handset();
        Handset bob = handset();

        TextCore.Call call = core.call(
                alice.sdp(ALICES_KEY, sessionLevel, "mc_implicit_request"),
                bob.sdp(BOBS_KEY, sessionLevel, "mc_queueing"));

        assertThat(call.offerToBob())
                .contains(ALICES_KEY + "\r\n", " RTP/SAVP 96")
                .doesNotContain(BOBS_KEY);
        assertThat(call.answerToAlice())
                .contains(BOBS_KEY + "\r\n", " RTP/SAVP 96")
                .doesNotContain(ALICES_KEY);
        assertThat(call.offerToBob().indexOf(ALICES_KEY) < call.offerToBob().indexOf("m=audio"))
                .isEqualTo(sessionLevel);
        assertThat(alice.floor.next()).as("Floor Granted").startsWith(0x81, 0xcc);

        InetSocketAddress relay = TextCore.stream(call.answerToAlice(), "audio");
        // The second has the padding bit set, and a last octet that is no padding count.
        for (String header : List.of("80e000010000014011111111", "a06000020000028011111111")) {
            byte[] srtp = sealed(header, 33 + 16 + 4);
            alice.rtp.send(relay, srtp);
            assertThat(bob.rtp.next()).isEqualTo(srtp);
        }
        // The index and the tag come after the length that the header gives (RFC 3711 3.4).
        byte[] srtcp = sealed("80c8000611111111", 20 + 4 + 10);
        alice.rtcp.send(new InetSocketAddress(relay.getAddress(), relay.getPort() + 1), srtcp);
        assertThat(bob.rtcp.next()).isEqualTo(srtcp);
    }

    private byte[] sealed(String header, int length) {
        byte[] rest = new byte[length];
        ciphertext.nextBytes(rest);
        rest[length - 1] = (byte) 0xff;
        return HexFormat.of().parseHex(header + HexFormat.of().formatHex(rest));
    }

    private Handset handset() throws IOException {
        return new Handset(
                site.own(new Udp("127.0.0.1")), site.own(new Udp("127.0.0.1")), site.own(new Udp("127.0.0.1")));
    }

    private record Handset(Udp rtp, Udp rtcp, Udp floor) {
        String sdp(String key, boolean sessionLevel, String floorParameters) {
            return TextCore.sdp("""
                    %sm=audio %d RTP/SAVP 96
                    a=rtpmap:96 AMR-WB/16000/1
                    a=rtcp:%d
                    %sm=application %d udp MCPTT
                    a=fmtp:MCPTT %s
                    """.formatted(
                            sessionLevel ? key + "\n" : "",
                            rtp.port(),
                            rtcp.port(),
                            sessionLevel ? "" : key + "\n",
                            floor.port(),
                            floorParameters));
        }
    }
}
