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

/**
 * Holds the state of one on-network private call as its user sees it. A {@link Leg} does the signalling. The call keeps
 * its number when it is redirected or forwarded.
 *
 * <p>Internal: this type is not part of the client's API.
 */
public final class Call {
    /** Ends an unanswered call whose server has failed. It is longer than any server's ring timeout. */
    private static final Duration SETUP_TIMEOUT = Duration.ofMinutes(10);

    private static final int WARNING_DECLINED = 110;

    /** Lists the states of a call. */
    public enum State {
        CALLING,
        RINGING,
        IGNORED,
        /** The user has accepted the call, but its media are not connected yet. */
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

    /** Holds the Retry-After of the response that refused the current attempt, if it had one. */
    @Nullable
    Duration retryAfter;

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

    /** Returns the most recent outgoing request, or empty for an incoming call. */
    public Optional<CallRequest> request() {
        return Optional.ofNullable(request);
    }

    /** Throws {@link ClientException} unless the call is connected. */
    public void requireConnected() {
        if (state != State.CONNECTED) {
            throw new ClientException("the call with " + peer + " is not connected yet");
        }
    }

    /** Returns the media session. Throws {@link ClientException} unless the call is connected. */
    public Conversation conversation() {
        requireConnected();
        return requireNonNull(conversation);
    }

    /** Returns whether the peer is this user, who must be given in the form of {@link Uri#addressOfRecord}. */
    public boolean isWith(String user) {
        return Uri.tryParse(peer).map(Uri::addressOfRecord).equals(Optional.of(user));
    }

    /** Returns the call's media. Throws {@link ClientException} unless the call is connected. */
    public CallMedia media() {
        return conversation().media();
    }

    /** Adds a listener that is called once: with true when the call connects, or with false if it ends first. */
    public void onOutcome(Consumer<Boolean> listener) {
        outcomeListeners.add(listener);
    }

    /** Starts the first call attempt, or a new one after a failure. */
    public void dial(CallRequest next) {
        request = next;
        peer = String.join(",", next.uris());
        rang = false;
        retryAfter = null;
        try {
            leg = handset.place(this, next);
        } catch (ClientException noPorts) {
            end(ending("failed", noPorts.getMessage()));
        }
    }

    /** Reports that the callee is ringing. The event is emitted once for each callee. */
    public void ringsThere() {
        if (!rang) {
            rang = true;
            tell(Event.of(EventType.RINGING));
        }
    }

    /** Records that the server has forwarded the call, so that ringing is reported again. */
    public void diverted() {
        rang = false;
    }

    void progress(SipResponse response) {
        if (response.status() == 180) {
            ringsThere();
        }
        handset.services.forEach(service -> service.progress(this, response));
    }

    /** Handles a failure response to the current attempt. */
    public void failed(SipResponse response) {
        retryAfter = Refusal.retryAfter(response).orElse(null);
        failed(
                Refusal.of(response)
                        .describe(Event.of(EventType.ENDED))
                        .with("cause", response.isLocal() ? "failed" : "refused"),
                Bodies.readableInfo(response));
    }

    /** Ends the call, unless a service recovers it. */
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

    /** Returns whether the call is waiting for the user to answer. An ignored call is still waiting. */
    public boolean isRinging() {
        return state == State.RINGING || state == State.IGNORED;
    }

    public void accept() {
        state = State.ANSWERED;
        ((Leg.Incoming) leg).accept();
    }

    /** Rejects the call. Without a reason, the caller cannot tell a rejection from an absent user. */
    public void reject(boolean withReason) {
        decline(
                withReason ? WARNING_DECLINED + " user declined the call invitation" : null,
                ending("rejected", "you rejected the call"));
    }

    /** Responds with 480 and the given MCPTT warning, and ends the call. */
    public void decline(@Nullable String warning, Event ending) {
        SipResponse bare = SipResponse.of(480);
        SipResponse refusal = warning == null
                ? bare
                : bare.withWarning(handset.access().endpoint().agent(), warning);
        ((Leg.Incoming) leg).decline(refusal);
        end(ending.with("status", 480).with("warning", Refusal.of(refusal).warning()));
    }

    /** Stops the local ringing without sending anything to the caller. */
    public void ignore() {
        state = State.IGNORED;
        tell(Event.of(EventType.IGNORED));
    }

    /** Ends the call because the caller cancelled it. */
    public void withdrawn() {
        end(ending("cancelled", "the call was withdrawn before you answered").with("status", 487));
    }

    /**
     * Marks the call as connected and starts its media. {@code answer} may name the user who answered. {@code floor} is
     * null for a call without floor control.
     */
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

    /** Holds or resumes the call. The event is emitted when the server responds. */
    public void hold(boolean on) {
        conversation().hold(on);
    }

    /** Rejects, cancels or releases the call at the user's request, depending on its state. */
    public void hangUp() {
        switch (state) {
            case RINGING, IGNORED -> reject(state == State.RINGING);
            case CALLING ->
                hangUp(ending("cancelled", "you hung up before the answer").with("status", 487));
            case ANSWERED, CONNECTED, ENDED -> hangUp(ending("local-hangup", "you hung up"));
        }
    }

    /** Sends the signalling that ends the call, and emits the given event. Does nothing if the call has ended. */
    public void hangUp(Event ending) {
        leg.leave();
        end(ending);
    }

    /**
     * Frees the call's resources and emits its last events. Every call ends through this method. Does nothing if the
     * call has already ended.
     */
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

    /** Builds an {@code ended} event. */
    public static Event ending(String cause, String reason) {
        return Event.of(EventType.ENDED).with("cause", cause).with("reason", reason);
    }

    /** Emits an event, with this call's number and peer added. */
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
