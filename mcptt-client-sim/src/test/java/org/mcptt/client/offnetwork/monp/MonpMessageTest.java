package org.mcptt.client.offnetwork.monp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.client.offnetwork.monp.MonpMessage.CallType;
import org.mcptt.client.offnetwork.monp.MonpMessage.Commencement;
import org.mcptt.client.offnetwork.monp.MonpMessage.MessageType;
import org.mcptt.client.offnetwork.monp.MonpMessage.Reason;

/** Checks the encoding and decoding of MONP messages against literal octets. */
class MonpMessageTest {
    private static final String IDS = "000b 7369703a6140782e6f7267" + "000b 7369703a6240782e6f7267";
    private static final String SDP = "0005 763d300d0a";
    private static final MonpMessage SETUP = setup(Commencement.MANUAL, CallType.PRIVATE);

    private static MonpMessage setup(Commencement mode, CallType type) {
        return MonpMessage.setup(0x1234, "sip:a@x.org", "sip:b@x.org", mode, type, "v=0\r\n");
    }

    private static byte[] hex(String text) {
        return HexFormat.of().parseHex(text.replace(" ", ""));
    }

    static Stream<Arguments> messages() {
        return Stream.of(
                arguments("08 1234 01 05" + IDS + SDP, SETUP),
                arguments("08 1234 00 06" + IDS + SDP, setup(Commencement.AUTOMATIC, CallType.EMERGENCY)),
                arguments("09 1234" + IDS, SETUP.reply(MessageType.RINGING)),
                arguments("0a 1234" + IDS + SDP, SETUP.accept("v=0\r\n")),
                arguments("0b 1234 00" + IDS, SETUP.reject(Reason.REJECT)),
                arguments("0b 1234 01" + IDS, SETUP.reject(Reason.MEDIA_FAILURE)),
                arguments("0b 1234 02" + IDS, SETUP.reject(Reason.BUSY)),
                arguments("0b 1234 03" + IDS, SETUP.reject(Reason.E2E_SECURITY_CONTEXT_FAILURE)),
                arguments("0b 1234 04" + IDS, SETUP.reject(Reason.FAILED)),
                arguments("0c 1234" + IDS, SETUP.reply(MessageType.RELEASE)),
                arguments("0d 1234" + IDS, SETUP.reply(MessageType.RELEASE_ACK)),
                arguments("0e 1234" + IDS, SETUP.reply(MessageType.ACCEPT_ACK)),
                arguments("0f 1234" + IDS, SETUP.reply(MessageType.EMERGENCY_CANCEL)),
                arguments("10 1234" + IDS, SETUP.reply(MessageType.EMERGENCY_CANCEL_ACK)),
                arguments(
                        "0c fffe 0002 c3a9 0001 62",
                        new MonpMessage(MessageType.RELEASE, 0xFFFE, "é", "b", null, null, null, "")));
    }

    @ParameterizedTest
    @MethodSource("messages")
    void eachMessageIsTheseOctetsAndNoFewer(String octets, MonpMessage message) {
        assertThat(message.encode()).isEqualTo(hex(octets));
        assertThat(MonpMessage.decode(hex(octets))).isEqualTo(message);
        for (int length = 0; length < hex(octets).length; length++) {
            byte[] cut = Arrays.copyOf(hex(octets), length);
            assertThatThrownBy(() -> MonpMessage.decode(cut)).hasMessage("the message is cut short");
        }
    }

    @Test
    void aUserLocationIsSkipped() {
        assertThat(MonpMessage.decode(hex("08 1234 01 05" + IDS + SDP + "78 0002 abcd")))
                .isEqualTo(SETUP);
    }

    @Test
    void anUnknownReasonStillRejects() {
        assertThat(MonpMessage.decode(hex("0b 1234 7f" + IDS))).isEqualTo(SETUP.reject(Reason.FAILED));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "07 1234" + IDS, // a group call message
                "11 1234" + IDS, // a group emergency alert
                "08 1234 02 05" + IDS + SDP, // a reserved mode
                "08 1234 00 01" + IDS + SDP, // a group call type
                "09 1234 0000 0001 62", // no caller
                "09 1234 0001 ff 0001 62" // not UTF-8
            })
    void whatIsNotAPrivateCallMessageIsRefused(String octets) {
        assertThatThrownBy(() -> MonpMessage.decode(hex(octets))).isInstanceOf(IllegalArgumentException.class);
    }
}
