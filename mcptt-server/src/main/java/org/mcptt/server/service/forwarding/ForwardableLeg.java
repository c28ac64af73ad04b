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

/** An invitation that may yet be forwarded: by its time-outs, by its callee, or by the callee's system. */
final class ForwardableLeg extends CalleeLegDecorator {
    /** A registered handset that has neither rung nor answered by then is out of reach. */
    private static final Duration REACH = Duration.ofSeconds(8);

    /** How long after a 480/175 its MESSAGE may come. */
    private static final Duration LATE = Duration.ofSeconds(8);

    private final RoutingDecision decision;
    private final CallRequest request;
    private final ForwardingRules rules;
    private final Forwarder forwarder;
    private final SetupStep controlling;
    private final Map<List<String>, ForwardableLeg> open;
    private final Alarm reach;
    private final Alarm answer;
    private final Alarm message;
    private boolean reached;
    private boolean closed;

    /** From its invitation on, and while it can be forwarded, it is in {@code open} under its caller and callee. */
    ForwardableLeg(
            CalleeLeg inner,
            RoutingDecision decision,
            ForwardingRules rules,
            Forwarder forwarder,
            SetupStep controlling,
            Map<List<String>, ForwardableLeg> open) {
        super(inner);
        this.decision = decision;
        this.request = decision.request();
        this.rules = rules;
        this.forwarder = forwarder;
        this.controlling = controlling;
        this.open = open;
        Scheduler owner = request.owner();
        this.reach = new Alarm(owner);
        this.answer = new Alarm(owner);
        this.message = new Alarm(owner);
    }

    @Override
    public void invite(CalleeLeg.Events events) {
        open.put(key(), this);
        target(ForwardingRules.Condition.NOT_REACHABLE).ifPresent(target -> reach.set(REACH, () -> divert(target)));
        if (decision.commencement().rings()) {
            target(ForwardingRules.Condition.NO_ANSWER)
                    .ifPresent(target -> answer.set(rules.noAnswerAfter(), () -> divert(target)));
        }
        super.invite(events);
    }

    @Override
    public void progress(int status) {
        reached = true;
        reach.cancel();
        super.progress(status);
    }

    @Override
    public void accepted(CalleeAnswer calleeAnswer) {
        close();
        super.accepted(calleeAnswer);
    }

    @Override
    public void ended(ReleaseCause cause) {
        Optional<Diversion> away = target(ForwardingRules.Condition.NOT_REACHABLE);
        if (!closed && !reached && away.isPresent() && isOutOfReach(cause)) {
            divert(away.get());
        } else if (!closed && McpttWarning.FORWARDED.isIn(cause.response())) {
            awaitMessage(cause);
        } else {
            super.ended(cause);
        }
    }

    @Override
    public void release(ReleaseCause cause) {
        if (!McpttWarning.FORWARDED.isIn(cause.response()) || !message.isSet()) {
            close();
        }
        super.release(cause);
    }

    /** From any thread: the callee, or its system, asks for a forwarding. Gives the response to that request. */
    CompletableFuture<SipResponse> forward(Diversion asked) {
        return CompletableFuture.completedFuture(asked)
                .thenComposeAsync(same -> forwarder.resolve(request, same), request.owner())
                .thenComposeAsync(
                        diversion -> {
                            if (closed) {
                                throw ForwardingRequests.noSuchCall();
                            }
                            if (isLive() && forwarder.callsItself(request, diversion)) {
                                divert(diversion);
                                return CompletableFuture.completedFuture(SipResponse.of(200));
                            }
                            boolean holding = isLive() && message.isSet();
                            close();
                            if (holding) {
                                super.ended(forwarded(diversion));
                            }
                            return forwarder.askCaller(request, diversion);
                        },
                        request.owner());
    }

    /** The 480 and the MESSAGE come in either order. If we are to place the call, the caller must go on waiting. */
    private void awaitMessage(ReleaseCause cause) {
        reach.cancel();
        answer.cancel();
        message.set(LATE, () -> {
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
        reach.cancel();
        answer.cancel();
        message.cancel();
        open.remove(key(), this);
    }

    /** Stage 3 has one reason for both time-outs. */
    private Optional<Diversion> target(ForwardingRules.Condition condition) {
        return rules.target(condition)
                .filter(target -> !target.equals(request.callerId()))
                .map(target -> forwarder.diversion(decision.calleeId(), target, Diversion.NO_ANSWER));
    }

    /** What a core says of a handset that it has lost, and what we say when nothing comes back. */
    private static boolean isOutOfReach(ReleaseCause cause) {
        SipResponse response = cause.response();
        return response.warnings().isEmpty() && (response.status() == 404 || response.status() == 480);
    }

    private List<String> key() {
        return List.of(request.callerId(), decision.calleeId());
    }
}
