package org.mcptt.client.call;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.client.access.Refusal;
import org.mcptt.client.event.ClientException;
import org.mcptt.client.event.Event;
import org.mcptt.client.event.EventType;
import org.mcptt.client.media.CallMedia;
import org.mcptt.client.media.CallMeter;
import org.mcptt.client.media.MediaTerms;
import org.mcptt.floor.participant.FloorTerms;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.body.McpttInfo.Element;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.message.Uri;
import org.mcptt.sip.time.Alarm;

/** A private call as its user sees it, whatever {@link Leg} carries it. It keeps its number when it is sent elsewhere. */
public final class Call {
    /** Longer than any server lets a call ring: this ends one whose server has gone. */
    private static final Duration SETUP_TIMEOUT = Duration.ofMinutes(10);

    private static final int WARNING_DECLINED = 110;

    /** How far a call has come. */
    public enum State {
        CALLING,
        RINGING,
        IGNORED,
        /** We have accepted it, and its media are not there yet. */
        ANSWERED,
        CONNECTED,
        ENDED
    }

    private final Handset handset;
    private final int number;
    private final Alarm setupTimer;
    private final CallMeter meter;
    private final List<Consumer<Boolean>> outcomeListeners = new ArrayList<>();
    private String peer;
    private State state;
    private Leg leg = Leg.NONE;
    private @Nullable CallRequest request;
    private @Nullable Conversation conversation;
    private boolean rang;

    Call(Handset handset, int number, String peer, State state) {
        this.handset = handset;
        this.number = number;
        this.peer = peer;
        this.state = state;
        this.setupTimer = new Alarm(handset.scheduler());
        this.meter = new CallMeter(handset.scheduler());
        setupTimer.set(
                SETUP_TIMEOUT,
                () -> hangUp(ending("failed", "the call rang for too long").with("status", 408)));
    }

    public String peer() {
        return peer;
    }

    public State state() {
        return state;
    }

    public Leg leg() {
        return leg;
    }

    /** What was last dialled; empty for a call that we got. */
    public Optional<CallRequest> request() {
        return Optional.ofNullable(request);
    }

    /** Throws {@link ClientException} unless the call is connected. */
    public void requireConnected() {
        if (state != State.CONNECTED) {
            throw new ClientException("the call with " + peer + " is not connected yet");
        }
    }

    /** Throws {@link ClientException} unless the call is connected. */
    public Conversation conversation() {
        requireConnected();
        return requireNonNull(conversation);
    }

    /** Whether its peer is this user, who is spelt as {@link Uri#addressOfRecord} does. */
    public boolean isWith(String user) {
        return Uri.tryParse(peer).map(Uri::addressOfRecord).equals(Optional.of(user));
    }

    /** Throws {@link ClientException} unless the call is connected. */
    public CallMedia media() {
        return conversation().media();
    }

    /** Hears once whether the call was connected, or ended first. */
    public void onOutcome(Consumer<Boolean> listener) {
        outcomeListeners.add(listener);
    }

    /** Makes the first attempt, or the next after one has failed. */
    public void dial(CallRequest next) {
        request = next;
        peer = String.join(",", next.uris());
        rang = false;
        try {
            leg = handset.place(this, next);
        } catch (ClientException noPorts) {
            end(ending("failed", noPorts.getMessage()));
        }
    }

    /** The callee's handset rings. Told once for each callee. */
    public void ringsThere() {
        if (!rang) {
            rang = true;
            tell(Event.of(EventType.RINGING));
        }
    }

    /** The server is trying somebody else. */
    public void diverted() {
        rang = false;
    }

    void progress(SipResponse response) {
        if (response.status() == 180) {
            ringsThere();
        }
        handset.services.forEach(service -> service.progress(this, response));
    }

    /** The attempt was refused. */
    public void failed(SipResponse response) {
        failed(
                Refusal.of(response)
                        .describe(Event.of(EventType.ENDED))
                        .with("cause", response.isLocal() ? "failed" : "refused"),
                Bodies.readableInfo(response));
    }

    /** Ends the call, unless a service can go on with it. */
    public void failed(Event ending, McpttInfo info) {
        releaseLeg();
        if (handset.services.stream().noneMatch(service -> service.recovers(this, ending, info))) {
            end(ending);
        }
    }

    void onIncoming(Leg.Incoming incoming, Invitation invitation) {
        leg = incoming;
        tell(invitation.event());
        if (invitation.isAutomatic()) {
            accept();
        } else {
            incoming.ring();
            tell(Event.of(EventType.RINGING));
        }
    }

    /** Whether it waits for our answer. One that was ignored still does. */
    public boolean isRinging() {
        return state == State.RINGING || state == State.IGNORED;
    }

    public void accept() {
        state = State.ANSWERED;
        ((Leg.Incoming) leg).accept();
    }

    /** Without a reason, the caller cannot tell this from an absent user. */
    public void reject(boolean withReason) {
        decline(
                withReason ? WARNING_DECLINED + " user declined the call invitation" : null,
                ending("rejected", "you rejected the call"));
    }

    /** Answers 480, with this MCPTT warning. */
    public void decline(@Nullable String warning, Event ending) {
        SipResponse bare = SipResponse.of(480);
        SipResponse refusal = warning == null
                ? bare
                : bare.withWarning(handset.access().endpoint().agent(), warning);
        ((Leg.Incoming) leg).decline(refusal);
        end(ending.with("status", 480).with("warning", Refusal.of(refusal).warning()));
    }

    /** Stops the ringing here. The caller is told nothing. */
    public void ignore() {
        state = State.IGNORED;
        tell(Event.of(EventType.IGNORED));
    }

    /** The caller gave up. */
    public void withdrawn() {
        end(ending("cancelled", "the call was withdrawn before you answered").with("status", 487));
    }

    /** {@code answer} may say who answered; {@code floor} is null for a call without floor control. */
    public void connect(Conversation established, @Nullable FloorTerms floor, McpttInfo answer) {
        MediaTerms terms = established.negotiation().terms();
        conversation = established;
        state = State.CONNECTED;
        peer = answer.get(Element.CALLED_PARTY_ID).orElse(peer);
        setupTimer.cancel();
        established.bindCall(this);
        tell(Event.of(EventType.CONNECTED)
                .with("codec", terms.sending().codec().format().name())
                .with("floor", floor != null));
        established.media().start(terms, floor, this::tell, meter);
        handset.services.forEach(service -> service.connected(this, answer));
        notifyOutcome(true);
    }

    /** Puts the call on hold, or takes it off. The event comes with the server's answer. */
    public void hold(boolean on) {
        conversation().hold(on);
    }

    /** Ends the call as its user does, however far it has come. */
    public void hangUp() {
        switch (state) {
            case RINGING, IGNORED -> reject(state == State.RINGING);
            case CALLING ->
                hangUp(ending("cancelled", "you hung up before the answer").with("status", 487));
            case ANSWERED, CONNECTED, ENDED -> hangUp(ending("local-hangup", "you hung up"));
        }
    }

    /** Ends the call from our side. Does nothing if it has ended. */
    public void hangUp(Event ending) {
        leg.leave();
        end(ending);
    }

    /** The one way out. Does nothing if the call has ended. */
    public void end(Event ending) {
        if (state == State.ENDED) {
            return;
        }
        state = State.ENDED;
        setupTimer.cancel();
        releaseLeg();
        handset.removeCall(this);
        meter.figures().ifPresent(this::tell);
        tell(ending);
        notifyOutcome(false);
        handset.services.forEach(service -> service.ended(this));
    }

    private void releaseLeg() {
        Leg done = leg;
        leg = Leg.NONE;
        done.release();
    }

    private void notifyOutcome(boolean connected) {
        List<Consumer<Boolean>> all = List.copyOf(outcomeListeners);
        outcomeListeners.clear();
        all.forEach(listener -> listener.accept(connected));
    }

    public static Event ending(String cause, String reason) {
        return Event.of(EventType.ENDED).with("cause", cause).with("reason", reason);
    }

    /** Gives the user an event of this call. */
    public void tell(Event event) {
        meter.observe(event);
        handset.tell(identify(event));
    }

    Event describe(Event status) {
        boolean connected = state == State.CONNECTED;
        return identify(status)
                .with(
                        "state",
                        connected && conversation().isHeld()
                                ? "held"
                                : state.name().toLowerCase(Locale.ROOT))
                .with("floor", connected ? media().floorState() : null);
    }

    private Event identify(Event event) {
        return event.with("call", number).with("peer", peer);
    }
}
