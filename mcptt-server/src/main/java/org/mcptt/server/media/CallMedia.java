package org.mcptt.server.media;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.mcptt.floor.server.Party;
import org.mcptt.server.support.WireName;
import org.mcptt.sip.sdp.Direction;
import org.mcptt.sip.sdp.FloorParameters;
import org.mcptt.sip.sdp.Sdp;

/**
 * The media of one call. It runs the first SDP offer/answer with the caller and with one invited callee, and configures the relay between them. {@link OfferAnswer} runs the later ones. No packet is relayed until {@link #start}.
 */
public final class CallMedia {
    private final MediaPath path;
    private final MediaPolicy policy;
    private final boolean isFloorControlServer;
    private final MediaLeg caller;
    private final MediaLeg callee;
    private final MediaStatistics earlier;

    /** The caller's initial offer, which is kept only until it is answered. */
    private @Nullable Sdp callerOffer;

    /** The part of that offer which the callee may choose from. */
    private @Nullable MediaTerms offered;

    /** Null until the callee has answered. */
    private @Nullable OfferAnswer offerAnswer;

    private boolean floorControl;
    private boolean started;
    private @Nullable Party firstTurn;

    /**
     * The media's state as plain data, from which another member can take the call over.
     * @param arbitrates whether we are the floor control server, rather than a partner system
     * @param holder the party that has the floor, if any
     */
    @WireName("CallMediaState")
    public record State(
            boolean arbitrates,
            boolean floorControl,
            MediaLeg.State caller,
            MediaLeg.State callee,
            @Nullable Party holder,
            MediaStatistics statistics) {

        public MediaLeg.State leg(Party party) {
            return party == Party.CALLER ? caller : callee;
        }
    }

    /**
     * Creates the media of a new call. If {@code arbitrates} is false, a partner system is the floor control server,
     * and we only forward the floor control messages (TS 24.380 6.4).
     */
    public CallMedia(
            MediaPath path,
            MediaPolicy policy,
            boolean isFloorControlServer,
            MediaParty caller,
            Sdp offer,
            MediaParty callee) {
        this.path = path;
        this.policy = policy;
        this.isFloorControlServer = isFloorControlServer;
        this.caller = new MediaLeg(Party.CALLER, caller, path, policy);
        this.callee = new MediaLeg(Party.CALLEE, callee, path, policy);
        this.callerOffer = offer;
        this.floorControl = offer.floorControl().isPresent();
        this.earlier = MediaStatistics.NONE;
    }

    /**
     * Restores the media of a call that was taken over from another member. The party that had the floor is granted it
     * again.
     */
    public CallMedia(MediaPath path, MediaPolicy policy, State state) {
        this.path = path;
        this.policy = policy;
        this.isFloorControlServer = state.arbitrates();
        this.caller = new MediaLeg(Party.CALLER, state.caller(), path, policy);
        this.callee = new MediaLeg(Party.CALLEE, state.callee(), path, policy);
        this.floorControl = state.floorControl();
        this.firstTurn = state.holder();
        this.earlier = state.statistics();
        this.offerAnswer = new OfferAnswer(
                path,
                policy,
                caller,
                callee,
                MediaAgreement.restored(state.callee().shown(), state.caller().shown()));
    }

    public State state() {
        return new State(
                isFloorControlServer,
                floorControl,
                caller.state(offerAnswer().termsFor(Party.CALLER)),
                callee.state(offerAnswer().termsFor(Party.CALLEE)),
                started ? path.holder().orElse(null) : firstTurn,
                statistics());
    }

    public void onFloorChanged(Runnable listener) {
        path.onFloorChanged(listener);
    }

    public OfferAnswer offerAnswer() {
        return requireNonNull(offerAnswer);
    }

    public MediaLeg leg(Party party) {
        return party == Party.CALLER ? caller : callee;
    }

    public String idOf(Party party) {
        return leg(party).partyInfo.mcpttId();
    }

    public void answeredBy(String calleeId) {
        callee.partyInfo = new MediaParty(calleeId, callee.partyInfo.floorPriority(), callee.partyInfo.address());
    }

    /** Sets whether a party is in the emergency state, in which its floor requests pre-empt the other party. */
    public void emergency(Party party, boolean emergency) {
        path.emergency(party, emergency);
    }

    /** Returns whether we decide who has the floor. If not, the caller's system does. */
    public boolean isFloorControlServer() {
        return isFloorControlServer;
    }

    /** Requests the floor for a party whose implicit floor request we have accepted as the floor control server. */
    public void requestFloor(Party party) {
        if (started) {
            path.implicitRequest(party);
        } else {
            firstTurn = party;
        }
    }

    /**
     * Mirrors the callee's hold on the leg to a partner system that is the floor control server, and returns whether
     * that partner needs a new offer. If it did not know of the hold, it would end the call for inactivity.
     */
    public boolean updateHoldTowardsPartner() {
        Direction wanted = isFloorControlServer || !callee.isOnHold() ? Direction.SENDRECV : Direction.SENDONLY;
        boolean changed = wanted != caller.localDirection;
        caller.localDirection = wanted;
        return changed;
    }

    /** Returns the offer for the callee, which has the caller's media or a subset of it. */
    public Sdp offerToCallee() {
        return openCalleeLeg(policy.toPassOn(MediaTerms.of(requireNonNull(callerOffer)), List.of()));
    }

    /** Prepares for a callee that gets no offer, because its pre-established session has one of the caller's formats. */
    public void offerToSession() {
        openCalleeLeg(MediaTerms.of(requireNonNull(callerOffer)));
    }

    private Sdp openCalleeLeg(MediaTerms terms) {
        offered = terms;
        caller.applyRemote(requireNonNull(callerOffer), true);
        FloorParameters ours = isFloorControlServer
                ? new FloorParameters(true, callee.partyInfo.floorPriority(), false, false, null, null)
                : callee.acceptable(caller.remoteFloor(), null);
        return callee.open(terms, caller.remoteDirection(), floorControl ? ours : null);
    }

    /**
     * Answers the callee's offer in an early dialog. The caller has had no answer yet, so anything that it offered can still be agreed. Throws a 488 exception otherwise.
     */
    public Sdp answerEarly(Sdp offer) {
        MediaTerms theirs = MediaTerms.of(offer);
        MediaAgreement agreement = MediaAgreement.of(Party.CALLER, requireNonNull(offered), theirs);
        // The first step selects what the caller will be told, and the second gives it the callee's crypto tag.
        return callee.answerEarly(
                offer,
                MediaAgreement.of(Party.CALLEE, theirs, agreement.caller()).caller());
    }

    /**
     * Returns the answer for the caller, given the callee's answer. Throws a 488 exception if the callee's answer is
     * unusable.
     */
    public Sdp answerToCaller(Sdp calleeAnswer, boolean manual) {
        MediaAgreement agreement =
                MediaAgreement.of(Party.CALLER, requireNonNull(offered), MediaTerms.of(calleeAnswer));
        callerOffer = null;
        offered = null;
        callee.applyRemote(calleeAnswer, false);
        offerAnswer = new OfferAnswer(path, policy, caller, callee, agreement);
        if (caller.remoteDirection() != Direction.SENDRECV) {
            offerAnswer.heldFromTheStart(Party.CALLEE);
        } else if (callee.remoteDirection() != Direction.SENDRECV) {
            offerAnswer.heldFromTheStart(Party.CALLER);
        }

        floorControl &= calleeAnswer.floorControl().isPresent();
        if (!floorControl) {
            callee.dropFloorControl();
        }
        return caller.open(
                agreement.callee(), callee.remoteDirection(), floorControl ? answerFloorControl(manual) : null);
    }

    /** Decides who has the floor first, and returns the floor control parameters for the caller's answer. */
    private FloorParameters answerFloorControl(boolean manual) {
        FloorParameters requested = caller.remoteFloor();
        if (!isFloorControlServer) {
            FloorParameters answered = callee.acceptable(callee.remoteFloor(), null);
            return new FloorParameters(
                    answered.queueing() && requested.queueing(),
                    Math.min(answered.priority(), requested.priority()),
                    false,
                    false,
                    null,
                    null);
        }
        firstTurn = !requested.implicitRequest() ? null : manual ? policy.firstTurnOfManualCalls() : Party.CALLER;
        boolean granted = firstTurn == Party.CALLER;
        FloorParameters agreed = caller.acceptable(requested, null);
        return new FloorParameters(
                agreed.queueing(), agreed.priority(), granted && requested.granted(), granted, null, null);
    }

    public void start() {
        started = true;
        if (!floorControl) {
            path.startWithoutFloorControl();
        } else if (isFloorControlServer) {
            path.startWithFloorControl(caller.member(), callee.member(), firstTurn);
        } else {
            path.startTransparent(
                    caller.remoteFloor().floorSsrc(), callee.remoteFloor().floorSsrc());
        }
    }

    public boolean hasFloorControl() {
        return floorControl;
    }

    public boolean isOnHold() {
        return caller.isOnHold() || callee.isOnHold();
    }

    /** Returns whether any packet, even a keep-alive, has arrived from the party since that time. */
    public boolean hasReceivedSince(Party party, long nanos) {
        OptionalLong last = path.lastHeardNs(party);
        return last.isPresent() && last.getAsLong() - nanos >= 0;
    }

    public MediaStatistics statistics() {
        return new MediaStatistics(
                        path.statistics(),
                        path.reception(Party.CALLER),
                        path.reception(Party.CALLEE),
                        path.holder().map(this::idOf).orElse(""))
                .after(earlier);
    }

    public void closeAfterMigration() {
        path.closeAfterMigration();
    }

    public void close() {
        path.close();
    }
}
