package org.mcptt.floor.packet;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.mcptt.floor.packet.FloorMessage.FloorAck;
import org.mcptt.floor.packet.FloorMessage.FloorDeny;
import org.mcptt.floor.packet.FloorMessage.FloorGranted;
import org.mcptt.floor.packet.FloorMessage.FloorIdle;
import org.mcptt.floor.packet.FloorMessage.FloorQueuePositionInfo;
import org.mcptt.floor.packet.FloorMessage.FloorQueuePositionRequest;
import org.mcptt.floor.packet.FloorMessage.FloorRelease;
import org.mcptt.floor.packet.FloorMessage.FloorRequest;
import org.mcptt.floor.packet.FloorMessage.FloorRevoke;
import org.mcptt.floor.packet.FloorMessage.FloorTaken;
import org.mcptt.floor.packet.SessionMessage.Acknowledgement;
import org.mcptt.floor.packet.SessionMessage.Connect;
import org.mcptt.floor.packet.SessionMessage.Disconnect;
import org.mcptt.floor.packet.SessionMessage.MediaStreams;
import org.mcptt.floor.packet.SessionMessage.SessionIdentity;

/** Checks the codec against reference packets from outside this project. Each row's meaning is restated as records. */
@Tag("reference")
class ReferenceVectorsTest {
    private static final long LAB_SERVER = 0xbcb7d9c1L;
    private static final long LAB_CLIENT = 0xd741f472L;
    private static final long A = 0x11111111L;
    private static final long B = 0x22222222L;
    private static final long SERVER = 0x55555555L;
    private static final String ALICE = "sip:alice@example.org";
    private static final String BOB = "sip:bob@example.org";
    private static final SessionIdentity SESSION = new SessionIdentity(1, "sip:s1@mcptt.example.org");

    private static final Map<String, List<ControlPacket>> MEANINGS = Map.ofEntries(
            row("r01", from(LAB_SERVER, new FloorIdle(1)).withAckRequired().withIndicator(0x8000)),
            row("r02", from(LAB_CLIENT, new FloorAck(0, 5))),
            row("r03", from(LAB_CLIENT, new FloorRequest(null)).withIndicator(0x8000)),
            row(
                    "r04",
                    from(LAB_SERVER, new FloorGranted(30, 0, 0x93a1937fL))
                            .withAckRequired()
                            .withIndicator(0x8000)),
            row("r05", from(LAB_CLIENT, new FloorRelease()).withIndicator(0x8000)),
            row("r06", from(LAB_SERVER, new FloorAck(2, 4))),
            row("r07", from(LAB_SERVER, new FloorDeny(1)).withAckRequired().withIndicator(0x8000)),
            row("r08", from(LAB_CLIENT, new FloorAck(0, 2))),
            row("c01", from(A, new FloorRequest(null))),
            row("c02", from(A, new FloorRequest(5)).withIndicator(0x8400)),
            row(
                    "c03",
                    from(B, new FloorRequest(255, null, UserLocation.NOT_PROVIDED))
                            .withIndicator(0x1000)),
            row("c04", from(SERVER, new FloorGranted(30, 5, null))),
            row(
                    "c05",
                    from(SERVER, new FloorGranted(30, 5, A)).withAckRequired().withIndicator(0x1000)),
            row("c06", from(SERVER, new FloorTaken(ALICE, true, 1, A))),
            row("c07", from(SERVER, new FloorTaken(BOB, true, 65535, null)).withAckRequired()),
            row("c08", from(SERVER, new FloorTaken("sip:al@example.org", null, 2, null))),
            row(
                    "c09",
                    from(
                            SERVER,
                            new FloorTaken(
                                    "sip:dave@example.org",
                                    true,
                                    3,
                                    null,
                                    "sip:driver1@example.org",
                                    UserLocation.NOT_PROVIDED))),
            row("c10", from(SERVER, new FloorTaken(null, true, 4, null))),
            row("c11", from(SERVER, new FloorDeny(1))),
            row("c12", from(SERVER, new FloorDeny(7, "Queue full")).withAckRequired()),
            row("c13", from(SERVER, new FloorDeny(5, "Receive only")).withIndicator(0x8000)),
            row("c14", from(A, new FloorRelease())),
            row("c15", from(B, new FloorRelease()).withAckRequired().withIndicator(0x1000)),
            row("c16", from(SERVER, new FloorIdle(5))),
            row("c17", from(SERVER, new FloorRevoke(2))),
            row("c18", from(SERVER, new FloorRevoke(3))),
            row("c19", from(SERVER, new FloorRevoke(4)).withIndicator(0x1000)),
            row("c20", from(B, new FloorQueuePositionRequest())),
            row("c21", from(SERVER, new FloorQueuePositionInfo(1, 5))),
            row("c22", from(SERVER, new FloorQueuePositionInfo(254, 0)).withAckRequired()),
            row("c23", from(B, new FloorAck(0, 3))),
            row(
                    "c24",
                    from(A, new FloorRequest(1))
                            .withTrackInfo(new TrackInfo(true, "unknown", List.of(7L)))
                            .withIndicator(0x8000)),
            row("c25", from(SERVER, new FloorIdle(6)), from(SERVER, new FloorTaken(BOB, null, 7, null))),
            row("c26", from(A, new FloorAck(0, 1))),
            row("c27", from(A, new FloorRequest(0))),
            row("c28", from(A, new FloorRequest(5)).withIndicator(0x8000)),
            row("c29", from(A, new FloorRequest(3))),
            row("c30", from(A, new FloorRequest(3))),
            row("c34", from(B, new FloorRequest(3)).withUserId(BOB).withIndicator(0x8000)),
            row("c35", from(A, new FloorGranted(30, 3, B)).withUserId(BOB).withIndicator(0x8000)),
            row("c36", from(A, new FloorDeny(1)).withUserId(BOB)),
            row("c37", from(A, new FloorRelease()).withUserId(ALICE)),
            row(
                    "c38",
                    new SessionPacket(
                            SERVER,
                            true,
                            new Connect(SESSION, new MediaStreams(1, 2), null, null, null, ALICE, null, null))),
            row("c39", new SessionPacket(SERVER, true, new Connect(SESSION, null, null, null, true, null, null, null))),
            row("c40", new SessionPacket(SERVER, true, new Disconnect(SESSION, null))),
            row("c41", new SessionPacket(B, false, new Acknowledgement(0))),
            row("c42", new SessionPacket(B, false, new Acknowledgement(1))),
            // The reference also allows this packet to be dropped. We ignore its empty fields.
            row("r10", from(0, new FloorRequest(null))));

    private static FloorPacket from(long ssrc, FloorMessage message) {
        return new FloorPacket(ssrc, message);
    }

    private static Map.Entry<String, List<ControlPacket>> row(String id, ControlPacket... packets) {
        return entry(id, List.of(packets));
    }

    static Stream<Arguments> rows() throws IOException {
        return Files.readAllLines(Path.of(System.getProperty("mcptt.reference"), "vectors", "floor-control.tsv"))
                .stream()
                .filter(line -> !line.startsWith("#") && !line.isBlank())
                .skip(1)
                .map(line -> line.split("\t", -1))
                .map(cells -> arguments(cells[0], cells[1], cells[2], cells[3]));
    }

    @ParameterizedTest(name = "{0} {2}")
    @MethodSource("rows")
    void givesItsStatedResult(String id, String origin, String expect, String hex) throws BadPacketException {
        byte[] bytes = HexFormat.of().parseHex(hex);
        if (expect.equals("drop")) {
            assertThatThrownBy(() -> FloorCodec.decode(bytes)).isInstanceOf(BadPacketException.class);
            return;
        }
        assertThat(FloorCodec.decode(bytes)).isEqualTo(MEANINGS.get(id));
        String encoded = MEANINGS.get(id).stream()
                .map(FloorCodec::encode)
                .map(HexFormat.of()::formatHex)
                .collect(Collectors.joining());
        if (expect.equals("tolerate")) {
            assertThat(encoded).isNotEqualTo(hex);
        } else if (origin.equals("composed")) {
            assertThat(encoded).isEqualTo(hex);
        }
    }
}
