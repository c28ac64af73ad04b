package org.mcptt.client.audio;

import java.util.Optional;
import org.mcptt.sip.sdp.Codec;

/** Encodes audio frames as RTP payloads, and decodes them. */
public interface SpeechCodec {
    /** Encodes one talk burst, in frames of 20 ms. */
    interface Encoder {
        byte[] encode(short[] frame);

        default void close() {}
    }

    /** Decodes the payloads of one talk burst, in order. */
    interface Decoder {
        /** Returns no samples if the payload is invalid for this codec. */
        short[] decode(byte[] payload);

        /** Returns the samples to play in place of lost packets. */
        default short[] conceal(int samples) {
            return new short[samples];
        }

        default void close() {}
    }

    /** Returns the format that this client offers in SDP. */
    Codec format();

    /** Returns the sample rate in Hz, which is also the RTP clock rate. */
    int rate();

    /** Returns this codec configured for the peer's SDP format, or empty if the two are incompatible. */
    default Optional<SpeechCodec> matching(Codec theirs) {
        return format().isSameEncoding(theirs) ? Optional.of(this) : Optional.empty();
    }

    Encoder encoder();

    Decoder decoder();
}
