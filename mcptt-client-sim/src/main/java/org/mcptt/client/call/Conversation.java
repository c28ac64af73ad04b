package org.mcptt.client.call;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.mcptt.client.access.Attachment;
import org.mcptt.client.access.Refusal;
import org.mcptt.client.event.ClientException;
import org.mcptt.client.event.Event;
import org.mcptt.client.event.EventType;
import org.mcptt.client.media.CallMedia;
import org.mcptt.client.media.MediaSockets;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.body.McpttInfo.Element;
import org.mcptt.sip.dialog.Dialog;
import org.mcptt.sip.dialog.Offer;
import org.mcptt.sip.dialog.Session;
import org.mcptt.sip.dialog.SessionChange;
import org.mcptt.sip.message.Parameters;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.message.Syntax;
import org.mcptt.sip.sdp.Sdp;

/**
 * Holds a SIP session (an INVITE dialog), its media and the call that currently uses them. Subclasses establish the
 * session.
 *
 * <p>Internal: this type is not part of the client's API.
 */
public abstract class Conversation implements Session.Listener {
    static final String UNKNOWN_TO_SERVER = "the server no longer knows the call";

    protected final Handset handset;
    final DialogProbe liveness;
    private @Nullable CallMedia media;
    private @Nullable Negotiation negotiation;
    private @Nullable Session session;
    private @Nullable Call call;
    private boolean localHoldReported;
    private boolean remoteHoldReported;

    /** Holds the {@link Attachment#flowNumber} at which the server last learnt where this dialog's requests go. */
    private int flowNumber;

    Conversation(Handset handset) {
        this.handset = handset;
        this.flowNumber = handset.attachment().flowNumber();
        this.liveness =
                new DialogProbe(handset, () -> session == null ? askEarly() : Optional.of(session.ask()), reason -> {
                    abandon();
                    over(Call.ending("failed", reason));
                });
    }

    /** Sends an OPTIONS within the early dialog, or returns empty if there is none. */
    abstract Optional<CompletableFuture<SipResponse>> askEarly();

    /** Sends BYE, CANCEL or a rejection, in case the server still has the dialog after all. */
    abstract void abandon();

    /** Starts to watch the dialog, until {@link #closeMedia}. */
    final void supervise() {
        handset.conversations.add(this);
        liveness.start();
    }

    /** This is called when the session ends for any reason other than a local {@link #bye}. */
    protected abstract void over(Event ending);

    /**
     * Opens the media ports. {@code sdpDecorator} is applied to every local SDP. Throws {@link ClientException} if no
     * ports are free.
     */
    protected final void openMedia(MediaSockets sockets, UnaryOperator<Sdp> sdpDecorator) {
        media = new CallMedia(
                handset.scheduler(),
                receiver -> sockets.open((kind, octets, source) -> {
                    liveness.mediaReceived();
                    receiver.received(kind, octets, source);
                }),
                handset.equipment().speaker(),
                handset.equipment().microphone());
        negotiation = new Negotiation(handset.equipment(), media, sdpDecorator);
    }

    protected final void closeMedia() {
        handset.conversations.remove(this);
        liveness.stop();
        if (media != null) {
            media.close();
        }
    }

    public final CallMedia media() {
        return requireNonNull(media);
    }

    public final Negotiation negotiation() {
        return requireNonNull(negotiation);
    }

    final void established(Session confirmed) {
        session = confirmed;
        liveness.confirm();
        if (flowNumber != handset.attachment().flowNumber()
                && handset.attachment().isAttached()) {
            // The flow changed while the call was ringing. The re-INVITE must wait until the answer has been applied.
            handset.scheduler().execute(() -> {
                if (handset.conversations.contains(this)) {
                    reregistered();
                }
            });
        }
    }

    /** Returns the dialog, or empty until the session is established. */
    public final Optional<Dialog> dialog() {
        return Optional.ofNullable(session).map(Session::dialog);
    }

    /** Sends BYE, and returns whether there was a session to end. */
    final boolean bye() {
        if (session != null) {
            session.onByeAnswered(handset.expectByeResponse());
            session.bye();
        }
        return session != null;
    }

    /** Ends the session if the server no longer knows it. */
    public final void probe() {
        var unused = liveness.send();
    }

    /** Makes the dialog follow a new connection or address, or else checks that the server still has it. */
    final void reregistered() {
        int current = handset.attachment().flowNumber();
        if (session != null && flowNumber != current) {
            flowNumber = current;
            session.relocate(handset.access().localParty());
            refreshTarget();
        } else {
            probe();
        }
    }

    /** Sends the re-INVITE that gives the server, and any proxy, the client's new Contact and media address. */
    protected void refreshTarget() {
        reinvite(Extras.NONE, response -> {});
    }

    @Override
    public Optional<SipRequest> challenged(SipRequest request, SipResponse challenge) {
        return handset.access().answerChallenge(request, challenge);
    }

    final void bindCall(Call activeCall) {
        call = activeCall;
    }

    /** Detaches the call that has ended, and resets the session for the next call. */
    public final void vacate() {
        call = null;
        localHoldReported = false;
        remoteHoldReported = false;
        media().stop();
        if (negotiation().isHolding()) {
            hold(false);
        }
    }

    /** Sends a re-INVITE with unchanged media, and passes its final response to {@code outcome}. */
    public final void reinvite(Extras extras, Consumer<SipResponse> outcome) {
        requireNonNull(session).offer(new Offer(negotiation().offer(), extras, false, response -> {
            if (!response.isProvisional()) {
                outcome.accept(response);
            }
        }));
    }

    final void hold(boolean on) {
        if (negotiation().isHolding() == on) {
            throw new ClientException(on ? "the call is already on hold" : "you have not put the call on hold");
        }
        negotiation().hold(on);
        media().update(negotiation().terms());
        reinvite(Extras.NONE, response -> {
            if (!response.isSuccess()) {
                negotiation().hold(localHoldReported);
                media().update(negotiation().terms());
                tell(Refusal.of(response).event(on ? "hold" : "resume"));
            } else if (localHoldReported != on) {
                localHoldReported = on;
                tell(Event.of(on ? EventType.HELD : EventType.RESUMED).with("by", "local"));
            }
        });
    }

    final boolean isHeld() {
        return localHoldReported || remoteHoldReported;
    }

    @Override
    public void changing(SessionChange change) {
        Call activeCall = call;
        if (activeCall == null
                || handset.services.stream().noneMatch(service -> service.changing(activeCall, change))) {
            change.accept(Extras.NONE);
        }
    }

    @Override
    public final void informed(McpttInfo info) {
        Call activeCall = call;
        if (activeCall != null) {
            handset.services.forEach(service -> service.informed(activeCall, info));
        }
    }

    @Override
    public final Sdp answer(Sdp offer) {
        answered(offer);
        return negotiation().answer();
    }

    @Override
    public final Sdp offer() {
        return negotiation().offer();
    }

    @Override
    public final void answered(Sdp answer) {
        liveness.renegotiated();
        negotiation().accept(answer);
        media().update(negotiation().terms());
        if (remoteHoldReported != negotiation().isHeldByPeer()) {
            remoteHoldReported = !remoteHoldReported;
            tell(Event.of(remoteHoldReported ? EventType.HELD : EventType.RESUMED)
                    .with("by", "remote"));
        }
    }

    private void tell(Event event) {
        if (call != null) {
            call.tell(event);
        }
    }

    @Override
    public final void ended(Session.Ending ending, Optional<SipRequest> bye) {
        if (ending == Session.Ending.PEER_GONE) {
            handset.attachment().verify();
        }
        over(
                switch (ending) {
                    case BYE ->
                        Call.ending(
                                "remote-hangup",
                                bye.flatMap(Conversation::reasonIn).orElse("the other side hung up"));
                    case NO_ACK -> Call.ending("failed", "our answer was never acknowledged");
                    case NOT_REFRESHED -> Call.ending("failed", "the session was not refreshed");
                    case PEER_GONE -> Call.ending("failed", UNKNOWN_TO_SERVER);
                    case BAD_ANSWER -> Call.ending("failed", "the answer to a new offer was of no use");
                });
    }

    /**
     * Reads the release reason from the Reason header (RFC 3326, RFC 4411) or from the release-reason element of
     * mcptt-info.
     */
    private static Optional<String> reasonIn(SipRequest bye) {
        Optional<String> header = bye.header("Reason");
        return header.flatMap(reason -> Parameters.of(reason).get("text"))
                .or(() -> Bodies.readableInfo(bye).get(Element.RELEASE_REASON))
                .or(() -> header.map(Syntax::withoutParameters).filter("preemption"::equalsIgnoreCase));
    }
}
