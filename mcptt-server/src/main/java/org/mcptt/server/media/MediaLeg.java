package org.mcptt.server.media;

import static java.util.Objects.requireNonNull;

import java.net.InetAddress;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.floor.relay.MediaPeer;
import org.mcptt.floor.server.FloorMember;
import org.mcptt.floor.server.Party;
import org.mcptt.server.support.WireName;
import org.mcptt.sip.sdp.Attribute;
import org.mcptt.sip.sdp.Codec;
import org.mcptt.sip.sdp.Direction;
import org.mcptt.sip.sdp.FloorParameters;
import org.mcptt.sip.sdp.Media;
import org.mcptt.sip.sdp.Sdp;

/**
 * SDP offer/answer between the server and one party. Our SDP mirrors the other party's, because the relay never
 * transcodes.
 */
public final class MediaLeg {
    /**
     * These attributes concern only the two clients, and are copied from one leg to the other. Copying the keys lets
     * SRTP run end to end (TS 24.380 13.3).
     */
    private static final Set<String> END_TO_END = Set.of("key-mgmt", "crypto", "ptime", "maxptime", "ssrc");

    MediaParty partyInfo;

    /** The direction of our subsequent offers, and the upper bound of the direction in our subsequent answers. */
    Direction localDirection = Direction.SENDRECV;

    private final Party party;
    private final MediaPath path;
    private final MediaPolicy policy;
    private final IceLiteSdp ice = new IceLiteSdp();
    private @Nullable Sdp remote;
    private FloorParameters remoteFloor = FloorParameters.NONE;
    private @Nullable PeerDescription mirrored;
    private @Nullable Sdp layout;
    private @Nullable FloorParameters floor;

    /** The parts of the other party's SDP that we copy into our SDP for this party. */
    @WireName("MediaLegShown")
    public record PeerDescription(
            String protocol,
            List<Codec> codecs,
            List<String> bandwidths,
            List<Attribute> ofSpeech,
            List<Attribute> ofSession) {}

    /**
     * The leg's state as plain data, from which another member can take it over. The component names are part of the
     * cluster's wire format.
     * @param talker the party on this leg, whether or not it has the floor
     * @param ours the direction of our subsequent offers
     * @param remote the party's latest SDP
     * @param shown what we copy to this party from the other party's SDP
     */
    @WireName("MediaLegState")
    public record State(
            MediaParty talker,
            Direction ours,
            Sdp remote,
            PeerDescription shown,
            @Nullable FloorParameters floor,
            boolean ice) {

        public Optional<InetAddress> address() {
            return remote.speech().flatMap(remote::address);
        }
    }

    MediaLeg(Party party, MediaParty partyInfo, MediaPath path, MediaPolicy policy) {
        this.party = party;
        this.partyInfo = partyInfo;
        this.path = path;
        this.policy = policy;
    }

    /** Restores a leg that was taken over from another member. Its ports are new, so ICE restarts. */
    MediaLeg(Party party, State state, MediaPath path, MediaPolicy policy) {
        this(party, state.talker(), path, policy);
        localDirection = state.ours();
        mirrored = state.shown();
        floor = state.floor();
        if (state.ice()) {
            ice.offer();
        }
        applyRemote(state.remote(), false);
    }

    State state() {
        return new State(
                partyInfo, localDirection, requireNonNull(remote), requireNonNull(mirrored), floor, ice.isOn());
    }

    List<Codec> codecs() {
        return requireNonNull(mirrored).codecs();
    }

    /** Makes our subsequent SDP keep the order of m-lines that this earlier SDP of ours had (RFC 3264 8). */
    public void keepLayoutOf(Sdp earlier) {
        layout = earlier;
    }

    public MediaPath.Ports ports() {
        return path.ports(party);
    }

    public void trace(String callId) {
        path.trace(party, callId);
    }

    /**
     * Answers a subsequent offer without consulting the other party. Throws a 488 exception if the offer needs a change
     * on the other leg.
     */
    public Sdp answer(Sdp offer) {
        List<Codec> before = MediaPolicy.speechOf(requireNonNull(remote)).codecs();
        List<Codec> kept = MediaPolicy.speechOf(offer).codecs().stream()
                .filter(codec -> before.stream()
                        .anyMatch(old -> old.payloadType() == codec.payloadType() && old.isSameEncoding(codec)))
                .toList();
        List<Codec> codecs = common(codecs(), kept);
        if (floor != null && offer.floorControl().isEmpty()) {
            throw MediaPolicy.unacceptable("floor control cannot be taken out of a call");
        }
        applyRemote(offer, true);
        return describe(
                offer,
                codecs,
                offer.direction(MediaPolicy.speechOf(offer)).reversed().within(localDirection),
                floor);
    }

    /**
     * Returns a subsequent offer with unchanged media. It offers to send and receive, unless we hold the leg (RFC 6337
     * 5.3).
     */
    public Sdp offer() {
        return describe(layout, codecs(), localDirection, floor);
    }

    /** Applies the answer to a subsequent offer. Throws a 488 exception if the call cannot continue with it. */
    public void answered(Sdp answer) {
        common(codecs(), MediaPolicy.speechOf(answer).codecs());
        applyRemote(answer, false);
    }

    /**
     * Returns our first SDP on this leg, modelled on the other party's. It is an answer if {@link #applyRemote} has
     * been called with this party's offer, and otherwise an offer.
     */
    Sdp open(Sdp other, List<Codec> codecs, @Nullable FloorParameters parameters) {
        Media theirs = MediaPolicy.speechOf(other);
        mirrored = new PeerDescription(
                theirs.protocol(),
                codecs,
                theirs.bandwidths(),
                endToEnd(theirs.attributes()),
                endToEnd(other.attributes()));
        floor = parameters == null ? null : parameters.lasting();
        if (remote == null && policy.ice() == MediaPolicy.Ice.OFFER) {
            ice.offer();
            ice.configure(path, party, null);
        }
        Direction direction = other.direction(theirs);
        return describe(
                remote,
                codecs,
                remote == null
                        ? direction
                        : direction.within(
                                remote.direction(MediaPolicy.speechOf(remote)).reversed()),
                parameters);
    }

    void applyRemote(Sdp sdp, boolean isOffer) {
        Media speech = MediaPolicy.speechOf(sdp);
        MediaPolicy.requireReachable(sdp, speech, List.of(path.ports(party).address()));
        remote = sdp;
        remoteFloor = sdp.floorControl().map(Media::floorParameters).orElse(FloorParameters.NONE);
        Direction direction = sdp.direction(speech);
        path.peer(
                party,
                new MediaPeer(
                        sdp.destination(speech).orElse(null),
                        sdp.rtcpDestination(speech).orElse(null),
                        sdp.floorControl().flatMap(sdp::destination).orElse(null),
                        direction.sends(),
                        direction.receives(),
                        partyInfo.address()));
        if (policy.ice() != MediaPolicy.Ice.OFF) {
            ice.applyRemote(sdp, isOffer);
            ice.configure(path, party, sdp);
        }
        if (floor != null && isOffer) {
            floor = acceptable(remoteFloor(), floor.floorSsrc());
            path.member(party, member());
        }
    }

    void dropFloorControl() {
        floor = null;
    }

    /** Returns the floor control parameters that we accept out of those that a party requested (TS 24.380 14.3). */
    FloorParameters acceptable(FloorParameters requested, @Nullable Long floorSsrc) {
        return new FloorParameters(
                requested.queueing(),
                Math.min(requested.priority(), partyInfo.floorPriority()),
                false,
                false,
                null,
                floorSsrc);
    }

    FloorParameters remoteFloor() {
        return remoteFloor;
    }

    FloorMember member() {
        FloorParameters agreed = acceptable(remoteFloor(), null);
        return new FloorMember(
                partyInfo.mcpttId(),
                agreed.queueing(),
                agreed.priority(),
                remoteFloor().floorSsrc(),
                MediaPolicy.speechOf(requireNonNull(remote)).ssrc().orElse(null));
    }

    boolean isOnHold() {
        Media speech = MediaPolicy.speechOf(requireNonNull(remote));
        return !remote.direction(speech).receives()
                || remote.destination(speech).isEmpty();
    }

    /**
     * Returns the codecs of {@code wanted} that {@code others} has too. Throws a 488 exception if none is a speech
     * codec.
     */
    static List<Codec> common(List<Codec> wanted, List<Codec> others) {
        List<Codec> common = wanted.stream()
                .filter(codec -> others.stream().anyMatch(codec::isSameEncoding))
                .toList();
        if (common.stream().noneMatch(Codec::isSpeech)) {
            throw MediaPolicy.unacceptable("the SDP has none of the call's codecs");
        }
        return common;
    }

    /** Builds our SDP. If {@code order} is given, the m-lines are in the same order as in it. */
    private Sdp describe(
            @Nullable Sdp order, List<Codec> codecs, Direction direction, @Nullable FloorParameters parameters) {
        PeerDescription theirs = requireNonNull(mirrored);
        MediaPath.Ports ports = path.ports(party);
        Media speech = Media.speech(ports.rtp(), theirs.protocol(), codecs, theirs.bandwidths(), theirs.ofSpeech())
                .with(List.of(direction.attribute()))
                .with(ice.candidates(ports.address(), ports.rtp(), 2));
        Media control = parameters == null
                ? null
                : Media.floorControl(ports.floor(), parameters).with(ice.candidates(ports.address(), ports.floor(), 1));
        List<Media> media = order != null
                ? order.answeredWith(speech, control)
                : control == null ? List.of(speech) : List.of(speech, control);
        List<Attribute> attributes = Stream.concat(ice.sessionAttributes().stream(), theirs.ofSession().stream())
                .toList();
        layout = Sdp.of(ports.address(), attributes, media);
        return layout;
    }

    private static List<Attribute> endToEnd(List<Attribute> attributes) {
        return attributes.stream()
                .filter(attribute -> END_TO_END.contains(attribute.name().toLowerCase(Locale.ROOT)))
                .toList();
    }
}
