package org.mcptt.server.media;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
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
 */
public record NegotiatedMedia(MediaPath.Ports ports, Sdp handset, List<Codec> codecs) {
    private static final Set<String> KEYS = Set.of("key-mgmt", "crypto");

    /** Returns the floor control parameters that the client requested. */
    public FloorParameters floor() {
        return handset.floorControl().map(Media::floorParameters).orElse(FloorParameters.NONE);
    }

    /**
     * Returns the SDP that stands for the client in a call. If {@code floor} is null, the call has no floor control.
     */
    public Sdp describe(@Nullable FloorParameters floor, Optional<Sdp> keysFrom) {
        Media theirs = MediaPolicy.speechOf(handset);
        List<Attribute> attributes =
                new ArrayList<>(keysFrom.map(NegotiatedMedia::keys).orElse(List.of()));
        theirs.attributes().stream()
                .filter(attribute -> attribute.isNamed("ssrc"))
                .forEach(attributes::add);
        attributes.add(handset.direction(theirs).attribute());
        Media speech = Media.speech(ports.rtp(), theirs.protocol(), codecs, theirs.bandwidths(), attributes);
        return Sdp.of(
                ports.local(),
                List.of(),
                floor == null ? List.of(speech) : List.of(speech, Media.floorControl(ports.floor(), floor)));
    }

    /** Returns whether the session can carry the caller's packets unchanged, without a new offer/answer exchange. */
    public boolean matches(Sdp offer, MediaPath.Ports call) {
        Media offered = MediaPolicy.speechOf(offer);
        Media ours = MediaPolicy.speechOf(handset);
        return Addresses.isSameFamily(call.local(), ports.local())
                && offered.protocol().equalsIgnoreCase(ours.protocol())
                && keys(offer).isEmpty()
                && handset.direction(ours) == Direction.SENDRECV
                && offered.codecs().stream()
                        .anyMatch(codec -> codecs.stream().anyMatch(own -> own.isSpeech() && isSame(own, codec)));
    }

    /** Returns the positions, counted from 1, of the m-lines that a call uses. */
    public SessionMessage.MediaStreams streams(boolean floorControl) {
        List<Media> media = handset.media();
        return new SessionMessage.MediaStreams(
                media.indexOf(MediaPolicy.speechOf(handset)) + 1,
                floorControl ? handset.floorControl().map(media::indexOf).orElse(-1) + 1 : 0);
    }

    private static boolean isSame(Codec one, Codec other) {
        return one.payloadType() == other.payloadType()
                && one.isSameEncoding(other)
                && isOctetAligned(one) == isOctetAligned(other);
    }

    /** Returns whether an AMR payload is octet-aligned (RFC 4867 8.1). */
    private static boolean isOctetAligned(Codec codec) {
        return codec.parameters().replace(" ", "").contains("octet-align=1");
    }

    private static List<Attribute> keys(Sdp sdp) {
        return Stream.concat(
                        sdp.attributes().stream(), sdp.media().stream().flatMap(stream -> stream.attributes().stream()))
                .filter(attribute -> KEYS.contains(attribute.name().toLowerCase(Locale.ROOT)))
                .toList();
    }
}
