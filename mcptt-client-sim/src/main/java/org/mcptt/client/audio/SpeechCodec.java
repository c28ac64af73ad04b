package org.mcptt.client.audio;

import org.mcptt.sip.sdp.Codec;

/** Turns a frame of samples into an RTP payload, and back. */
public interface SpeechCodec {
    /** How an offer of ours names it. */
    Codec format();

    /** Samples, and RTP clock ticks, a second. */
    int rate();

    byte[] encode(short[] frame);

    short[] decode(byte[] payload);
}
