package org.mcptt.server.media;

import static java.util.Objects.requireNonNull;

import java.net.InetAddress;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.floor.relay.MediaPeer;
import org.mcptt.floor.server.FloorMember;
import org.mcptt.floor.server.Party;
import org.mcptt.server.support.WireName;
import org.mcptt.sip.sdp.Attribute;
import org.mcptt.sip.sdp.Direction;
import org.mcptt.sip.sdp.FloorParameters;
import org.mcptt.sip.sdp.Media;
import org.mcptt.sip.sdp.Sdp;

/**
 * The part of the media that concerns one leg alone: addresses, ICE, hold and the floor control parameters. It writes our SDP for its party around the other party's {@link MediaTerms}.
 */
public final class MediaLeg {
    MediaParty partyInfo;

    /** The direction of our subsequent offers, and the upper bound of the direction in our subsequent answers. */
    Direction localDirection = Direction.SENDRECV;

    private final Party party;
    private final MediaPath path;
    private final MediaPolicy policy;
    private final IceLiteSdp ice = new IceLiteSdp();
    private @Nullable Sdp remote;
    private FloorParameters remoteFloor = FloorParameters.NONE;
    private @Nullable Sdp layout;
    private @Nullable FloorParameters floor;
    private boolean acceptsImplicitRequest;

    /**
     * The leg's state as plain data, from which another member can take it over. The component names are part of the
     * cluster's wire format.
     * @param talker the party on this leg, whether or not it has the floor
     * @param ours the direction of our subsequent offers
     * @param remote the party's latest SDP
     * @param shown the other party's agreed terms
     */
    @WireName("MediaLegState")
    public record State(
            MediaParty talker,
            Direction ours,
            Sdp remote,
            MediaTerms shown,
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
        floor = state.floor();
        if (state.ice()) {
            ice.offer();
        }
        applyRemote(state.remote(), false);
    }

    State state(MediaTerms shown) {
        return new State(partyInfo, localDirection, requireNonNull(remote), shown, floor, ice.isOn());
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

    /** Throws a 488 exception if this leg cannot follow a subsequent offer. */
    void requireAcceptable(Sdp offer) {
        requireReachable(offer);
        if (floor != null && offer.floorControl().isEmpty()) {
            throw MediaPolicy.unacceptable("floor control cannot be taken out of a call");
        }
    }

    /** Sets whether our next answer, and only that one, accepts the implicit floor request of its offer. */
    public void acceptImplicitRequest(boolean accepted) {
        acceptsImplicitRequest = accepted;
    }

    /** Applies a subsequent offer, and answers it with these terms. */
    Sdp answer(Sdp offer, MediaTerms terms) {
        requireAcceptable(offer);
        applyRemote(offer, true);
        layout = describe(offer, terms, remoteDirection().reversed().within(localDirection), floor);
        Sdp answer = acceptsImplicitRequest ? ImplicitFloorRequest.addedTo(layout) : layout;
        acceptsImplicitRequest = false;
        return answer;
    }

    /** Answers an offer in an early dialog. Nothing is applied, because another fork may take the call. */
    Sdp answerEarly(Sdp offer, MediaTerms terms) {
        requireReachable(offer);
        return describe(
                offer, terms, offer.direction(MediaPolicy.speechOf(offer)).reversed(), floor);
    }

    /** Returns a subsequent offer. It offers to send and receive, unless we hold the leg (RFC 6337 5.3). */
    Sdp offer(MediaTerms terms) {
        layout = describe(layout, terms, localDirection, floor);
        return layout;
    }

    /** Applies the addresses, direction and floor control parameters of the party's SDP, and not its terms. */
    public void follow(Sdp sdp) {
        applyRemote(sdp, true);
    }

    /**
     * Returns our first SDP on this leg, with the other party's terms and direction. It is an answer if {@link #applyRemote} has been called with this party's offer, and otherwise an offer.
     */
    Sdp open(MediaTerms terms, Direction direction, @Nullable FloorParameters parameters) {
        floor = parameters == null ? null : parameters.lasting();
        if (remote == null && policy.ice() == MediaPolicy.Ice.OFFER) {
            ice.offer();
            ice.configure(path, party, null);
        }
        layout = describe(
                remote,
                terms,
                remote == null ? direction : direction.within(remoteDirection().reversed()),
                parameters);
        return layout;
    }

    void applyRemote(Sdp sdp, boolean isOffer) {
        requireReachable(sdp);
        remote = sdp;
        remoteFloor = sdp.floorControl().map(Media::floorParameters).orElse(FloorParameters.NONE);
        tellRelay(sdp);
        if (policy.ice() != MediaPolicy.Ice.OFF) {
            ice.applyRemote(sdp, isOffer);
            ice.configure(path, party, sdp);
        }
        if (floor != null && isOffer) {
            floor = acceptable(remoteFloor(), floor.floorSsrc());
            path.member(party, member());
        }
    }

    /** Records the IP address of the party's signalling, which the relay may learn the party's media from. */
    public void signalledFrom(InetAddress address) {
        if (!address.equals(partyInfo.address())) {
            partyInfo = new MediaParty(partyInfo.mcpttId(), partyInfo.floorPriority(), address);
            if (remote != null) {
                tellRelay(remote);
            }
        }
    }

    private void tellRelay(Sdp sdp) {
        Media speech = MediaPolicy.speechOf(sdp);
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

    Direction remoteDirection() {
        return requireNonNull(remote).direction(MediaPolicy.speechOf(remote));
    }

    private void requireReachable(Sdp sdp) {
        MediaPolicy.requireReachable(
                sdp, MediaPolicy.speechOf(sdp), List.of(path.ports(party).address()));
    }

    /** Builds our SDP. If {@code order} is given, the m-lines are in the same order as in it. */
    private Sdp describe(
            @Nullable Sdp order, MediaTerms theirs, Direction direction, @Nullable FloorParameters parameters) {
        MediaPath.Ports ports = path.ports(party);
        Media speech = Media.speech(
                        ports.rtp(), theirs.protocol(), theirs.codecs(), theirs.bandwidths(), theirs.ofSpeech())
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
        return Sdp.of(ports.address(), attributes, media);
    }
}
