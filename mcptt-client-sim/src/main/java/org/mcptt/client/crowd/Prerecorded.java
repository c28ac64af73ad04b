package org.mcptt.client.crowd;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.mcptt.client.audio.Audio;
import org.mcptt.client.audio.SpeechCodec;
import org.mcptt.sip.sdp.Codec;

/**
 * Wraps a codec for load tests in which all clients send the same speech. It encodes that speech once and decodes
 * nothing, so that the test measures the server and not the codec.
 *
 * <p>Internal: this type is not part of the client's API.
 */
public final class Prerecorded implements SpeechCodec {
    private final SpeechCodec codec;
    private final Audio speech;
    private final Map<Codec, List<byte[]>> payloads;

    public Prerecorded(SpeechCodec codec, Audio speech) {
        this(codec, speech, new ConcurrentHashMap<>());
        var unused = payloads();
    }

    private Prerecorded(SpeechCodec codec, Audio speech, Map<Codec, List<byte[]>> payloads) {
        this.codec = codec;
        this.speech = speech;
        this.payloads = payloads;
    }

    @Override
    public Codec format() {
        return codec.format();
    }

    @Override
    public int rate() {
        return codec.rate();
    }

    @Override
    public Optional<SpeechCodec> matching(Codec theirs) {
        return codec.matching(theirs).map(matched -> new Prerecorded(matched, speech, payloads));
    }

    @Override
    public Encoder encoder() {
        Iterator<byte[]> next = payloads().iterator();
        return frame -> next.next();
    }

    @Override
    public Decoder decoder() {
        return payload -> new short[frameSize()];
    }

    private List<byte[]> payloads() {
        return payloads.computeIfAbsent(codec.format(), format -> {
            Encoder encoder = codec.encoder();
            List<byte[]> all = new ArrayList<>();
            for (int from = 0; from < speech.lengthAt(rate()); from += frameSize()) {
                all.add(encoder.encode(speech.part(rate(), from, frameSize())));
            }
            encoder.close();
            return all;
        });
    }

    private int frameSize() {
        return rate() / 50;
    }
}
