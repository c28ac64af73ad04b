package org.mcptt.client.media;

import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.mcptt.client.audio.SpeechCodec;
import org.mcptt.client.capture.Packet;

/**
 * Holds the negotiated media parameters of a call.
 *
 * <p>Internal: this type is not part of the client's API.
 *
 * @param formats the payload formats that both sides support; the first is used for sending
 * @param destinations the remote address for each kind of packet that has one
 */
public record MediaTerms(
        List<Format> formats, Map<Packet.Kind, InetSocketAddress> destinations, boolean sends, boolean receives) {

    /** Pairs a codec with its RTP payload type in this call. */
    public record Format(int payloadType, SpeechCodec codec) {}

    static final MediaTerms NONE = new MediaTerms(List.of(), Map.of(), false, false);

    public Format sending() {
        return formats.get(0);
    }

    Optional<SpeechCodec> codec(int payloadType) {
        return formats.stream()
                .filter(format -> format.payloadType() == payloadType)
                .map(Format::codec)
                .findFirst();
    }

    public boolean isPeer(InetSocketAddress source) {
        return destinations.values().stream().anyMatch(peer -> peer.getAddress().equals(source.getAddress()));
    }
}
