package org.mcptt.server.media;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.function.Consumer;
import org.mcptt.floor.packet.SessionMessage;
import org.mcptt.floor.packet.SessionPacket;
import org.mcptt.floor.relay.MediaPeer;
import org.mcptt.floor.server.Party;
import org.mcptt.sip.sdp.Codec;
import org.mcptt.sip.sdp.Media;
import org.mcptt.sip.sdp.Sdp;

/**
 * The media of a pre-established session. The session has its own relay, between the client and whichever call is using
 * the session. To that call, the relay's inner ports look like an ordinary party.
 */
public final class SessionMedia {
    private static final Party HANDSET = Party.CALLER;
    private static final Party CALL = Party.CALLEE;

    private final MediaPath path;
    private final MediaLeg handset;
    private final Sdp firstAnswer;
    private final List<Codec> codecs;
    private volatile NegotiatedMedia negotiated;

    /**
     * Negotiates a new session. It picks a single speech codec, because a call in the session has no offer/answer in
     * which to choose one. The offer must include floor control.
     */
    public SessionMedia(MediaPath path, MediaPolicy policy, MediaParty partyInfo, Sdp offer) {
        this.path = path;
        this.handset = new MediaLeg(HANDSET, partyInfo, path, policy);
        Media speech = MediaPolicy.speechOf(offer);
        List<Codec> allowed = policy.allowedCodecs(speech);
        Codec first = allowed.stream().filter(Codec::isSpeech).findFirst().orElseThrow();
        this.codecs = allowed.stream()
                .filter(codec -> codec.equals(first)
                        || (!codec.isSpeech() && codec.clockRate().equals(first.clockRate())))
                .toList();
        this.negotiated = new NegotiatedMedia(path.ports(CALL), offer, codecs);
        handset.applyRemote(offer, true);
        Sdp placeholder = Sdp.of(
                path.ports(CALL).local(),
                List.of(),
                List.of(Media.speech(
                        path.ports(CALL).rtp(), speech.protocol(), codecs, speech.bandwidths(), List.of())));
        this.firstAnswer = handset.open(placeholder, codecs, handset.acceptable(handset.remoteFloor(), null));
        path.startTransparent(null, null);
    }

    /** Restores the media of a session that was taken over from another member. {@code local} is our latest SDP. */
    public SessionMedia(MediaPath path, MediaPolicy policy, MediaLeg.State state, Sdp local) {
        this.path = path;
        this.handset = new MediaLeg(HANDSET, state, path, policy);
        this.codecs = handset.codecs();
        this.negotiated = new NegotiatedMedia(path.ports(CALL), state.remote(), codecs);
        this.firstAnswer = local;
        handset.keepLayoutOf(local);
        path.startTransparent(null, null);
    }

    public MediaLeg.State state() {
        return handset.state();
    }

    public void trace(String callId) {
        handset.trace(callId);
    }

    public Sdp firstAnswer() {
        return firstAnswer;
    }

    /** Returns what is negotiated now. Thread-safe. */
    public NegotiatedMedia terms() {
        return negotiated;
    }

    public Sdp answer(Sdp offer) {
        Sdp answer = handset.answer(offer);
        negotiated = new NegotiatedMedia(negotiated.ports(), offer, codecs);
        return answer;
    }

    public Sdp offer() {
        return handset.offer();
    }

    public void answered(Sdp answer) {
        handset.answered(answer);
        negotiated = new NegotiatedMedia(negotiated.ports(), answer, codecs);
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
