package org.mcptt.client.service.session;

import static java.util.Objects.requireNonNull;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.client.access.Refusal;
import org.mcptt.client.call.Call;
import org.mcptt.client.call.CallRequest;
import org.mcptt.client.call.Handset;
import org.mcptt.client.call.Leg;
import org.mcptt.client.call.OutgoingConversation;
import org.mcptt.client.capture.Packet.Kind;
import org.mcptt.client.event.ClientException;
import org.mcptt.client.event.Event;
import org.mcptt.client.event.EventType;
import org.mcptt.client.media.MediaSockets;
import org.mcptt.floor.participant.FloorTerms;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.body.McpttInfo.Element;
import org.mcptt.sip.dialog.Dialog;
import org.mcptt.sip.dialog.SessionChange;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.Mcptt;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;

/** Represents one pre-established session, from its INVITE to its BYE (TS 24.379 8.2.1, 8.4.1). */
final class PreEstablishedSession extends OutgoingConversation {
    /** Lists the reasons why a session ends. */
    enum Ending {
        REFUSED,
        /** It could not be set up, for a reason that may pass. */
        UNAVAILABLE,
        /** The user ended it. */
        UNWANTED,
        CLOSED,
        LOST
    }

    private static final Set<Integer> TEMPORARY_FAILURES = Set.of(408, 477, 500, 502, 503, 504);
    private static final int WARNING_USER_UNKNOWN = 141;

    private final Runnable onReady;
    private final BiConsumer<Event, Ending> ended;
    private final CallControl control;
    private final IceChecks ice;
    private MediaSockets.@Nullable Ports ports;
    private @Nullable FloorTerms floor;
    private Optional<Duration> retryAfter = Optional.empty();
    private boolean ready;
    private boolean finished;

    PreEstablishedSession(Handset handset, Runnable onReady, BiConsumer<Event, Ending> ended) {
        super(handset);
        this.onReady = onReady;
        this.ended = ended;
        this.ice = new IceChecks(handset.scheduler(), this::send);
        this.control = new CallControl(handset, this);
    }

    void start() {
        try {
            openMedia(this::open, ice::describe);
        } catch (ClientException noPorts) {
            refused(SipResponse.local(500, noPorts.getMessage()));
            return;
        }
        invite(Headers.NONE, negotiation().firstOffer(/* floorControl= */ true, /* asksForFloor= */ false), List.of());
    }

    /**
     * Opens the media ports. Media that arrive between calls are dropped, so that a call never plays the end of the
     * previous one.
     */
    private MediaSockets.Ports open(MediaSockets.Receiver speech) {
        ports = handset.equipment().sockets().open((kind, octets, source) -> {
            if (floor == null || !negotiation().terms().isPeer(source) || ice.received(kind, octets)) {
                return;
            }
            if (kind == Kind.FLOOR) {
                control.received(octets);
            }
            if (control.isConnected()) {
                speech.received(kind, octets, source);
            }
        });
        return ports;
    }

    void send(Kind kind, byte[] octets) {
        InetSocketAddress destination = negotiation().terms().destinations().get(kind);
        if (destination != null && !finished) {
            requireNonNull(ports).send(kind, octets, destination);
        }
    }

    boolean isReady() {
        return ready;
    }

    /** Returns the Retry-After of the response that refused the session. */
    Optional<Duration> retryAfter() {
        return retryAfter;
    }

    boolean isIdle() {
        return ready && control.isIdle();
    }

    Leg refer(Call call, CallRequest request, Extras extras) {
        return control.refer(call, request, extras);
    }

    /** Returns the floor control terms from the session's SDP answer. */
    FloorTerms floor() {
        return requireNonNull(floor);
    }

    /** Builds an out-of-dialog REFER that targets the session's dialog (RFC 4538, RFC 4488). */
    SipRequest refer(String referTo) {
        Dialog dialog = dialog().orElseThrow();
        return handset.access()
                .request("REFER", dialog.remoteTarget())
                .with(Mcptt.ACCEPT_CONTACT)
                .with(Headers.of(
                        "Contact",
                        handset.access().localParty().contact(),
                        "Target-Dialog",
                        dialog.callId() + ";local-tag=" + dialog.localTag() + ";remote-tag=" + dialog.remoteTag(),
                        "Refer-Sub",
                        "false",
                        "Supported",
                        "norefersub",
                        "Refer-To",
                        "<" + referTo + ">"));
    }

    @Override
    public void progress(SipResponse response) {}

    @Override
    protected void begun(@Nullable FloorTerms terms, SipResponse response) {
        if (terms == null) {
            abort("the answer has no control channel");
            return;
        }
        floor = terms;
        media().update(negotiation().terms());
        checkConnectivity();
    }

    private void checkConnectivity() {
        ice.start(negotiation().remote(), negotiation().terms().destinations().keySet(), passed -> {
            if (!passed) {
                abort("the ICE checks were not answered");
            } else if (!ready) {
                ready = true;
                handset.tell(Event.of(EventType.SESSION_READY)
                        .with(
                                "codec",
                                negotiation().terms().sending().codec().format().name()));
                onReady.run();
            }
        });
    }

    /** Restarts ICE too, because the server sends media to the address that the last checks came from. */
    @Override
    protected void refreshTarget() {
        ice.restart();
        reinvite(Extras.NONE, response -> {
            if (response.isSuccess()) {
                checkConnectivity();
            }
        });
    }

    /**
     * Handles a re-INVITE. One that has a session type is an incoming manual call (TS 24.379 11.1.1.2.2.2), unless it
     * declares or cancels an emergency in the current call. A new emergency call comes as an INVITE of its own.
     */
    @Override
    public void changing(SessionChange change) {
        McpttInfo info = Bodies.of(change.request()).mcpttInfo();
        boolean changesEmergency = info.isSet(Element.EMERGENCY_IND)
                || (control.isConnected() && info.get(Element.EMERGENCY_IND).isPresent());
        if (info.get(Element.SESSION_TYPE).isPresent() && !changesEmergency) {
            control.invited(change);
        } else {
            super.changing(change);
        }
    }

    /** Ends the session. Does nothing if it has already ended. */
    void close(String reason) {
        close(reason, Ending.CLOSED);
    }

    void close(String reason, Ending ending) {
        leave();
        finish(Call.ending("local-hangup", "its session was ended"), sessionEndedEvent(reason), ending);
    }

    void abort(String reason) {
        leave();
        over(Call.ending("failed", reason));
    }

    @Override
    protected void refused(SipResponse response) {
        Refusal refusal = Refusal.of(response);
        boolean userUnknown = Objects.equals(refusal.warning(), WARNING_USER_UNKNOWN);
        if (userUnknown) {
            handset.attachment().verify();
        }
        retryAfter = Refusal.retryAfter(response);
        boolean temporary = userUnknown || retryAfter.isPresent() || TEMPORARY_FAILURES.contains(response.status());
        finish(
                Call.ending("failed", response.reason()),
                refusal.describe(Event.of(EventType.SESSION_ENDED)),
                temporary ? Ending.UNAVAILABLE : Ending.REFUSED);
    }

    @Override
    protected void over(Event ending) {
        finish(ending, sessionEndedEvent(ending.get("reason")), ready ? Ending.LOST : Ending.REFUSED);
    }

    private static Event sessionEndedEvent(String reason) {
        return Event.of(EventType.SESSION_ENDED).with("reason", reason);
    }

    private void finish(Event forCall, Event forSession, Ending ending) {
        if (!finished) {
            finished = true;
            ready = false;
            ice.stop();
            control.stop(forCall, ending != Ending.UNWANTED);
            closeMedia();
            ended.accept(forSession, ending);
        }
    }
}
