package org.mcptt.client.call;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mcptt.client.event.ClientException;
import org.mcptt.client.event.Event;
import org.mcptt.client.event.EventType;
import org.mcptt.client.media.CallMedia;
import org.mcptt.client.media.MediaTerms;
import org.mcptt.floor.participant.FloorTerms;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.dialog.Offer;
import org.mcptt.sip.dialog.Session;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.Parameters;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.sdp.Sdp;
import org.mcptt.sip.time.Alarm;

/** A private call, from its INVITE to its end. The subclasses set it up; from then on both sides are alike. */
public abstract sealed class Call implements Session.Listener permits OutgoingCall, IncomingCall {
    /** Longer than any server lets a call ring: this ends one whose server has gone. */
    static final Duration LONGEST_SET_UP = Duration.ofMinutes(10);

    enum State {
        CALLING,
        RINGING,
        IGNORED,
        CONNECTED,
        ENDED
    }

    final Handset handset;
    final String peer;
    final Alarm setUp;
    State state;

    private final int number;
    private @Nullable CallMedia media;
    private @Nullable Negotiation negotiation;
    private @Nullable Session session;
    private boolean shownHolding;
    private boolean shownHeld;

    Call(Handset handset, int number, String peer, State state) {
        this.handset = handset;
        this.number = number;
        this.peer = peer;
        this.state = state;
        this.setUp = new Alarm(handset.scheduler);
    }

    /** Ends the call, however far it has come. */
    public void hangUp() {
        if (session == null) {
            abandon();
        } else {
            session.bye();
            end(ending("local-hangup", "you hung up"));
        }
    }

    /** Throws {@link ClientException} unless the call is connected. */
    public CallMedia media() {
        if (state != State.CONNECTED) {
            throw new ClientException("the call with " + peer + " is not connected yet");
        }
        return requireNonNull(media);
    }

    /** Puts the call on hold, or takes it off. The event comes with the server's answer. */
    public void hold(boolean on) {
        CallMedia connected = media();
        if (negotiation().isHolding() == on) {
            throw new ClientException(on ? "the call is already on hold" : "you have not put the call on hold");
        }
        negotiation().hold(on);
        connected.update(negotiation().terms());
        requireNonNull(session).offer(new Offer(negotiation().offer(), Extras.NONE, false, response -> {
            if (response.status() >= 300) {
                negotiation().hold(shownHolding);
                connected.update(negotiation().terms());
            }
        }));
    }

    /** Ends a call that is not connected yet. */
    abstract void abandon();

    /** Opens the media ports. */
    final Negotiation openMedia() {
        media = new CallMedia(handset.scheduler, handset.equipment.sockets(), this::tell, handset.equipment.speaker());
        negotiation = new Negotiation(handset.equipment, media);
        return negotiation;
    }

    final Negotiation negotiation() {
        return requireNonNull(negotiation);
    }

    final void connect(Session established, @Nullable FloorTerms floor, boolean emergency) {
        MediaTerms terms = negotiation().terms();
        session = established;
        state = State.CONNECTED;
        setUp.cancel();
        tell(Event.of(EventType.CONNECTED)
                .with("codec", terms.sending().codec().format().name())
                .with("floor", floor != null));
        media().start(terms, floor, emergency);
    }

    /** Ends the call if the server no longer knows it. */
    final void probe() {
        if (session != null) {
            session.probe();
        }
    }

    /** The one way out. */
    final void end(Event ending) {
        state = State.ENDED;
        setUp.cancel();
        if (media != null) {
            media.close();
        }
        handset.forget(this);
        tell(ending);
    }

    static Event ending(String cause, String reason) {
        return Event.of(EventType.ENDED).with("cause", cause).with("reason", reason);
    }

    final void tell(Event event) {
        handset.events.accept(identify(event));
    }

    final Event describe(Event status) {
        boolean held = state == State.CONNECTED && (shownHolding || shownHeld);
        return identify(status)
                .with("state", held ? "held" : state.name().toLowerCase(Locale.ROOT))
                .with("floor", state == State.CONNECTED ? media().floorState() : null);
    }

    private Event identify(Event event) {
        return event.with("call", number).with("peer", peer);
    }

    @Override
    public final Sdp answer(Sdp offer) {
        negotiation().accept(offer);
        renegotiated();
        return negotiation().answer();
    }

    @Override
    public final Sdp offer() {
        return negotiation().offer();
    }

    @Override
    public final void answered(Sdp answer) {
        negotiation().accept(answer);
        if (shownHolding != negotiation().isHolding()) {
            shownHolding = !shownHolding;
            tell(Event.of(shownHolding ? EventType.HELD : EventType.RESUMED).with("by", "local"));
        }
        renegotiated();
    }

    private void renegotiated() {
        media().update(negotiation().terms());
        if (shownHeld != negotiation().isHeldByPeer()) {
            shownHeld = !shownHeld;
            tell(Event.of(shownHeld ? EventType.HELD : EventType.RESUMED).with("by", "remote"));
        }
    }

    @Override
    public final void ended(Session.Ending ending, Optional<SipRequest> bye) {
        end(
                switch (ending) {
                    case BYE ->
                        ending("remote-hangup", bye.flatMap(Call::reasonIn).orElse("the other side hung up"));
                    case NO_ACK -> ending("failed", "our answer was never acknowledged");
                    case NOT_REFRESHED -> ending("failed", "the session was not refreshed");
                    case PEER_GONE -> ending("failed", "the server no longer knows the call");
                    case BAD_ANSWER -> ending("failed", "the answer to a new offer was of no use");
                });
    }

    /** The text of a Reason header (RFC 3326), or else mcptt-info's release-reason. */
    private static Optional<String> reasonIn(SipRequest bye) {
        try {
            return bye.header("Reason")
                    .flatMap(reason -> Parameters.of(reason).get("text"))
                    .or(() -> Bodies.of(bye).mcpttInfo().get(McpttInfo.Element.RELEASE_REASON));
        } catch (BadMessageException unreadable) {
            return Optional.empty();
        }
    }
}
