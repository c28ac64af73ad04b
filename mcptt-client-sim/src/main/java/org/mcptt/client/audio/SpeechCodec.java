package org.mcptt.client.audio;

import java.util.Optional;
import org.mcptt.sip.sdp.Codec;

/** Turns frames of samples into RTP payloads, and back. */
public interface SpeechCodec {
    /** For one burst, 20 ms at a time. */
    interface Encoder {
        byte[] encode(short[] frame);

        default void close() {}
    }

    /** For one burst, in order. */
    interface Decoder {
        /** No samples if the payload is not this codec's. */
        short[] decode(byte[] payload);

        /** What to play in place of lost packets. */
        default short[] conceal(int samples) {
            return new short[samples];
        }

        default void close() {}
    }

    /** How an offer of ours names it. */
    Codec format();

    /** Samples, and RTP clock ticks, a second. */
    int rate();

    /** This codec as it must work with a peer who describes it so; empty if it cannot. */
    default Optional<SpeechCodec> matching(Codec theirs) {
        return format().isSameEncoding(theirs) ? Optional.of(this) : Optional.empty();
    }

    Encoder encoder();

    Decoder decoder();
}
