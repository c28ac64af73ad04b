package org.mcptt.sip.dialog;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.time.Alarm;
import org.mcptt.sip.transaction.ClientTransaction;
import org.mcptt.sip.transaction.RedirectableRequest;
import org.mcptt.sip.transaction.SipEndpoint;
import org.mcptt.sip.transport.Flow;
import org.mcptt.sip.transport.Hop;
import org.mcptt.sip.transport.Link;

/**
 * A request to a {@link MobilePeer}, which is sent again on each flow that the peer moves to before its final response.
 * A request within a dialog outlasts a broken connection, because the peer may reconnect before it times out, and it
 * also tries the peer's fallbacks. An initial INVITE does neither: its caller needs a prompt answer, and any device
 * would accept it.
 */
final class FollowingRequest {
    /** This much silence, three lost datagrams, makes a flow suspect. */
    private static final Duration SILENCE = Duration.ofSeconds(4);

    private final MobilePeer peer;
    private final boolean inDialog;
    private final RedirectableRequest request;
    private final Alarm silence;
    private final Runnable stopWatching;
    private List<Flow> fallbacks = List.of();
    private boolean suspect;
    private boolean finished;

    private FollowingRequest(
            SipEndpoint endpoint, MobilePeer peer, SipRequest message, Consumer<SipResponse> responses) {
        this.peer = peer;
        this.inDialog = !message.to().tag().isEmpty();
        this.silence = new Alarm(endpoint.scheduler());
        this.request = new RedirectableRequest(endpoint, message, peer.flow().hop(), this::accepts, response -> {
            if (!response.isProvisional()) {
                finish();
            }
            responses.accept(response);
        });
        this.stopWatching = peer.watch(this::route);
    }

    /** Sends the request as {@link SipEndpoint#send} does. */
    static ClientTransaction send(
            SipEndpoint endpoint, MobilePeer peer, SipRequest message, Consumer<SipResponse> responses) {
        FollowingRequest following = new FollowingRequest(endpoint, peer, message, responses);
        following.start();
        return following.request.transaction();
    }

    private void start() {
        route();
        if (inDialog) {
            silence.set(SILENCE, () -> {
                suspect = !request.transaction().isHeard();
                route();
            });
        }
    }

    private void route() {
        if (finished) {
            return;
        }
        Hop current = peer.flow().hop();
        sendTo(current);
        if (inDialog && (suspect || !request.isConnectedTo(current))) {
            fallbacks = peer.fallbacks();
            sendTo(current);
        }
    }

    private void sendTo(Hop current) {
        List<Hop> hops = new ArrayList<>(List.of(current));
        fallbacks.forEach(fallback -> hops.add(fallback.hop()));
        request.sendTo(hops, cause -> {
            if (!inDialog && !request.transaction().isHeard()) {
                request.fail(cause);
            }
        });
    }

    /** A fallback becomes the peer's flow once a response shows that it knows the dialog. Any device may send a 100. */
    private boolean accepts(SipResponse response, Link source) {
        Optional<Flow> fallback = fallbacks.stream()
                .filter(flow -> flow.carries(source) && !peer.flow().carries(source))
                .findFirst();
        if (fallback.isEmpty()) {
            return true;
        }
        if (response.status() == 100 || response.status() == 481) {
            return false;
        }
        fallbacks = List.of();
        peer.moveTo(fallback.get(), source);
        return true;
    }

    private void finish() {
        if (!finished) {
            finished = true;
            fallbacks = List.of();
            silence.cancel();
            stopWatching.run();
            request.finish();
        }
    }
}
