package org.mcptt.server.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Tests, on the real relay, that an emergency upgrade's implicit floor request takes the floor from the talker. */
class UpgradeFloorTest {
    private static final int GRANTED = 0x81;
    private static final int TAKEN = 0x82;
    private static final int IDLE = 0x85;
    private static final int REVOKE = 0x86;
    private static final HexFormat HEX = HexFormat.of();

    @RegisterExtension
    final Site site = new Site();

    private static String sdp(Udp rtp, Udp floor, String floorParameters) {
        return TextCore.sdp("""
                m=audio %d RTP/AVP 96
                a=rtpmap:96 AMR-WB/16000/1
                m=application %d udp MCPTT
                a=fmtp:MCPTT %s
                """.formatted(rtp.port(), floor.port(), floorParameters));
    }

    /** Returns the next floor control message of this subtype. Only a repeated Floor Idle or Revoke may precede it. */
    private static String expect(Udp floor, int subtype) throws IOException {
        while (true) {
            byte[] packet = floor.next();
            int received = packet[0] & 0xff;
            if (received == subtype) {
                return HEX.formatHex(packet);
            }
            assertThat(received).isIn(IDLE, REVOKE);
        }
    }

    private Udp socket() throws IOException {
        return site.own(new Udp("127.0.0.1"));
    }

    @Test
    void theTalkerIsRevokedAndThePersonInTroubleIsHeard() throws IOException {
        TextCore core = site.own(new TextCore());
        core.register(Site.address(site.start(site.configuration(core.section() + "media: {ports: any}"))));
        Udp alicesRtp = socket();
        Udp alicesFloor = socket();
        Udp bobsRtp = socket();
        Udp bobsFloor = socket();
        TextCore.Call call =
                core.call(sdp(alicesRtp, alicesFloor, "mc_priority=1"), sdp(bobsRtp, bobsFloor, "mc_priority=5"));
        expect(bobsFloor, IDLE);
        bobsFloor.send(TextCore.stream(call.offerToBob(), "application"), HEX.parseHex("80cc0002222222224d435054"));
        expect(bobsFloor, GRANTED);
        expect(alicesFloor, TAKEN);

        assertThat(core.upgrade(call, sdp(alicesRtp, alicesFloor, "mc_priority=1;mc_implicit_request")))
                .contains("a=fmtp:MCPTT mc_priority=1;mc_implicit_request");
        assertThat(expect(bobsFloor, REVOKE)).as("the cause, pre-empted").contains("02020004");
        bobsFloor.send(TextCore.stream(call.offerToBob(), "application"), HEX.parseHex("84cc0002222222224d435054"));
        expect(alicesFloor, GRANTED);
        expect(bobsFloor, TAKEN);

        byte[] speech = HEX.parseHex("80e000010000014011111111f07c");
        alicesRtp.send(TextCore.stream(call.answerToAlice(), "audio"), speech);
        assertThat(bobsRtp.next()).isEqualTo(speech);
    }
}
