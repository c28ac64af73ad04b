package org.mcptt.client.media;

import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.mcptt.client.audio.SpeechCodec;
import org.mcptt.client.capture.Packet;

/**
 * What signalling settled about a call's media.
 *
 * @param formats the payload formats that both sides have; we send the first
 * @param destinations where each kind of packet goes, if anywhere
 */
public record MediaTerms(
        List<Format> formats, Map<Packet.Kind, InetSocketAddress> destinations, boolean sends, boolean receives) {

    /** A codec under the payload type that it has in this call. */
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
