package org.mcptt.client.service.session;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.client.call.Call;
import org.mcptt.client.call.CallOption;
import org.mcptt.client.call.CallRequest;
import org.mcptt.client.call.Handset;
import org.mcptt.client.call.Invitation;
import org.mcptt.client.call.Leg;
import org.mcptt.client.capture.Packet.Kind;
import org.mcptt.client.event.Event;
import org.mcptt.floor.packet.BadPacketException;
import org.mcptt.floor.packet.ControlPacket;
import org.mcptt.floor.packet.FloorCodec;
import org.mcptt.floor.packet.SessionMessage.Acknowledgement;
import org.mcptt.floor.packet.SessionMessage.Connect;
import org.mcptt.floor.packet.SessionMessage.Disconnect;
import org.mcptt.floor.packet.SessionPacket;
import org.mcptt.floor.participant.FloorTerms;
import org.mcptt.sip.body.AnswerMode;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.body.McpttInfo.Element;
import org.mcptt.sip.body.Multipart;
import org.mcptt.sip.body.Referral;
import org.mcptt.sip.dialog.Dialog;
import org.mcptt.sip.dialog.SessionChange;
import org.mcptt.sip.message.Body;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.message.Tokens;
import org.mcptt.sip.message.Uri;
import org.mcptt.sip.time.Alarm;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sets up and releases the calls on a pre-established session, one at a time (TS 24.379 11.1.1.2.2, TS 24.380 9.2). */
final class CallControl {
    /** The response to a REFER whose Target-Dialog the server does not know. */
    static final int NO_SUCH_SESSION = 481;

    private static final Logger LOG = LoggerFactory.getLogger(CallControl.class);
    /** This is longer than the time for which the server retransmits a Connect. */
    private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(10);

    private static final int MAX_REMEMBERED_CONNECTS = 8;
    private static final int CAUSE_BUSY = 0;

    private final Handset handset;
    private final PreEstablishedSession session;
    private final Alarm connectTimer;
    /**
     * Remembers the replies to recent Connect messages by session identity, so that a retransmission does not start a
     * new call.
     */
    private final Map<String, Integer> answered = new LinkedHashMap<>();

    /**
     * Queues the REFER requests. Only one is sent at a time, so that a new call cannot overtake the release of the
     * previous one.
     */
    private final Deque<Runnable> refers = new ArrayDeque<>();

    private @Nullable SessionLeg current;

    CallControl(Handset handset, PreEstablishedSession session) {
        this.handset = handset;
        this.session = session;
        this.connectTimer = new Alarm(handset.scheduler());
    }

    boolean isIdle() {
        return current == null;
    }

    boolean isConnected() {
        return current != null && current.identity != null;
    }

    /** Ends the call. With {@code redial}, one whose REFER has not been accepted may be placed again instead. */
    void stop(Event ending, boolean redial) {
        refers.clear();
        if (redial && current != null && current.call.state() == Call.State.CALLING && !current.referAccepted) {
            current.call.failed(
                    Call.ending("failed", "its session has ended").with("status", NO_SUCH_SESSION), McpttInfo.EMPTY);
        } else {
            endCall(ending);
        }
    }

    private void endCall(Event ending) {
        if (current != null) {
            current.call.end(ending);
        }
    }

    Leg refer(Call call, CallRequest request, Extras extras) {
        boolean floorControl = !request.has(CallOption.NO_FLOOR);
        Body body =
                Multipart.after(session.negotiation().callOffer(floorControl).toBody(), extras.bodies());
        Body list = Referral.of(request.uris(), extras.headers(), body)
                .toResourceList()
                .toBody();
        String id = Tokens.next() + "@" + handset.access().account().imsDomain();
        SipRequest refer = session.refer("cid:" + id)
                .with("Require", "multiple-refer")
                .withBody(new Body(list.headers().with("Content-ID", "<" + id + ">"), list.octets()));
        SessionLeg leg = new SessionLeg(call, null);
        current = leg;
        send(refer, response -> {
            leg.referAccepted = response.isSuccess();
            if (response.isSuccess() || !leg.equals(current) || leg.identity != null) {
                return;
            }
            if (response.status() == NO_SUCH_SESSION) {
                session.abort("the server no longer knows the session");
            } else {
                call.failed(response);
            }
        });
        return leg;
    }

    private void send(SipRequest refer, Consumer<SipResponse> outcome) {
        refers.add(() -> handset.access().ask(refer, response -> {
            refers.poll();
            if (!refers.isEmpty()) {
                refers.element().run();
            }
            outcome.accept(response);
        }));
        if (refers.size() == 1) {
            refers.element().run();
        }
    }

    void invited(SessionChange change) {
        handset.take(
                new Invitation(change.request(), AnswerMode.MANUAL),
                call -> {
                    // The server has sent a new call, so any call that the user ignored has ended.
                    endCall(Call.ending("cancelled", "the next call came"));
                    change.onWithdrawn(call::withdrawn);
                    current = new SessionLeg(call, change);
                    return current;
                },
                status -> change.reject(SipResponse.of(status)));
    }

    void received(byte[] datagram) {
        try {
            for (ControlPacket packet : FloorCodec.decode(datagram)) {
                if (packet instanceof SessionPacket control && control.message() instanceof Connect connect) {
                    onConnect(connect, control.ackRequired());
                } else if (packet instanceof SessionPacket control
                        && control.message() instanceof Disconnect disconnect) {
                    acknowledge(control.ackRequired(), Acknowledgement.ACCEPTED);
                    onDisconnect(disconnect);
                }
            }
        } catch (BadPacketException e) {
            LOG.debug("control packet dropped: {}", e.getMessage());
        }
    }

    private void onConnect(Connect connect, boolean ackRequired) {
        String identity = connect.session().uri();
        IntConsumer answer = code -> {
            remember(identity, code);
            acknowledge(ackRequired, code);
        };
        if (answered.containsKey(identity)) {
            acknowledge(ackRequired, answered.get(identity));
        } else if (current != null && current.awaits(connect)) {
            answer.accept(Acknowledgement.ACCEPTED);
            current.connect(connect);
        } else if (connect.invitingUser() == null || current != null) {
            answer.accept(current == null ? Acknowledgement.NOT_ACCEPTED : Acknowledgement.BUSY);
        } else {
            handset.take(
                    new Invitation(connect.invitingUser(), hasFloorControl(connect)),
                    call -> {
                        current = new SessionLeg(call, null) {
                            @Override
                            public void accept() {
                                answer.accept(Acknowledgement.ACCEPTED);
                                connect(connect);
                            }
                        };
                        return current;
                    },
                    status -> answer.accept(Acknowledgement.BUSY));
        }
    }

    private void onDisconnect(Disconnect disconnect) {
        String identity = disconnect.session().uri();
        boolean isNew = !answered.containsKey(identity);
        SessionLeg leg = current;
        remember(identity, Acknowledgement.NOT_ACCEPTED);
        if (leg != null && identity.equals(leg.identity)) {
            leg.call.end(Call.ending("remote-hangup", "the other side hung up"));
        } else if (!isNew || leg == null) {
            LOG.debug("a Disconnect came for a call that is over");
        } else if (leg.call.state() == Call.State.ANSWERED) {
            leg.call.withdrawn();
        } else if (leg.isCalling()) {
            leg.call.failed(
                    Objects.equals(disconnect.reasonCause(), CAUSE_BUSY)
                            ? Call.ending("refused", "the user is busy").with("status", 486)
                            : Call.ending("refused", "not answered, declined or not allowed"),
                    McpttInfo.EMPTY);
        }
    }

    private void remember(String identity, int code) {
        answered.putIfAbsent(identity, code);
        if (answered.size() > MAX_REMEMBERED_CONNECTS) {
            answered.remove(answered.keySet().iterator().next());
        }
    }

    private void acknowledge(boolean required, int code) {
        if (required) {
            long ssrc = requireNonNullElse(
                    session.floor().floorSsrc(), session.media().ssrc());
            session.send(Kind.FLOOR, FloorCodec.encode(new SessionPacket(ssrc, false, new Acknowledgement(code))));
        }
    }

    private static boolean hasFloorControl(Connect connect) {
        return connect.streams() == null || connect.streams().control() != 0;
    }

    /** Does the signalling of one call on the pre-established session. */
    private class SessionLeg implements Leg.Incoming {
        final Call call;
        /** Holds the re-INVITE, if the call arrived as one. */
        private final @Nullable SessionChange change;
        /** Holds the MCPTT session identity, once the call is connected. */
        @Nullable
        String identity;

        boolean referAccepted;

        SessionLeg(Call call, @Nullable SessionChange change) {
            this.call = call;
            this.change = change;
        }

        /**
         * Returns whether this call's REFER has been sent. While it is still queued, incoming messages belong to the
         * previous call.
         */
        boolean isCalling() {
            return call.state() == Call.State.CALLING && refers.size() <= 1;
        }

        /**
         * Returns whether the Connect is for this call. One that names only an inviting user is an incoming call that
         * crossed the REFER.
         */
        boolean awaits(Connect connect) {
            return call.state() == Call.State.ANSWERED
                    || (isCalling() && (connect.invitedUser() != null || connect.invitingUser() == null));
        }

        void connect(Connect connect) {
            boolean ours = call.request().isPresent();
            FloorTerms terms = session.floor();
            FloorTerms.Opening opening = ours ? FloorTerms.Opening.IMPLICIT_REQUEST : FloorTerms.Opening.LISTENING;
            identity = connect.session().uri();
            connectTimer.cancel();
            call.connect(
                    session,
                    hasFloorControl(connect)
                            ? new FloorTerms(opening, terms.maxPriority(), terms.floorSsrc(), terms.audioSsrc())
                            : null,
                    McpttInfo.EMPTY.with(
                            Element.CALLED_PARTY_ID, ours ? requireNonNullElse(connect.invitedUser(), "") : ""));
        }

        @Override
        public void ring() {
            requireNonNull(change).progress(180);
        }

        @Override
        public void accept() {
            if (requireNonNull(change).accept(Extras.NONE)) {
                connectTimer.set(
                        CONNECT_TIMEOUT, () -> call.hangUp(Call.ending("failed", "no Connect followed our answer")));
            } else {
                call.end(Call.ending("failed", "the offer was of no use").with("status", 488));
            }
        }

        @Override
        public void decline(SipResponse refusal) {
            requireNonNull(change).reject(refusal);
        }

        @Override
        public void leave() {
            // Until its Connect arrives, an outgoing call is identified by the URI of the pre-established session.
            Optional<Uri> name = Optional.ofNullable(identity)
                    .or(() -> session.dialog()
                            .map(Dialog::remoteTarget)
                            .filter(any -> call.request().isPresent()))
                    .flatMap(Uri::tryParse);
            if (call.isRinging()) {
                decline(SipResponse.of(480));
            } else if (name.isPresent()) {
                send(session.refer(name.get().text() + ";method=BYE"), response -> {
                    // 404 and 481 mean that the other side has already ended the call.
                    if (!response.isSuccess() && response.status() != 404 && response.status() != 481) {
                        session.close("the server did not let us leave its call");
                    }
                });
            } else {
                // Close the session, because a Connect for the answered call may still arrive and would look like a new
                // call.
                release();
                session.close("its call was given up before it was connected");
            }
        }

        @Override
        public void release() {
            if (equals(current)) {
                current = null;
                connectTimer.cancel();
                session.vacate();
            }
        }
    }
}
