package org.mcptt.client.audio;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.sip.sdp.Codec;

/** Checks both AMR-WB payload formats against literal octets, and tests their SDP negotiation. */
class AmrWbPayloadTest {
    /** This is a mode 0 frame in the storage format: a header and 132 bits. */
    private static final String FRAME = "04" + "0123456789abcdef0123456789abcdef" + "f0";
    /** This is a comfort noise frame, which has 40 bits. */
    private static final String SID = "4c" + "ffffffffff";

    private static byte[] hex(String text) {
        return HexFormat.of().parseHex(text.replace(" ", ""));
    }

    private static byte[] stored(String frame) {
        return Arrays.copyOf(hex(frame), AmrWbPayload.MAX_FRAME_OCTETS);
    }

    @ParameterizedTest
    @CsvSource({
        // The payload has no mode request, then four spare bits, the table of contents and the frame.
        "true, f0 04 0123456789abcdef0123456789abcdef f0",
        // The payload has the bits 1111 and 0 0000 1, and then the frame, shifted by two bits.
        "false, f0 40 48d159e26af37bc048d159e26af37bfc"
    })
    void aFrameIsTheseOctets(boolean octetAligned, String payload) {
        assertThat(AmrWbPayload.pack(stored(FRAME), octetAligned)).isEqualTo(hex(payload));
        assertThat(AmrWbPayload.unpack(hex(payload), octetAligned)).containsExactly(stored(FRAME));
    }

    @ParameterizedTest
    @CsvSource({"true, f0 cc fc 4c ffffffffff ffffffffff", "false, fc ff 4f ffffffffffffffffff fc"})
    void aPacketMayHaveSeveralFramesAndOneMayBeEmpty(boolean octetAligned, String payload) {
        assertThat(AmrWbPayload.unpack(hex(payload), octetAligned))
                .containsExactly(stored(SID), stored("7c"), stored(SID));
    }

    @ParameterizedTest
    @ValueSource(strings = {"f0", "f0 4c ffffffff", "f0 4c ffffffffff 00", "f0 54 ffffffffff", "f0 cc cc cc"})
    void aPayloadOfTheWrongLengthOrWithAReservedTypeIsDiscarded(String payload) {
        assertThat(AmrWbPayload.unpack(hex(payload), true)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', nullValues = "none", textBlock = """
            AMR-WB/16000   | ''                                      | ''
            amr-wb/16000/1 | Octet-Align=1; mode-set=0,1,2; max-red=0 | octet-align=1;mode-set=0,1,2
            AMR-WB/16000   | octet-align=0;crc=0                     | ''
            AMR-WB/16000   | octet-align=1;crc=1                     | none
            AMR-WB/16000   | interleaving=4                          | none
            AMR-WB/16000   | mode-set=9                              | none
            AMR-WB/16000/2 | ''                                      | none
            AMR/8000       | ''                                      | none
            """)
    void theAnswerRepeatsThePeersFormatAndModeSet(String encoding, String offered, String answered) {
        assertThat(AmrWb.BANDWIDTH_EFFICIENT
                        .matching(new Codec(104, encoding, offered))
                        .map(codec -> codec.format().parameters()))
                .isEqualTo(Optional.ofNullable(answered));
    }
}
