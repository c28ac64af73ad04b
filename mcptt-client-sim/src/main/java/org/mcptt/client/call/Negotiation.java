package org.mcptt.client.call;

import static java.util.Objects.requireNonNull;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.mcptt.client.audio.SpeechCodec;
import org.mcptt.client.capture.Packet.Kind;
import org.mcptt.client.media.CallMedia;
import org.mcptt.client.media.MediaTerms;
import org.mcptt.floor.participant.FloorTerms;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.sdp.Attribute;
import org.mcptt.sip.sdp.Codec;
import org.mcptt.sip.sdp.Direction;
import org.mcptt.sip.sdp.FloorParameters;
import org.mcptt.sip.sdp.Media;
import org.mcptt.sip.sdp.Sdp;

/**
 * Runs the SDP offer/answer exchanges of one session (TS 24.379 6.2.1, 6.2.2; RFC 3264).
 *
 * <p>Internal: this type is not part of the client's API.
 */
public final class Negotiation {
    private static final String PROFILE = "RTP/AVP";
    /** The server lowers this to the user's own maximum. Some servers accept only two digits. */
    private static final int MAX_FLOOR_PRIORITY = 99;

    private static final FloorParameters NO_FLOOR_CONTROL =
            new FloorParameters(false, 0, false, false, null, null, /* noFloorControl= */ true);

    private final Equipment equipment;
    private final CallMedia media;
    private final UnaryOperator<Sdp> sdpDecorator;
    private @Nullable Sdp remote;
    /** This is null in a call without floor control. */
    private @Nullable FloorParameters floor;

    private boolean holding;

    public Negotiation(Equipment equipment, CallMedia media, UnaryOperator<Sdp> sdpDecorator) {
        this.sdpDecorator = sdpDecorator;
        this.equipment = equipment;
        this.media = media;
    }

    /**
     * Returns the peer's formats that this client supports, in the peer's order. Throws {@link BadMessageException} if
     * there are none.
     */
    public static List<MediaTerms.Format> commonFormats(Sdp sdp, List<SpeechCodec> ours) {
        List<MediaTerms.Format> formats =
                sdp.speech().filter(speech -> speech.protocol().equalsIgnoreCase(PROFILE)).stream()
                        .flatMap(speech -> speech.codecs().stream())
                        .flatMap(theirs -> ours.stream()
                                .flatMap(codec -> codec.matching(theirs).stream())
                                .limit(1)
                                .map(codec -> new MediaTerms.Format(theirs.payloadType(), codec)))
                        .toList();
        if (formats.isEmpty()) {
            throw new BadMessageException(
                    488,
                    "no speech stream with "
                            + ours.stream()
                                    .map(codec -> codec.format().name())
                                    .distinct()
                                    .collect(Collectors.joining(" or "))
                            + " over " + PROFILE);
        }
        return formats;
    }

    public Sdp firstOffer(boolean floorControl, boolean asksForFloor) {
        List<Media> streams = new ArrayList<>();
        streams.add(speech(equipment.codecs().stream().map(SpeechCodec::format).toList(), Direction.SENDRECV));
        if (floorControl) {
            floor = new FloorParameters(
                    equipment.queueing(), MAX_FLOOR_PRIORITY, asksForFloor, asksForFloor, null, null);
            streams.add(Media.floorControl(media.address(Kind.FLOOR).getPort(), floor));
        }
        return describe(streams);
    }

    /**
     * Applies the answer to the initial offer, and returns the floor control terms, or null if there is no floor
     * control.
     */
    @Nullable
    FloorTerms firstAnswered(Sdp answer) {
        accept(answer);
        FloorParameters given =
                answer.floorControl().map(Media::floorParameters).orElse(null);
        if (floor == null || given == null) {
            floor = null;
            return null;
        }
        floor = new FloorParameters(floor.queueing() && given.queueing(), given.priority(), false, false, null, null);
        FloorTerms.Opening opening = given.granted()
                ? FloorTerms.Opening.GRANTED
                : given.implicitRequest() ? FloorTerms.Opening.IMPLICIT_REQUEST : FloorTerms.Opening.LISTENING;
        return new FloorTerms(opening, given.priority(), given.floorSsrc(), given.ssrc());
    }

    /** Applies the peer's initial offer, and returns the floor control terms, or null if there is no floor control. */
    public @Nullable FloorTerms firstOffered(Sdp offer) {
        accept(offer);
        FloorParameters given = offer.floorControl().map(Media::floorParameters).orElse(null);
        if (given == null) {
            return null;
        }
        floor = new FloorParameters(
                equipment.queueing() && given.queueing(),
                given.priority(),
                false,
                false,
                null,
                given.floorSsrc() == null ? null : media.ssrc());
        return new FloorTerms(FloorTerms.Opening.LISTENING, given.priority(), given.floorSsrc(), null);
    }

    /**
     * Applies a remote offer or answer. If it is unacceptable, this throws {@link BadMessageException} and changes
     * nothing.
     */
    public void accept(Sdp sdp) {
        commonFormats(sdp, equipment.codecs());
        if (remote != null && floor != null && sdp.floorControl().isEmpty()) {
            throw new BadMessageException(488, "floor control cannot be taken out of a call");
        }
        remote = sdp;
    }

    public Sdp answer() {
        Direction allowed = peerDirection().reversed();
        boolean declined = remote().floorControl()
                .filter(stream -> stream.floorParameters().noFloorControl())
                .isPresent();
        return matchingRemote(
                holding ? (allowed.sends() ? Direction.SENDONLY : Direction.INACTIVE) : allowed,
                declined ? NO_FLOOR_CONTROL : floor);
    }

    /** Builds the offer for the REFER that starts a call on a pre-established session (TS 24.379 6.4). */
    public Sdp callOffer(boolean floorControl) {
        FloorParameters agreed = requireNonNull(floor);
        return matchingRemote(
                Direction.SENDRECV,
                floorControl
                        ? new FloorParameters(
                                agreed.queueing(),
                                agreed.priority(),
                                /* granted= */ false,
                                /* implicitRequest= */ true,
                                null,
                                null)
                        : NO_FLOOR_CONTROL);
    }

    /** Returns the peer's latest SDP. */
    public Sdp remote() {
        return requireNonNull(remote);
    }

    public Sdp offer() {
        return matchingRemote(
                holding ? (isHeldByPeer() ? Direction.INACTIVE : Direction.SENDONLY) : Direction.SENDRECV, floor);
    }

    void hold(boolean on) {
        holding = on;
    }

    public boolean isHolding() {
        return holding;
    }

    boolean isHeldByPeer() {
        return !peerDirection().receives();
    }

    public MediaTerms terms() {
        Sdp peer = requireNonNull(remote);
        Media speech = peer.speech().orElseThrow();
        Map<Kind, InetSocketAddress> destinations = new EnumMap<>(Kind.class);
        peer.destination(speech).ifPresent(address -> destinations.put(Kind.RTP, address));
        peer.rtcpDestination(speech).ifPresent(address -> destinations.put(Kind.RTCP, address));
        peer.floorControl()
                .filter(stream -> floor != null)
                .flatMap(peer::destination)
                .ifPresent(address -> destinations.put(Kind.FLOOR, address));
        return new MediaTerms(
                commonFormats(peer, equipment.codecs()),
                destinations,
                !holding && !isHeldByPeer() && destinations.containsKey(Kind.RTP),
                !holding);
    }

    private Direction peerDirection() {
        Sdp peer = requireNonNull(remote);
        return peer.direction(peer.speech().orElseThrow());
    }

    /** Builds an SDP with only the codec in use, and with the media lines in the peer's order. */
    private Sdp matchingRemote(Direction direction, @Nullable FloorParameters parameters) {
        MediaTerms.Format format = terms().sending();
        Codec named = format.codec().format();
        return describe(requireNonNull(remote)
                .answeredWith(
                        speech(
                                List.of(new Codec(format.payloadType(), named.encoding(), named.parameters())),
                                direction),
                        floor == null || parameters == null
                                ? null
                                : Media.floorControl(media.address(Kind.FLOOR).getPort(), parameters)));
    }

    private Media speech(List<Codec> codecs, Direction direction) {
        List<Attribute> more = List.of(
                new Attribute("ptime", "20"),
                new Attribute("ssrc", media.ssrc() + " cname:" + media.cname()),
                direction.attribute());
        return Media.speech(media.address(Kind.RTP).getPort(), PROFILE, codecs, List.of(), more);
    }

    private Sdp describe(List<Media> streams) {
        return sdpDecorator.apply(Sdp.of(media.address(Kind.RTP).getAddress(), List.of(), streams));
    }
}
