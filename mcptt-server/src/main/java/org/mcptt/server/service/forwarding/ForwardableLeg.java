package org.mcptt.server.service.forwarding;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.mcptt.server.call.CalleeAnswer;
import org.mcptt.server.call.CalleeLeg;
import org.mcptt.server.call.CalleeLegDecorator;
import org.mcptt.server.call.ReleaseCause;
import org.mcptt.server.call.setup.CallRequest;
import org.mcptt.server.call.setup.RoutingDecision;
import org.mcptt.server.call.setup.SetupStep;
import org.mcptt.server.identity.profile.ForwardingRules;
import org.mcptt.server.support.McpttWarning;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.time.Alarm;
import org.mcptt.sip.time.Scheduler;

/**
 * A callee's leg that may still be forwarded while it is unanswered: after a timeout, at the callee's request, or at
 * the request of the callee's partner system.
 */
final class ForwardableLeg extends CalleeLegDecorator {
    /** A registered handset that has neither rung nor answered within this time counts as not reachable. */
    private static final Duration NOT_REACHABLE_TIMEOUT = Duration.ofSeconds(8);

    /** How long to wait for the forwarding MESSAGE after a 480 with warning 175. */
    private static final Duration MESSAGE_TIMEOUT = Duration.ofSeconds(8);

    private final RoutingDecision decision;
    private final CallRequest request;
    private final ForwardingRules rules;
    private final Forwarder forwarder;
    private final SetupStep controlling;
    private final Map<List<String>, ForwardableLeg> forwardableLegs;
    private final Alarm notReachableTimer;
    private final Alarm noAnswerTimer;
    private final Alarm messageTimer;
    private boolean reached;
    private boolean closed;

    /**
     * The leg lists itself in {@code forwardableLegs}, by caller and callee, from when it is invited until it can no
     * longer be forwarded.
     */
    ForwardableLeg(
            CalleeLeg inner,
            RoutingDecision decision,
            ForwardingRules rules,
            Forwarder forwarder,
            SetupStep controlling,
            Map<List<String>, ForwardableLeg> forwardableLegs) {
        super(inner);
        this.decision = decision;
        this.request = decision.request();
        this.rules = rules;
        this.forwarder = forwarder;
        this.controlling = controlling;
        this.forwardableLegs = forwardableLegs;
        Scheduler owner = request.owner();
        this.notReachableTimer = new Alarm(owner);
        this.noAnswerTimer = new Alarm(owner);
        this.messageTimer = new Alarm(owner);
    }

    @Override
    public void invite(CalleeLeg.Events events) {
        forwardableLegs.put(key(), this);
        target(ForwardingRules.Condition.NOT_REACHABLE)
                .ifPresent(target -> notReachableTimer.set(NOT_REACHABLE_TIMEOUT, () -> divert(target)));
        if (decision.commencement().rings()) {
            target(ForwardingRules.Condition.NO_ANSWER)
                    .ifPresent(target -> noAnswerTimer.set(rules.noAnswerAfter(), () -> divert(target)));
        }
        super.invite(events);
    }

    @Override
    public void progress(SipResponse provisional) {
        reached = true;
        notReachableTimer.cancel();
        super.progress(provisional);
    }

    @Override
    public void accepted(CalleeAnswer calleeAnswer) {
        close();
        super.accepted(calleeAnswer);
    }

    @Override
    public void ended(ReleaseCause cause) {
        Optional<Diversion> ifNotReachable = target(ForwardingRules.Condition.NOT_REACHABLE);
        if (!closed && !reached && ifNotReachable.isPresent() && isNotReachable(cause)) {
            divert(ifNotReachable.get());
        } else if (!closed && McpttWarning.FORWARDED.isIn(cause.response())) {
            awaitMessage(cause);
        } else {
            super.ended(cause);
        }
    }

    @Override
    public void release(ReleaseCause cause) {
        if (!McpttWarning.FORWARDED.isIn(cause.response()) || !messageTimer.isSet()) {
            close();
        }
        super.release(cause);
    }

    /**
     * Forwards the call at the request of the callee or its system, and completes with the response to that request. It
     * may be called from any thread.
     */
    CompletableFuture<SipResponse> forward(Diversion requested) {
        return CompletableFuture.completedFuture(requested)
                .thenComposeAsync(same -> forwarder.resolve(request, same), request.owner())
                .thenComposeAsync(
                        diversion -> {
                            if (closed) {
                                throw ForwardingRequests.noSuchCall();
                            }
                            if (isLive() && forwarder.serverPlacesCall(request, diversion)) {
                                divert(diversion);
                                return CompletableFuture.completedFuture(SipResponse.of(200));
                            }
                            boolean callerIsWaiting = isLive() && messageTimer.isSet();
                            close();
                            if (callerIsWaiting) {
                                super.ended(forwarded(diversion));
                            }
                            return forwarder.askCaller(request, diversion);
                        },
                        request.owner());
    }

    /**
     * Waits for the forwarding MESSAGE, which may arrive before or after the 480. If the server is to place the new
     * call, the 480 is held back so that the caller keeps waiting.
     */
    private void awaitMessage(ReleaseCause cause) {
        notReachableTimer.cancel();
        noAnswerTimer.cancel();
        messageTimer.set(MESSAGE_TIMEOUT, () -> {
            close();
            if (isLive()) {
                super.ended(cause);
            }
        });
        if (forwarder.prefersServer(request)) {
            releaseInner(cause);
        } else {
            super.ended(cause);
        }
    }

    private void divert(Diversion diversion) {
        close();
        releaseInner(forwarded(diversion));
        inviteInstead(() -> forwarder.forward(request, diversion, controlling), request.agent());
    }

    private ReleaseCause forwarded(Diversion diversion) {
        return ReleaseCause.refused(
                McpttWarning.FORWARDED.because("forwarded to " + diversion.named()), request.agent());
    }

    private void close() {
        closed = true;
        notReachableTimer.cancel();
        noAnswerTimer.cancel();
        messageTimer.cancel();
        forwardableLegs.remove(key(), this);
    }

    /** Returns the forwarding for this condition, if any. TS 24.379 has one reason, no-answer, for both timeouts. */
    private Optional<Diversion> target(ForwardingRules.Condition condition) {
        return rules.target(condition)
                .filter(target -> !target.equals(request.callerId()))
                .map(target -> forwarder.diversion(decision.calleeId(), target, Diversion.NO_ANSWER));
    }

    /**
     * Returns whether the failure is a 404 or 480 without a Warning. An IMS core answers so for a handset that it
     * cannot reach, and the server does when no response arrives.
     */
    private static boolean isNotReachable(ReleaseCause cause) {
        SipResponse response = cause.response();
        return response.warnings().isEmpty() && (response.status() == 404 || response.status() == 480);
    }

    private List<String> key() {
        return List.of(request.callerId(), decision.calleeId());
    }
}
