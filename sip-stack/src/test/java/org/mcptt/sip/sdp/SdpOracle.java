package org.mcptt.sip.sdp;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.mcptt.sip.testing.Refusals;

/**
 * A fuzzing oracle for SDP. A description, and an offer built from its streams, must survive being written and parsed
 * again.
 */
public final class SdpOracle {
    private SdpOracle() {}

    public static boolean check(byte[] input) {
        Optional<Sdp> read = Refusals.orValue(() -> Sdp.parse(input));
        read.ifPresent(sdp -> {
            assertEquals(sdp, Sdp.parse(sdp.toBody().octets()));
            sdp.media().forEach(stream -> checkStream(sdp, stream, input.length));
        });
        return read.isPresent();
    }

    private static void checkStream(Sdp sdp, Media stream, int inputLength) {
        Stream.concat(sdp.destination(stream).stream(), sdp.rtcpDestination(stream).stream())
                .map(InetSocketAddress::getAddress)
                .forEach(address -> assertTrue(!address.isMulticastAddress() && !address.isAnyLocalAddress()));
        stream.ssrc().ifPresent(ssrc -> assertEquals(0, ssrc >> 32));

        List<Codec> codecs = stream.codecs().isEmpty() ? List.of(Codec.PCMU) : stream.codecs();
        Media speech = Media.speech(
                2, "RTP/AVP", codecs, List.of(), List.of(sdp.direction(stream).attribute()));
        Media floor = Media.floorControl(4, stream.floorParameters());
        byte[] offer = new Sdp(1, 1, "127.0.0.1", List.of(), List.of(speech, floor))
                .toBody()
                .octets();
        // An octet that is not valid UTF-8 is written as three octets.
        assertTrue(offer.length <= 3 * inputLength + 1000, "the offer is far longer than its source");
        Sdp onward = Sdp.parse(offer);
        Media parsedSpeech = onward.speech().orElseThrow();
        assertEquals(codecs, parsedSpeech.codecs());
        assertEquals(sdp.direction(stream), onward.direction(parsedSpeech));
        assertEquals(
                stream.floorParameters(), onward.floorControl().orElseThrow().floorParameters());
    }
}
