package org.mcptt.server.media;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.floor.packet.SessionMessage;
import org.mcptt.floor.packet.SessionPacket;
import org.mcptt.floor.relay.MediaPeer;
import org.mcptt.floor.server.Party;
import org.mcptt.sip.sdp.Codec;
import org.mcptt.sip.sdp.Direction;
import org.mcptt.sip.sdp.FloorParameters;
import org.mcptt.sip.sdp.Media;
import org.mcptt.sip.sdp.Sdp;

/**
 * The media of a pre-established session. The session has its own relay, between the client and whichever call is using
 * the session. To that call, the relay's inner ports look like an ordinary party.
 *
 * <p>Between calls the session has terms of its own. During a call, every SDP has that call's terms instead.
 */
public final class SessionMedia {
    private static final Party HANDSET = Party.CALLER;
    private static final Party CALL = Party.CALLEE;

    private final MediaPath path;
    private final MediaLeg handset;
    private final Sdp firstAnswer;
    private final FloorParameters firstFloor;
    private volatile NegotiatedMedia negotiated;

    /** The terms of the call that is using the session, or null between calls. */
    private @Nullable MediaTerms ofCall;

    /** The terms in our latest offer. */
    private MediaTerms offered;

    /** The terms that the client last accepted from us. */
    private MediaTerms shown;

    /**
     * Negotiates a new session. It picks a single speech codec, because a call in the session has no offer/answer in
     * which to choose one. The offer must include floor control.
     */
    public SessionMedia(MediaPath path, MediaPolicy policy, MediaParty partyInfo, Sdp offer) {
        this.path = path;
        this.handset = new MediaLeg(HANDSET, partyInfo, path, policy);
        Media speech = MediaPolicy.speechOf(offer);
        List<Codec> codecs = MediaPolicy.oneSpeechFormat(policy.allowedCodecs(speech.codecs()), List.of());
        this.shown = new MediaTerms(speech.protocol(), codecs, speech.bandwidths(), List.of(), List.of());
        this.offered = shown;
        this.negotiated = new NegotiatedMedia(path.ports(CALL), offer, shown);
        handset.applyRemote(offer, true);
        this.firstFloor = handset.remoteFloor();
        Sdp answer = handset.open(shown, Direction.SENDRECV, handset.acceptable(firstFloor, null));
        this.firstAnswer = firstFloor.implicitRequest() ? ImplicitFloorRequest.addedTo(answer) : answer;
        path.startTransparent(null, null);
    }

    /**
     * Restores the media of a session that was taken over from another member.
     *
     * @param shown what {@link #shownByCall} returned
     * @param firstFloor what {@link #firstFloor} returned, or null if the other member is of an earlier release
     * @param local our latest SDP
     */
    public SessionMedia(
            MediaPath path,
            MediaPolicy policy,
            MediaLeg.State state,
            @Nullable MediaTerms shown,
            @Nullable FloorParameters firstFloor,
            Sdp local) {
        this.path = path;
        this.handset = new MediaLeg(HANDSET, state, path, policy);
        this.shown = shown == null ? state.shown() : shown;
        this.offered = this.shown;
        this.negotiated = new NegotiatedMedia(path.ports(CALL), state.remote(), state.shown());
        this.firstFloor = firstFloor == null ? handset.remoteFloor() : firstFloor;
        this.firstAnswer = local;
        handset.keepLayoutOf(local);
        path.startTransparent(null, null);
    }

    public MediaLeg.State state() {
        return handset.state(negotiated.idle());
    }

    /** Returns the terms of a call that the client has accepted in place of the session's own, if any. */
    public @Nullable MediaTerms shownByCall() {
        return shown.equals(negotiated.idle()) ? null : shown;
    }

    public void signalledFrom(InetAddress address) {
        handset.signalledFrom(address);
    }

    public void trace(String callId) {
        handset.trace(callId);
    }

    public Sdp firstAnswer() {
        return firstAnswer;
    }

    /**
     * Returns the floor control parameters of the offer that set the session up. An implicit floor request among them
     * lasts as long as the session, although no later SDP repeats it (TS 24.379 6.4). Thread-safe.
     */
    public FloorParameters firstFloor() {
        return firstFloor;
    }

    /** See {@link MediaLeg#acceptImplicitRequest}. */
    public void acceptImplicitRequest(boolean accepted) {
        handset.acceptImplicitRequest(accepted);
    }

    /** Returns what is negotiated now. Thread-safe. */
    public NegotiatedMedia terms() {
        return negotiated;
    }

    /** Makes our offers and answers have a call's terms, until {@link #detach}. */
    public void useTerms(MediaTerms terms) {
        ofCall = terms;
    }

    /** Throws a 488 exception if the session cannot follow this offer, whatever its call would say. */
    public void requireAcceptable(Sdp offer) {
        handset.requireAcceptable(offer);
    }

    /**
     * Answers the client's offer. A call has judged the offer already. Without one, this throws a 488 exception unless the offer keeps the session's speech format.
     */
    public Sdp answer(Sdp offer) {
        MediaTerms idle = ofCall == null ? narrowedTo(offer) : negotiated.idle();
        MediaTerms terms = ofCall == null ? idle : ofCall;
        Sdp answer = handset.answer(offer, terms);
        shown = terms;
        negotiated = new NegotiatedMedia(negotiated.ports(), offer, idle);
        return answer;
    }

    /** Returns an offer of the current terms. Call it when the offer is sent. */
    public Sdp offer() {
        return offer(ofCall == null ? negotiated.idle() : ofCall);
    }

    /** Returns an offer of the terms that the client last accepted. */
    public Sdp offerUnchanged() {
        return offer(shown);
    }

    public Sdp offer(MediaTerms terms) {
        offered = terms;
        return handset.offer(terms);
    }

    /** Returns the offer for a session refresh. It is our latest SDP, unless the terms have changed. */
    public Sdp refresh(Sdp latest) {
        Sdp offer = offer();
        return MediaTerms.of(latest).equals(offered) ? latest : offer;
    }

    /**
     * Applies the answer to our latest offer, and returns the terms of that offer. Throws a 488 exception if the answer does not accept the session's own terms. A call judges the answer to its terms itself.
     */
    public MediaTerms answered(Sdp answer) {
        MediaTerms idle = negotiated.idle();
        boolean own = ofCall == null && offered.equals(idle);
        MediaTerms next = own ? narrowedTo(answer) : idle;
        handset.applyRemote(answer, false);
        shown = own ? next : offered;
        negotiated = new NegotiatedMedia(negotiated.ports(), answer, next);
        return offered;
    }

    /** Returns whether the client still follows the terms of a call that has ended. */
    public boolean needsRestoring() {
        return ofCall == null
                && !MediaAgreement.symmetric(shown).isEquivalentTo(MediaAgreement.symmetric(negotiated.idle()));
    }

    /** Returns what the client's SDP keeps of the session's own terms. Keys belong to calls, and are ignored. */
    private MediaTerms narrowedTo(Sdp sdp) {
        MediaTerms idle = negotiated.idle();
        MediaTerms theirs = MediaTerms.of(sdp).withoutKeys().withPayloadTypesOf(idle);
        return idle.withCodecs(
                MediaAgreement.of(HANDSET, theirs, idle).termsOf(HANDSET).codecs());
    }

    /** Connects the client's media to a call's ports. */
    public void attach(MediaPath.Ports call) {
        InetAddress host = call.local();
        path.peer(
                CALL,
                new MediaPeer(
                        new InetSocketAddress(host, call.rtp()),
                        new InetSocketAddress(host, call.rtp() + 1),
                        new InetSocketAddress(host, call.floor()),
                        true,
                        true,
                        host));
    }

    /** Disconnects the client's media from the call. Nothing is relayed until the next call is attached. */
    public void detach() {
        ofCall = null;
        path.peer(
                CALL,
                new MediaPeer(null, null, null, false, false, negotiated.ports().local()));
    }

    public void send(SessionPacket packet) {
        path.send(HANDSET, packet);
    }

    public void onSessionControl(Consumer<SessionMessage> listener) {
        path.onSessionControl((from, packet) -> {
            if (from == HANDSET) {
                listener.accept(packet.message());
            }
        });
    }

    public boolean isOnHold() {
        return handset.isOnHold();
    }

    public boolean hasReceivedSince(long nanos) {
        return path.lastHeardNs(HANDSET).stream().anyMatch(last -> last - nanos >= 0);
    }

    public void closeAfterMigration() {
        path.closeAfterMigration();
    }

    public void close() {
        path.close();
    }
}
