package org.mcptt.server.service.forwarding;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.mcptt.server.call.CalleeLeg;
import org.mcptt.server.call.setup.CallRequest;
import org.mcptt.server.call.setup.CallRights;
import org.mcptt.server.call.setup.CallService;
import org.mcptt.server.call.setup.Destination;
import org.mcptt.server.call.setup.OneTimeAuthorisations;
import org.mcptt.server.call.setup.Router;
import org.mcptt.server.call.setup.RoutingDecision;
import org.mcptt.server.call.setup.SetupCheck;
import org.mcptt.server.call.setup.SetupStep;
import org.mcptt.server.identity.profile.ForwardingRules;
import org.mcptt.server.identity.profile.Right;
import org.mcptt.server.identity.profile.User;
import org.mcptt.server.support.McpttWarning;
import org.mcptt.sip.body.McpttInfo;

/**
 * Applies call forwarding during call set-up. It authorises the new call that follows a forwarding, and applies the
 * callee's forwarding rules. A call is never forwarded to its own caller.
 */
public final class ForwardingService implements CallService {
    /** The legs that can be forwarded at present, by caller and callee. */
    final Map<List<String>, ForwardableLeg> forwardableLegs = new ConcurrentHashMap<>();

    private final Forwarder forwarder;
    private final ForwardingSettings settings;
    private final Router router;
    private final Duration maxNoAnswerTimeout;

    public ForwardingService(Forwarder forwarder, ForwardingSettings settings, Router router, Duration ringTimeout) {
        this.forwarder = forwarder;
        this.settings = settings;
        this.router = router;
        // With a longer timeout, the ring timeout would end the call before it is forwarded.
        this.maxNoAnswerTimeout = ringTimeout.minus(ringTimeout.dividedBy(20));
    }

    /**
     * Recognises a partner's forwarded call. The partner has authorised its own user, and its count of the forwardings
     * so far is trusted.
     */
    @Override
    public CallRequest recognise(CallRequest request) {
        McpttInfo info = request.info();
        if (request.caller().isPresent() || !info.isSet(McpttInfo.Element.CALL_FORWARDING_IND)) {
            return request;
        }
        int count = info.get(McpttInfo.Element.FORWARDING_SEQUENCE_NUMBER)
                .filter(text -> text.matches("[1-9][0-9]{0,5}"))
                .map(Integer::valueOf)
                .orElse(1);
        return Forwarder.forwarded(
                request,
                new OneTimeAuthorisations.Grant(
                        info.identity(McpttInfo.Element.FORWARDED_BY).orElse(""), "", count, false));
    }

    @Override
    public CallRequest originating(CallRequest request, User caller) {
        if (!request.info().isSet(McpttInfo.Element.CALL_FORWARDING_IND)) {
            return request;
        }
        OneTimeAuthorisations.Grant grant = request.context()
                .claim(forwarder.authorisations, caller.id(), request.target())
                .orElseThrow(() -> McpttWarning.NO_FORWARDING.because(
                        "no call of the caller's has been forwarded to this callee"));
        // The call limit is waived because the original call may not have been released yet.
        return Forwarder.forwarded(CallRights.asFollowUp(request, caller), grant)
                .waiving(SetupCheck.MAY_CALL, SetupCheck.CALL_LIMIT);
    }

    @Override
    public CalleeLeg terminating(CallRequest request, SetupStep next, SetupStep controlling) {
        Optional<User> known = router.find(request.target());
        ForwardingRules rules = known.map(settings::of).orElse(ForwardingRules.NONE);
        if (!request.needs(SetupCheck.FORWARDING) || rules.targets().isEmpty()) {
            return next.invite(request);
        }
        User callee = known.orElseThrow();
        Predicate<String> isNotCaller = target -> !target.equals(request.callerId());
        return rules.target(ForwardingRules.Condition.ALWAYS)
                .filter(isNotCaller)
                .map(target -> forwarder.diversion(callee.id(), target, Diversion.IMMEDIATE))
                .or(() -> rules.target(ForwardingRules.Condition.NOT_REACHABLE)
                        .filter(target -> isNotCaller.test(target)
                                && router.deviceOf(callee, request.now()).isEmpty())
                        .map(target -> forwarder.diversion(callee.id(), target, Diversion.NO_ANSWER)))
                .map(diversion -> forwarder.forward(request, diversion, controlling))
                .orElseGet(() -> next.invite(request));
    }

    @Override
    public CalleeLeg creatingLeg(RoutingDecision decision, Supplier<CalleeLeg> next, SetupStep controlling) {
        Optional<User> callee = decision.local().map(Destination.Local::user);
        ForwardingRules rules = callee.map(settings::of).orElse(ForwardingRules.NONE);
        boolean forwardable = !rules.targets().isEmpty()
                || callee.map(user -> user.may(Right.CALL_FORWARD_MANUAL_INPUT)).orElse(true);
        if (!forwardable || !decision.request().needs(SetupCheck.FORWARDING)) {
            return next.get();
        }
        return new ForwardableLeg(
                next.get(),
                decision,
                rules.after(Collections.min(List.of(rules.noAnswerAfter(), maxNoAnswerTimeout))),
                forwarder,
                controlling,
                forwardableLegs);
    }
}
