package org.mcptt.sip.transaction;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.time.Alarm;
import org.mcptt.sip.transport.Hop;

/**
 * Sends one request to one server after another, each time in a new transaction, until a server takes it (RFC 3263 4.3).
 * The next server is tried after a transport failure, a 503 or silence. A silent server stays in the running until
 * another has responded, because it may only be slow.
 */
final class Failover {
    /**
     * How long a server may be silent. RFC 3263 waits for the transaction's timeout of 32 s, when the caller would have
     * given up. This allows for two lost datagrams.
     */
    private static final Duration HOP_TIMEOUT = Duration.ofSeconds(2);

    private static final Duration MAX_RETRY_AFTER = Duration.ofMinutes(5);
    private static final int MAX_ATTEMPTS = 16;

    private enum State {
        /** The server has not responded, and still has time to. */
        TRYING,
        /** The server has not responded in time, but a response would still be taken. */
        SILENT,
        /** The server has the request, and its responses are passed on. */
        CHOSEN,
        FAILED,
        /** The request is another server's, or has ended. */
        ABANDONED
    }

    private final class Attempt {
        final Target target;
        final ClientTransaction transaction;
        State state = State.TRYING;

        /** Whether a response has come from beyond the server, after which a 503 is not the server's own. */
        boolean progressed;

        /** Why the server failed, until that has been reported to {@link HopHealth}. */
        @Nullable
        SipResponse fault;

        Attempt(Target target) {
            this.target = target;
            this.transaction = new ClientTransaction(
                    endpoint, method, ClientTransaction.newBranch(), response -> onResponse(this, response));
        }

        boolean isWaiting() {
            return state == State.TRYING || state == State.SILENT;
        }
    }

    private final SipEndpoint endpoint;
    private final String method;
    private final String callId;
    private final Hop hop;
    private final Targets targets;
    private final Consumer<SipResponse> responses;
    private final List<Attempt> attempts = new ArrayList<>(2);
    private final Alarm timeout;

    /** Null once the final response has been passed on. */
    private @Nullable SipRequest request;

    private @Nullable Attempt chosen;

    /** The final response if no server takes the request. */
    private @Nullable SipResponse failure;

    private @Nullable BiConsumer<SipResponse, Target> lateSuccess;
    private boolean holdsTurn;
    private boolean locating;
    private boolean cancelled;

    Failover(SipEndpoint endpoint, SipRequest request, Hop hop, Targets targets, Consumer<SipResponse> responses) {
        this.endpoint = endpoint;
        this.request = request;
        this.method = request.method();
        this.callId = request.callId();
        this.hop = hop;
        this.targets = targets;
        this.responses = responses;
        this.timeout = new Alarm(endpoint.scheduler());
    }

    void start() {
        endpoint.sender.takeTurn(callId, () -> {
            holdsTurn = true;
            tryNext();
        });
    }

    boolean isHeard() {
        return chosen != null;
    }

    /** Whether a further server may be tried, or has been. In the latter case silence ends the request before long. */
    boolean isFailingOver() {
        return request != null && chosen == null && (locating || attempts.size() > 1 || targets.mayHaveMore());
    }

    @Nullable
    Target chosenTarget() {
        return chosen == null ? null : chosen.target;
    }

    void onLateSuccess(BiConsumer<SipResponse, Target> handler) {
        lateSuccess = handler;
    }

    void cancel() {
        cancelled = true;
        attempts.forEach(attempt -> attempt.transaction.cancel());
    }

    private void tryNext() {
        timeout.cancel();
        if (cancelled || attempts.size() == MAX_ATTEMPTS) {
            onNoneLeft();
        } else if (!locating) {
            locating = true;
            targets.next(this::onLocated);
        }
    }

    private void onLocated(@Nullable Target target) {
        locating = false;
        if (request == null || chosen != null) {
            if (target != null) {
                targets.putBack(target);
            }
        } else if (target == null || cancelled) {
            onNoneLeft();
        } else if (hasAnswered503(target.hop())) {
            tryNext();
        } else {
            Attempt attempt = new Attempt(target);
            attempts.add(attempt);
            if (attempts.size() > 1 || targets.mayHaveMore()) {
                awaitResponse(attempt);
            }
            attempt.transaction.startAt(target.routed(request), target, this::endTurn);
        }
    }

    /** A server that is unavailable over one transport is so over the others too. */
    private boolean hasAnswered503(Hop next) {
        return attempts.stream()
                .anyMatch(attempt -> attempt.fault != null
                        && !attempt.fault.isLocal()
                        && attempt.target.hop().host().equals(next.host())
                        && attempt.target.hop().port() == next.port());
    }

    /**
     * A proxy answers an INVITE at once with 100, but is silent about any other request until the recipient answers
     * (RFC 4320 4.1). So a probe must tell a dead proxy from a slow recipient, who would otherwise get the request twice.
     */
    private void awaitResponse(Attempt attempt) {
        if (method.equals("INVITE")) {
            timeout.set(HOP_TIMEOUT, () -> onSilence(attempt));
            return;
        }
        Duration half = HOP_TIMEOUT.dividedBy(2);
        timeout.set(half, () -> {
            timeout.set(half, () -> onSilence(attempt));
            HopHealth.probe(endpoint, attempt.target, () -> {
                if (attempt.state == State.TRYING) {
                    choose(attempt);
                }
            });
        });
    }

    private void onSilence(Attempt attempt) {
        attempt.state = State.SILENT;
        attempt.fault = SipResponse.local(408, "no response from " + attempt.target.hop());
        tryNext();
    }

    private void onNoneLeft() {
        if (attempts.stream().noneMatch(Attempt::isWaiting)) {
            // The sender's handler must not run within its own call to send.
            endpoint.scheduler().execute(this::fail);
        } else if (attempts.size() > 1) {
            timeout.set(HOP_TIMEOUT, this::fail);
        }
    }

    private void fail() {
        if (request == null) {
            return;
        }
        SipResponse response = failure;
        if (response == null && !attempts.isEmpty()) {
            response = attempts.get(0).fault;
        }
        if (response == null) {
            response = cancelled
                    ? SipResponse.local(487, "cancelled before it was sent")
                    : SipResponse.local(
                            503, "cannot reach " + hop + ": the name does not resolve to an address that we can use");
        }
        abandonOthers();
        finish();
        responses.accept(response);
    }

    private void onResponse(Attempt attempt, SipResponse response) {
        boolean served = !response.isLocal() && response.status() > 100 && response.status() != 503;
        if (served) {
            endpoint.health.markUp(attempt.target);
        }
        if (attempt.state == State.ABANDONED || attempt.state == State.FAILED) {
            onLateResponse(attempt, response);
        } else if (isServerFailure(attempt, response)) {
            onServerFailure(attempt, response);
        } else {
            choose(attempt);
            if (served) {
                attempt.progressed = true;
                reportUnavailable();
            }
            if (response.isSuccess() && method.equals("INVITE") && request != null) {
                endpoint.selector.accepted(callId, attempt.target);
            }
            if (!response.isProvisional()) {
                finish();
            }
            responses.accept(response);
        }
    }

    private static boolean isServerFailure(Attempt attempt, SipResponse response) {
        return response.status() == 503
                ? !attempt.progressed
                : response.status() == 408 && response.isLocal() && attempt.isWaiting();
    }

    private void onServerFailure(Attempt attempt, SipResponse response) {
        attempt.state = State.FAILED;
        attempt.fault = response;
        chosen = null;
        if (failure == null || !response.isLocal()) {
            failure = response;
        }
        if (attempts.stream().noneMatch(other -> other.state == State.TRYING)) {
            tryNext();
        }
    }

    /** The attempt's own transaction cancels a late provisional response, and acknowledges a late failure. */
    private void onLateResponse(Attempt attempt, SipResponse response) {
        if (response.isSuccess() && method.equals("INVITE")) {
            if (lateSuccess != null) {
                lateSuccess.accept(response, attempt.target);
            } else if (request == null) {
                responses.accept(response);
            }
        }
    }

    private void choose(Attempt attempt) {
        if (attempt.state != State.CHOSEN) {
            timeout.cancel();
            attempt.state = State.CHOSEN;
            attempt.fault = null;
            chosen = attempt;
            abandonOthers();
        }
    }

    /** Gives up the attempts that still wait. A server that has no alternative is not marked down. */
    private void abandonOthers() {
        for (Attempt attempt : attempts) {
            if (attempt.isWaiting()) {
                attempt.state = State.ABANDONED;
                attempt.transaction.abandon();
            }
            if (attempt.fault != null && attempt.fault.isLocal() && attempts.size() > 1) {
                report(attempt);
            }
        }
    }

    /**
     * Marks down the servers that answered 503, now that another has served the request. Until then the 503 could have
     * been the recipient's, which every server would relay.
     */
    private void reportUnavailable() {
        attempts.stream().filter(attempt -> attempt.fault != null).forEach(this::report);
    }

    private void report(Attempt attempt) {
        SipResponse fault = requireNonNull(attempt.fault);
        attempt.fault = null;
        endpoint.health.markDown(
                endpoint, attempt.target, fault.isLocal() ? fault.reason() : "it answered 503", retryAfter(fault));
    }

    /** The header's seconds may be followed by a comment and parameters (RFC 3261 20.33). */
    private static Duration retryAfter(SipResponse response) {
        String seconds = response.header("Retry-After").orElse("").strip().split("\\D", 2)[0];
        return seconds.isEmpty()
                ? Duration.ZERO
                : Duration.ofSeconds(
                        (long) Math.min(Double.parseDouble(seconds), (double) MAX_RETRY_AFTER.toSeconds()));
    }

    private void finish() {
        request = null;
        timeout.cancel();
        endTurn();
    }

    private void endTurn() {
        if (holdsTurn) {
            holdsTurn = false;
            endpoint.sender.endTurn(callId);
        }
    }
}
