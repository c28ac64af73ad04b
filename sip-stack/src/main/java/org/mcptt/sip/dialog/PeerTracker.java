package org.mcptt.sip.dialog;

import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.transaction.DialogHandler;
import org.mcptt.sip.transaction.ServerTransaction;
import org.mcptt.sip.transaction.SipEndpoint;
import org.mcptt.sip.transport.Flow;
import org.mcptt.sip.transport.Hop;
import org.mcptt.sip.transport.Link;
import org.mcptt.sip.transport.Transport;

/**
 * Keeps one dialog on the current flow of its {@link MobilePeer}. A request from anywhere else must prove that it is the
 * peer's, and then moves the peer.
 */
final class PeerTracker {
    final MobilePeer peer;
    private final DialogContext context;
    private @Nullable Runnable stopWatching;
    /** The peer's latest INVITE, whose responses may still have to reach it. */
    private @Nullable ServerTransaction invite;

    PeerTracker(DialogContext context, MobilePeer peer) {
        this.context = context;
        this.peer = peer;
    }

    /** Follows the peer until {@link #stop}. */
    void start() {
        if (stopWatching == null) {
            stopWatching = peer.watch(this::catchUp);
        }
        catchUp();
    }

    void stop() {
        if (stopWatching != null) {
            stopWatching.run();
            stopWatching = null;
        }
    }

    /** Makes the responses to this INVITE follow the peer. */
    void received(ServerTransaction transaction) {
        invite = transaction;
    }

    /** Sends the ACK of a 2xx, and returns a task that sends it again, to wherever the peer is by then. */
    Runnable acknowledge(SipRequest ack) {
        SipEndpoint endpoint = context.endpoint;
        Flow first = peer.flow();
        Runnable again = endpoint.acknowledge(ack, first.hop());
        return () -> {
            Flow flow = peer.flow();
            if (flow.isSamePathAs(first)) {
                again.run();
            } else {
                endpoint.acknowledge(ack, flow.hop());
            }
        };
    }

    /** Returns the handler with a check of each request's source in front. The results for one handler are equal. */
    DialogHandler guarding(DialogHandler handler) {
        return new Guard(this, handler);
    }

    private void catchUp() {
        Flow flow = peer.flow();
        if (!flow.isSamePathAs(context.dialog().flow())) {
            context.move(flow);
            if (invite != null) {
                invite.redirect(flow.hop());
            }
        }
    }

    /**
     * Decides about a request from a source that its dialog does not trust. Returns a challenge or a refusal, or else moves
     * the peer there. {@code check} may still reject an authentic request, by throwing {@link BadMessageException}.
     */
    static Optional<SipResponse> screen(
            SipEndpoint endpoint, MobilePeer peer, SipRequest request, Link source, Consumer<SipRequest> check) {
        try {
            Flow back = Flow.toUserAgent(request, source);
            if (!isOtherTransport(back, peer.flow())) {
                peer.authenticate(request, source);
                check.accept(request);
                peer.moveTo(back, source);
            }
            return Optional.empty();
        } catch (BadMessageException refusal) {
            return Optional.of(refusal.toResponse(endpoint.agent()));
        }
    }

    /**
     * Returns whether the peer has only switched between UDP and TCP, as it must for a long request (RFC 3261 18.1.1).
     * Its IP address and its Via are then the same.
     */
    private static boolean isOtherTransport(Flow back, Flow known) {
        Hop from = back.hop();
        Hop usual = known.hop();
        return from.transport() != usual.transport()
                && from.transport() != Transport.TLS
                && usual.transport() != Transport.TLS
                && from.host().equals(usual.host())
                && back.host().equals(known.host())
                && back.port() == known.port();
    }

    private record Guard(PeerTracker tracker, DialogHandler handler) implements DialogHandler {
        /** This decides only about an ACK. It cannot be challenged (RFC 3261 22.1), so any port of the peer's will do. */
        @Override
        public boolean trusts(Link source) {
            return handler.trusts(source) || tracker.peer.flow().isAtHostOf(source);
        }

        @Override
        public Optional<SipResponse> screen(SipRequest request, Link source) {
            return handler.trusts(source)
                    ? Optional.empty()
                    : PeerTracker.screen(
                            tracker.context.endpoint, tracker.peer, request, source, tracker.context::check);
        }

        @Override
        public void onRequest(ServerTransaction transaction) {
            tracker.catchUp();
            if (transaction.request().method().equals("INVITE")) {
                tracker.received(transaction);
            }
            handler.onRequest(transaction);
        }

        @Override
        public void onAck(SipRequest ack) {
            handler.onAck(ack);
        }
    }
}
