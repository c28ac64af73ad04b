package org.mcptt.server.media;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.floor.packet.SessionMessage;
import org.mcptt.sip.sdp.Attribute;
import org.mcptt.sip.sdp.Codec;
import org.mcptt.sip.sdp.Direction;
import org.mcptt.sip.sdp.FloorParameters;
import org.mcptt.sip.sdp.Media;
import org.mcptt.sip.sdp.Sdp;
import org.mcptt.sip.transport.Addresses;

/**
 * The media that a pre-established session has negotiated with its client.
 * @param ports the session relay's inner ports, which face a call
 * @param handset the client's latest SDP
 * @param idle the session's own terms, with which each call starts
 */
public record NegotiatedMedia(MediaPath.Ports ports, Sdp handset, MediaTerms idle) {
    /** Returns the floor control parameters that the client requested. */
    public FloorParameters floor() {
        return handset.floorControl().map(Media::floorParameters).orElse(FloorParameters.NONE);
    }

    /**
     * Returns the SDP that stands for the client in a call. If {@code floor} is null, the call has no floor control.
     */
    public Sdp describe(@Nullable FloorParameters floor, Optional<Sdp> keysFrom) {
        List<Attribute> attributes =
                new ArrayList<>(keysFrom.map(NegotiatedMedia::keys).orElse(List.of()));
        MediaPolicy.speechOf(handset).attributes().stream()
                .filter(attribute -> attribute.isNamed("ssrc"))
                .forEach(attributes::add);
        return atInnerPorts(
                handset,
                new MediaTerms(idle.protocol(), idle.codecs(), idle.bandwidths(), attributes, List.of()),
                floor);
    }

    /** Returns an offer or answer that the client has sent during a call, as that call sees it. */
    public Sdp translate(Sdp sdp, boolean floorControl) {
        return atInnerPorts(
                sdp,
                MediaTerms.of(sdp),
                sdp.floorControl()
                        .filter(stream -> floorControl)
                        .map(Media::floorParameters)
                        .orElse(null));
    }

    private Sdp atInnerPorts(Sdp client, MediaTerms terms, @Nullable FloorParameters floor) {
        Media speech = Media.speech(ports.rtp(), terms.protocol(), terms.codecs(), terms.bandwidths(), terms.ofSpeech())
                .with(List.of(client.direction(MediaPolicy.speechOf(client)).attribute()));
        return Sdp.of(
                ports.local(),
                terms.ofSession(),
                floor == null ? List.of(speech) : List.of(speech, Media.floorControl(ports.floor(), floor)));
    }

    /** Returns whether the session can carry the caller's packets unchanged, without a new offer/answer exchange. */
    public boolean matches(Sdp offer, MediaPath.Ports call) {
        return Addresses.isSameFamily(call.local(), ports.local())
                && keys(offer).isEmpty()
                && handset.direction(MediaPolicy.speechOf(handset)) == Direction.SENDRECV
                && suits(MediaTerms.of(offer));
    }

    /** Returns whether the client can talk to a party with these terms without being told them. */
    public boolean suits(MediaTerms other) {
        return other.protocol().equalsIgnoreCase(idle.protocol())
                && other.cryptoLines().isEmpty()
                && idle.codecs().stream()
                        .filter(Codec::isSpeech)
                        .anyMatch(own -> other.codecs().stream().anyMatch(codec -> Formats.satisfies(own, codec)));
    }

    /** Returns the positions, counted from 1, of the m-lines that a call uses. */
    public SessionMessage.MediaStreams streams(boolean floorControl) {
        List<Media> media = handset.media();
        return new SessionMessage.MediaStreams(
                media.indexOf(MediaPolicy.speechOf(handset)) + 1,
                floorControl ? handset.floorControl().map(media::indexOf).orElse(-1) + 1 : 0);
    }

    private static List<Attribute> keys(Sdp sdp) {
        return Stream.concat(
                        sdp.attributes().stream(), sdp.media().stream().flatMap(stream -> stream.attributes().stream()))
                .filter(MediaTerms::isKey)
                .toList();
    }
}
