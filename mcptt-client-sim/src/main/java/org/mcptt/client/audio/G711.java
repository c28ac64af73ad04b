package org.mcptt.client.audio;

import org.mcptt.sip.sdp.Codec;

/** Implements the two ITU-T G.711 codecs. Each octet has a sign bit, three segment bits and four step bits. */
public enum G711 implements SpeechCodec {
    PCMU {
        private static final int BIAS = 132;

        @Override
        int compress(int sample) {
            int biased = Math.min((sample < 0 ? ~sample : sample) + BIAS, Short.MAX_VALUE);
            int segment = segmentOf(biased);
            return ~((sample < 0 ? 0x80 : 0) | segment << 4 | ((biased >> (segment + 3)) & 15));
        }

        @Override
        int expand(int octet) {
            int code = ~octet;
            int magnitude = ((((code & 15) << 3) + BIAS) << ((code >> 4) & 7)) - BIAS;
            return (code & 0x80) == 0 ? magnitude : -magnitude;
        }
    },
    PCMA {
        private static final int EVEN_BITS = 0x55;

        @Override
        int compress(int sample) {
            int magnitude = sample < 0 ? ~sample : sample;
            int segment = segmentOf(magnitude);
            int step = (magnitude >> (Math.max(segment, 1) + 3)) & 15;
            return ((sample < 0 ? 0 : 0x80) | segment << 4 | step) ^ EVEN_BITS;
        }

        @Override
        int expand(int octet) {
            int code = octet ^ EVEN_BITS;
            int segment = (code >> 4) & 7;
            int middle = ((code & 15) << 4) + 8;
            int magnitude = segment == 0 ? middle : (middle + 256) << (segment - 1);
            return (code & 0x80) == 0 ? -magnitude : magnitude;
        }
    };

    abstract int compress(int sample);

    abstract int expand(int octet);

    static int segmentOf(int magnitude) {
        return Math.max(0, 24 - Integer.numberOfLeadingZeros(magnitude));
    }

    @Override
    public Codec format() {
        return this == PCMU ? Codec.PCMU : Codec.PCMA;
    }

    @Override
    public int rate() {
        return 8000;
    }

    @Override
    public Encoder encoder() {
        return this::encode;
    }

    @Override
    public Decoder decoder() {
        return this::decode;
    }

    public byte[] encode(short[] frame) {
        byte[] payload = new byte[frame.length];
        for (int i = 0; i < frame.length; i++) {
            payload[i] = (byte) compress(frame[i]);
        }
        return payload;
    }

    public short[] decode(byte[] payload) {
        short[] frame = new short[payload.length];
        for (int i = 0; i < payload.length; i++) {
            frame[i] = (short) expand(payload[i]);
        }
        return frame;
    }
}
