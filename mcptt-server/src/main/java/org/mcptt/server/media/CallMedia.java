package org.mcptt.server.media;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.OptionalLong;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.floor.server.Party;
import org.mcptt.server.support.WireName;
import org.mcptt.sip.sdp.Codec;
import org.mcptt.sip.sdp.Direction;
import org.mcptt.sip.sdp.FloorParameters;
import org.mcptt.sip.sdp.Sdp;

/**
 * The media of one call. It runs SDP offer/answer with the caller and with one invited callee, and configures the relay
 * between them. No packet is relayed until {@link #start}.
 */
public final class CallMedia {
    private static final Pattern CLOCK_RATE = Pattern.compile("[1-9][0-9]{0,5}");

    private final MediaPath path;
    private final MediaPolicy policy;
    private final boolean isFloorControlServer;
    private final MediaLeg caller;
    private final MediaLeg callee;
    private final MediaStatistics earlier;

    /** The caller's initial offer, which is kept only until it is answered. */
    private @Nullable Sdp callerOffer;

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
        measureJitter(caller.codecs(), callee.codecs());
    }

    public State state() {
        return new State(
                isFloorControlServer,
                floorControl,
                caller.state(),
                callee.state(),
                started ? path.holder().orElse(null) : firstTurn,
                statistics());
    }

    public void onFloorChanged(Runnable listener) {
        path.onFloorChanged(listener);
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
        Sdp offer = requireNonNull(callerOffer);
        caller.applyRemote(offer, true);
        FloorParameters ours = isFloorControlServer
                ? new FloorParameters(true, callee.partyInfo.floorPriority(), false, false, null, null)
                : callee.acceptable(caller.remoteFloor(), null);
        return callee.open(offer, policy.allowedCodecs(MediaPolicy.speechOf(offer)), floorControl ? ours : null);
    }

    /**
     * Returns the answer for the caller, given the callee's answer. Throws a 488 exception if the callee's answer is
     * unusable.
     */
    public Sdp answerToCaller(Sdp calleeAnswer, boolean manual) {
        callerOffer = null;
        List<Codec> codecs = MediaLeg.common(MediaPolicy.speechOf(calleeAnswer).codecs(), callee.codecs());
        callee.applyRemote(calleeAnswer, false);
        measureJitter(codecs, callee.codecs());
        floorControl &= calleeAnswer.floorControl().isPresent();
        if (!floorControl) {
            callee.dropFloorControl();
            return caller.open(calleeAnswer, codecs, null);
        }
        FloorParameters requested = caller.remoteFloor();
        if (!isFloorControlServer) {
            FloorParameters answered = callee.acceptable(callee.remoteFloor(), null);
            return caller.open(
                    calleeAnswer,
                    codecs,
                    new FloorParameters(
                            answered.queueing() && requested.queueing(),
                            Math.min(answered.priority(), requested.priority()),
                            false,
                            false,
                            null,
                            null));
        }
        firstTurn = !requested.implicitRequest() ? null : manual ? policy.firstTurnOfManualCalls() : Party.CALLER;
        boolean granted = firstTurn == Party.CALLER;
        FloorParameters agreed = caller.acceptable(requested, null);
        return caller.open(
                calleeAnswer,
                codecs,
                new FloorParameters(
                        agreed.queueing(), agreed.priority(), granted && requested.granted(), granted, null, null));
    }

    private void measureJitter(List<Codec> answered, List<Codec> offered) {
        path.clockRates(Stream.concat(answered.stream(), offered.stream())
                .filter(codec -> codec.isSpeech()
                        && CLOCK_RATE.matcher(codec.clockRate()).matches())
                .collect(Collectors.toMap(
                        Codec::payloadType, codec -> Integer.valueOf(codec.clockRate()), (first, second) -> first)));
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
