package org.mcptt.floor.packet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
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

/** Checks the encoding and decoding of each message against literal bytes, and the handling of bad packets. */
class FloorCodecTest {
    private static final String FROM_42 = "0000002a";
    private static final String MCPT = "4d435054";
    private static final String MCPC = "4d435043";

    static byte[] hex(String... words) {
        return HexFormat.of().parseHex(String.join("", words).replace(" ", ""));
    }

    private static FloorPacket packet(FloorMessage message) {
        return new FloorPacket(42, message);
    }

    static Stream<Arguments> messages() {
        SessionIdentity session = new SessionIdentity(SessionIdentity.PRIVATE, "sip:s");
        return Stream.of(
                arguments(
                        "Floor Request",
                        packet(new FloorRequest(null)),
                        hex(
                                "80 cc 0002", // APP, subtype 0, two more words
                                FROM_42,
                                MCPT)),
                arguments(
                        "Floor Request",
                        packet(new FloorRequest(200, "sip:fa", new UserLocation(3, Octets.of(hex("0f4240")))))
                                .withIndicator(0x1400)
                                .withTrackInfo(new TrackInfo(true, "pilot", List.of(0xfffffffeL))),
                        hex(
                                "80 cc 000c",
                                FROM_42,
                                MCPT,
                                "00 02 c8 00", // priority 200
                                "0b 0e 01 05 70696c6f74 000000 fffffffe", // track info: queueing, "pilot", one
                                // reference
                                "0d 02 1400", // emergency, queueing supported
                                "11 06 7369703a6661", // functional alias
                                "13 04 03 0f4240 0000")), // location: a PLMN
                arguments(
                        "Floor Granted",
                        new FloorPacket(0xdeadbeefL, new FloorGranted(300, 7, 0xcafef00dL)).withAckRequired(),
                        hex(
                                "91 cc 0006", // subtype 1 with the acknowledgement bit
                                "deadbeef",
                                MCPT,
                                "01 02 012c", // 300 s
                                "0e 06 cafef00d 0000", // audio SSRC
                                "00 02 07 00")), // priority 7
                arguments(
                        "Floor Taken",
                        packet(new FloorTaken("sip:zoë@x", false, 40000, 9L)),
                        hex(
                                "82 cc 0009",
                                FROM_42,
                                MCPT,
                                "04 0a 7369703a7a6fc3ab4078", // ten octets for nine letters; no padding
                                "05 02 0000", // may not request
                                "08 02 9c40", // sequence 40000
                                "0e 06 00000009 0000")), // audio SSRC
                arguments(
                        "Floor Deny",
                        packet(new FloorDeny(255, "busy!")),
                        hex("83 cc 0005", FROM_42, MCPT, "02 07 00ff 6275737921 000000")), // cause, phrase, padding
                arguments(
                        "Floor Release",
                        packet(new FloorRelease()).withAckRequired().withUserId("tel:1"),
                        hex("94 cc 0004", FROM_42, MCPT, "06 05 74656c3a31 00")), // user ID
                arguments(
                        "Floor Idle",
                        packet(new FloorIdle(258)),
                        hex("85 cc 0003", FROM_42, MCPT, "08 02 0102")), // sequence 258
                arguments(
                        "Floor Revoke",
                        packet(new FloorRevoke(4)),
                        hex("86 cc 0003", FROM_42, MCPT, "02 02 0004")), // pre-empted
                arguments(
                        "Floor Queue Position Request",
                        packet(new FloorQueuePositionRequest()),
                        hex("88 cc 0002", FROM_42, MCPT)),
                arguments(
                        "Floor Queue Position Info",
                        packet(new FloorQueuePositionInfo(254, 130)),
                        hex("89 cc 0003", FROM_42, MCPT, "03 02 fe 82")), // not queued, priority 130
                arguments(
                        "Floor Ack",
                        packet(new FloorAck(2, 4)),
                        hex(
                                "8a cc 0004",
                                FROM_42,
                                MCPT,
                                "0a 02 0002", // from the controlling function
                                "0c 02 04 00")), // of a Floor Release
                arguments(
                        "Connect",
                        new SessionPacket(
                                42,
                                true,
                                new Connect(
                                        session,
                                        new MediaStreams(1, 0),
                                        "w",
                                        "g",
                                        false,
                                        "a",
                                        "b",
                                        Octets.of(hex("aabb")))),
                        hex(
                                "90 cc 000c",
                                FROM_42,
                                MCPC,
                                "01 06 01 7369703a73", // a private session
                                "00 02 01 00", // first m-line, no floor control
                                "02 01 77 00", // warning text
                                "03 01 67 00", // group
                                "04 02 0000", // unconfirmed
                                "05 01 61 00", // inviting user
                                "08 01 62 00", // invited user
                                "c0 0002 aabb 000000")), // key message, with a length of two octets
                arguments(
                        "Disconnect",
                        new SessionPacket(42, false, new Disconnect(session, 4)),
                        hex(
                                "81 cc 0005",
                                FROM_42,
                                MCPC,
                                "01 06 01 7369703a73", // a private session
                                "07 02 0004")), // inactivity
                arguments(
                        "Acknowledgement",
                        new SessionPacket(42, false, new Acknowledgement(2)),
                        hex("82 cc 0003", FROM_42, MCPC, "06 02 0002"))); // not accepted
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("messages")
    void encodesAndDecodes(String name, ControlPacket packet, byte[] bytes) throws BadPacketException {
        assertThat(FloorCodec.encode(packet))
                .asHexString()
                .isEqualToIgnoringCase(HexFormat.of().formatHex(bytes));
        assertThat(FloorCodec.decode(bytes)).containsExactly(packet);
        assertThat(packet.displayName()).isEqualTo(name);
    }

    static Stream<Arguments> oddities() {
        return Stream.of(
                arguments(
                        "unknown fields, short and long",
                        packet(new FloorRequest(9)),
                        hex("80 cc 0006", FROM_42, MCPT, "50 01 ff 00", "fa 0004 00020100 00", "00 02 09 00")),
                arguments(
                        "fields in another order",
                        packet(new FloorGranted(5, 1, null)),
                        hex("81 cc 0004", FROM_42, MCPT, "00 02 01 00", "01 02 0005")),
                arguments(
                        "the field ids of version 13.0",
                        packet(new FloorTaken("ab", true, 3, null)).withIndicator(0x8000),
                        hex("82 cc 0006", FROM_42, MCPT, "6a 02 6162", "6c 02 0001", "6f 02 0003", "74 02 8000")),
                arguments(
                        "optional fields of the wrong form",
                        packet(new FloorRequest(null)),
                        hex("80 cc 0005", FROM_42, MCPT, "00 01 09 00", "11 02 ffff", "0b 02 01 40")),
                arguments(
                        "an acknowledgement bit left in Message Type",
                        packet(new FloorAck(0, 5)),
                        hex("8a cc 0004", FROM_42, MCPT, "0a 02 0000", "0c 02 15 00")),
                arguments(
                        "an indicator of zero",
                        packet(new FloorRelease()),
                        hex("84 cc 0003", FROM_42, MCPT, "0d 02 0000")),
                arguments("a revoke without a cause", packet(new FloorRevoke(255)), hex("86 cc 0002", FROM_42, MCPT)),
                arguments(
                        "an unknown message before a known one",
                        packet(new FloorRelease()),
                        hex("8e cc 0002", FROM_42, MCPT, "84 cc 0002", FROM_42, MCPT)));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("oddities")
    void tolerates(String what, ControlPacket packet, byte[] bytes) throws BadPacketException {
        assertThat(FloorCodec.decode(bytes)).containsExactly(packet);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ''                                     | false | the header is cut at 0 octets
            80cc0002 0000002a 4d4350               | false | the header is cut at 11 octets
            84cc0002 0000002a 4d435054 00          | false | the header is cut at 1 octets
            40cc0002 0000002a 4d435054             | false | not an RTCP APP packet
            80c90002 0000002a 4d435054             | false | not an RTCP APP packet
            80cc0003 0000002a 4d435054             | false | the length word says 16 octets, but there are 12
            80cc0000 0000002a 4d435054             | false | the length word says 4 octets, but there are 12
            80cc0003 0000002a 4d435054 00030100    | false | field 0 claims 3 octets, but 2 remain
            8acc0002 0000002a 4d435054             | false | Floor Ack has no valid Message Type field
            80cc0002 0000002a 4d435043             | false | Connect has no valid MCPTT Session Identity field
            8fcc0002 0000002a 4d435054             | true  | no message of a known name and subtype
            90cc0002 0000002a 4d435054             | true  | no message of a known name and subtype
            80cc0002 0000002a 506f4331             | true  | no message of a known name and subtype
            """)
    void refusesAndNamesTheCause(String bytes, boolean wellFormed, String cause) {
        assertThatThrownBy(() -> FloorCodec.decode(hex(bytes)))
                .hasMessage(cause)
                .isInstanceOfSatisfying(
                        BadPacketException.class,
                        bad -> assertThat(bad.wellFormed()).isEqualTo(wellFormed));
    }

    @Test
    void readsAndRewritesEveryMessageOfADatagram() throws BadPacketException {
        byte[] two = hex("85 cc 0003", FROM_42, MCPT, "08 02 0001", "84 cc 0002", FROM_42, MCPT);

        assertThat(FloorCodec.decode(two)).containsExactly(packet(new FloorIdle(1)), packet(new FloorRelease()));
        assertThat(FloorCodec.withSsrc(two, 0xf0000001L))
                .isEqualTo(hex("85 cc 0003 f0000001", MCPT, "08 02 0001", "84 cc 0002 f0000001", MCPT));
    }

    @Test
    void refusesToEncodeWhatDoesNotFit() {
        assertThatThrownBy(() -> FloorCodec.encode(packet(new FloorRequest(256))))
                .hasMessage("field 0 must be 0 to 255, not 256");
        assertThatThrownBy(() -> FloorCodec.encode(packet(new FloorTaken("x".repeat(256), true, 1, null))))
                .hasMessage("the length of field 4 must be 0 to 255, not 256");
        assertThatThrownBy(() -> packet(new FloorRevoke(2)).withAckRequired())
                .hasMessage("Floor Revoke cannot ask for an acknowledgement");
    }

    @Test
    void aDamagedPacketIsRefusedOrReadsAsSomethingThatCanBeSentAgain() throws BadPacketException {
        List<byte[]> valid = messages().map(row -> (byte[]) row.get()[2]).toList();
        Random random = new Random(24380);
        int refused = 0;
        for (int round = 0; round < 50_000; round++) {
            byte[] bytes = valid.get(random.nextInt(valid.size())).clone();
            for (int damage = random.nextInt(4); damage >= 0; damage--) {
                bytes[random.nextInt(bytes.length)] = (byte) random.nextInt(random.nextBoolean() ? 256 : 20);
            }
            List<ControlPacket> packets;
            try {
                packets = FloorCodec.decode(random.nextInt(10) == 0 ? Arrays.copyOf(bytes, random.nextInt(80)) : bytes);
            } catch (BadPacketException expected) {
                refused++;
                continue;
            }
            for (ControlPacket packet : packets) {
                assertThat(FloorCodec.decode(FloorCodec.encode(packet))).containsExactly(packet);
            }
        }
        assertThat(refused).isBetween(5_000, 45_000);
    }
}
