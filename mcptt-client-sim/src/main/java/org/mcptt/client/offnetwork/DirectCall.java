package org.mcptt.client.offnetwork;

import static java.util.Objects.requireNonNull;

import java.net.InetSocketAddress;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mcptt.client.access.Refusal;
import org.mcptt.client.call.Call;
import org.mcptt.client.call.Call.State;
import org.mcptt.client.event.ClientException;
import org.mcptt.client.event.Event;
import org.mcptt.client.event.EventType;
import org.mcptt.client.media.CallMedia;
import org.mcptt.client.media.CallMeter;
import org.mcptt.client.media.MediaTerms;
import org.mcptt.client.offnetwork.control.CallControl;
import org.mcptt.client.offnetwork.control.CallListener;
import org.mcptt.client.offnetwork.control.CallTypeControl;
import org.mcptt.client.offnetwork.monp.MonpMessage;
import org.mcptt.client.offnetwork.monp.MonpMessage.CallType;
import org.mcptt.client.offnetwork.monp.MonpMessage.Commencement;
import org.mcptt.client.offnetwork.monp.MonpMessage.Reason;
import org.mcptt.floor.offnetwork.OffNetworkTerms;
import org.mcptt.sip.sdp.Sdp;
import org.mcptt.sip.transport.Addresses;

/** Holds one off-network call as its user sees it, with the same states and events as an on-network call. */
final class DirectCall implements CallListener {
    final String peer;

    private final DirectHandset handset;
    private final int number;
    private final CallMeter meter;

    private State state;
    private boolean emergency;
    /** This is true if the local user raised the emergency, and therefore pre-empts the floor. */
    private boolean localEmergency;

    private @Nullable MonpMessage setup;
    private @Nullable InetSocketAddress address;
    private @Nullable CallControl control;
    private @Nullable DirectMedia media;
    private boolean outgoing;

    DirectCall(DirectHandset handset, int number, String peer, State state, boolean emergency) {
        this.handset = handset;
        this.number = number;
        this.peer = peer;
        this.state = state;
        this.emergency = emergency;
        this.meter = new CallMeter(handset.scheduler);
    }

    State state() {
        return state;
    }

    boolean isEmergency() {
        return emergency;
    }

    void dial(InetSocketAddress callee, Commencement mode) {
        if (openMedia()) {
            outgoing = true;
            localEmergency = emergency;
            CallType type = emergency ? CallType.EMERGENCY : CallType.PRIVATE;
            begin(MonpMessage.setup(handset.monp.newCallId(), handset.user, peer, mode, type, offer()), callee)
                    .call();
        }
    }

    /** Resolves glare: returns whether this outgoing call must yield to a simultaneous call from the same peer. */
    boolean losesGlareTo(MonpMessage theirs) {
        Comparator<MonpMessage> rank = Comparator.comparing(
                        (MonpMessage request) -> request.callType() == CallType.EMERGENCY)
                .thenComparing(MonpMessage::callId)
                .thenComparing(MonpMessage::caller);
        return state == State.CALLING && (setup == null ? !emergency : rank.compare(theirs, setup) > 0);
    }

    void onIncoming(MonpMessage request, InetSocketAddress caller) {
        CallControl machine = begin(request, caller);
        boolean automatic = request.commencement() == Commencement.AUTOMATIC;
        tell(Event.of(EventType.INCOMING)
                .with("mode", automatic ? "automatic" : "manual")
                .with("floor", true)
                .with("emergency", emergency ? true : null));
        if (automatic) {
            accept();
        } else {
            machine.ring();
            ringing();
        }
    }

    void accept() {
        if (openMedia()) {
            state = State.ANSWERED;
            control().accept(answer(requireNonNull(setup).sdp()).orElseThrow());
        }
    }

    void reject(boolean withReason) {
        control().reject(withReason ? Reason.REJECT : Reason.FAILED);
        end(Call.ending("rejected", "you rejected the call")
                .with("status", 480)
                .with("warning", withReason ? 110 : null));
    }

    void ignore() {
        state = State.IGNORED;
        tell(Event.of(EventType.IGNORED));
    }

    boolean isRinging() {
        return state == State.RINGING || state == State.IGNORED;
    }

    void hangUp() {
        if (isRinging()) {
            reject(state == State.RINGING);
        } else {
            hangUp(
                    state == State.CALLING
                            ? Call.ending("cancelled", "you hung up before the answer")
                                    .with("status", 487)
                            : Call.ending("local-hangup", "you hung up"));
        }
    }

    void hangUp(Event ending) {
        if (control != null && isRinging()) {
            control.reject(Reason.FAILED);
        } else if (control != null) {
            control.release();
        }
        end(ending);
    }

    /** Returns the call's media. Throws {@link ClientException} unless the call is connected. */
    CallMedia media() {
        if (state != State.CONNECTED) {
            throw new ClientException("the call with " + peer + " is not connected yet");
        }
        return requireNonNull(media).media;
    }

    void changeEmergency(boolean on) {
        var unused = media();
        CallTypeControl type = control().type();
        Optional<Refusal> refusal = handset.profile.checkRight(
                on ? Right.EMERGENCY_PRIVATE_CALL : Right.CANCEL_PRIVATE_EMERGENCY_CALL, null);
        if (type.isChanging() || !(on || emergency)) {
            throw new ClientException(
                    type.isChanging() ? "the last change is still unanswered" : "the call is not an emergency");
        } else if (refusal.isPresent()) {
            tell(refusal.get().event(on ? "emergency" : "emergency-cancel"));
        } else if (on) {
            type.upgrade();
        } else {
            type.cancel();
        }
    }

    Event describe(Event status) {
        return identify(status)
                .with("state", state.name().toLowerCase(Locale.ROOT))
                .with("floor", state == State.CONNECTED ? media().floorState() : null)
                .with("emergency", emergency ? true : null);
    }

    void tell(Event event) {
        meter.observe(event);
        handset.events.accept(identify(event));
    }

    /** Frees the call's resources and emits its last events. Every call ends through this method. */
    void end(Event ending) {
        state = State.ENDED;
        if (media != null) {
            media.close();
        }
        handset.removeCall(this);
        meter.figures().ifPresent(this::tell);
        tell(ending);
    }

    @Override
    public String offer() {
        return requireNonNull(media).offer();
    }

    @Override
    public Optional<String> answer(String offer) {
        return DirectMedia.usable(offer, handset.equipment).map(requireNonNull(media)::answer);
    }

    @Override
    public boolean answered(String answer) {
        Optional<Sdp> sdp = DirectMedia.usable(answer, handset.equipment);
        sdp.ifPresent(requireNonNull(media)::answered);
        return sdp.isPresent();
    }

    @Override
    public void ringing() {
        tell(Event.of(EventType.RINGING));
    }

    @Override
    public void connected() {
        MonpMessage request = requireNonNull(setup);
        MediaTerms terms = requireNonNull(media).negotiation.terms();
        OffNetworkTerms floor = new OffNetworkTerms(
                outgoing ? request.caller() : request.callee(),
                outgoing ? request.callee() : request.caller(),
                outgoing,
                handset.profile.floorPriority(),
                handset.equipment.queueing(),
                handset.profile.floorTimers());
        state = State.CONNECTED;
        tell(Event.of(EventType.CONNECTED)
                .with("codec", terms.sending().codec().format().name())
                .with("floor", true));
        media.startInactivityTimer(() -> hangUp(Call.ending("failed", "nothing has come from the other side for 30s")));
        media().startDirect(
                        terms,
                        floor,
                        this::tell,
                        meter,
                        () -> hangUp(Call.ending("inactive", "nobody has talked for too long")));
        media().emergency(localEmergency);
    }

    @Override
    public void rejected(Reason reason) {
        end(DirectCallEndCauses.refused(DirectCallEndCauses.refusal(reason)));
    }

    @Override
    public void ended(Ending ending) {
        if (ending == Ending.UNREACHABLE) {
            handset.discovery.directory().forget(peer);
        }
        end(DirectCallEndCauses.of(ending, Addresses.text(requireNonNull(address))));
    }

    @Override
    public void emergency(boolean on, By by) {
        emergency = on;
        localEmergency = on && by == By.LOCAL;
        media().emergency(localEmergency);
        tell(Event.of(on ? EventType.EMERGENCY : EventType.EMERGENCY_CANCELLED)
                .with("by", by.name().toLowerCase(Locale.ROOT)));
    }

    @Override
    public void upgradeRejected(Reason reason) {
        tell(DirectCallEndCauses.refusal(reason).event("emergency"));
    }

    private CallControl begin(MonpMessage request, InetSocketAddress remote) {
        setup = request;
        address = remote;
        control = handset.monp.begin(request, outgoing, remote, this);
        return control;
    }

    private boolean openMedia() {
        try {
            media = new DirectMedia(
                    handset.scheduler, handset.equipment, () -> control().confirmed());
            return true;
        } catch (ClientException noPorts) {
            hangUp(Call.ending("failed", noPorts.getMessage()).with("status", 500));
            return false;
        }
    }

    private CallControl control() {
        return requireNonNull(control);
    }

    private Event identify(Event event) {
        return event.with("call", number).with("peer", peer);
    }
}
