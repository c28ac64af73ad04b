package org.mcptt.server.service.preestablished;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.mcptt.floor.server.Party;
import org.mcptt.server.call.CallAttempt;
import org.mcptt.server.call.CallState;
import org.mcptt.server.call.CommencementMode;
import org.mcptt.server.call.setup.RoutingDecision;
import org.mcptt.server.identity.registry.Device;
import org.mcptt.server.identity.registry.Registry;
import org.mcptt.server.sip.leg.CalleeLegContext;
import org.mcptt.server.sip.leg.LegContext;
import org.mcptt.server.sip.leg.LegSelector;
import org.mcptt.server.sip.leg.ResumedLeg;
import org.mcptt.server.support.Refusal;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.Syntax;
import org.mcptt.sip.transaction.SipEndpoint;

/** Holds the pre-established sessions of all users, and selects the one to carry a call. Thread-safe. */
public final class PreEstablishedSessions implements LegSelector {
    private static final int MAX_PER_USER = 4;

    /** Each user's sessions, newest first. */
    private final Map<String, List<PreEstablishedSession>> byUser = new ConcurrentHashMap<>();

    private final Map<String, PreEstablishedSession> byCallId = new ConcurrentHashMap<>();

    /** Watches the registry, so that a session ends when its device's service authorisation does. */
    public PreEstablishedSessions(Registry registry, Supplier<Instant> clock) {
        registry.watch(userId -> of(userId).stream()
                .filter(session -> registry.devices(userId, clock.get()).stream()
                        .map(Device::binding)
                        .noneMatch(session.binding()::isSameAs))
                .forEach(PreEstablishedSession::end));
    }

    public int count() {
        return byUser.values().stream().mapToInt(List::size).sum();
    }

    public void endAll() {
        byUser.values().forEach(sessions -> sessions.forEach(PreEstablishedSession::end));
    }

    /**
     * Selects an idle session of the callee's device (TS 24.379 11.1.1.3.2). A call that needs information which only
     * an INVITE can carry is sent as a new INVITE.
     */
    @Override
    public Optional<SessionUse> select(CalleeLegContext context) {
        RoutingDecision decision = context.decision();
        Extras onward = decision.request().onward();
        CommencementMode mode = decision.commencement();
        for (PreEstablishedSession session : of(decision.calleeId())) {
            if (!session.isIdle()
                    || decision.local()
                            .filter(callee -> callee.device().binding().isSameAs(session.binding()))
                            .isEmpty()
                    || onward.headers().first("Replaces").isPresent()
                    || !session.terms()
                            .matches(
                                    decision.request().received().offer().orElseThrow(),
                                    context.callMedia().leg(Party.CALLEE).ports())) {
                continue;
            }
            if (mode == CommencementMode.FORCED
                    || mode == CommencementMode.FORCED_MANUAL
                    || decision.request().priority().isEmergency()) {
                return Optional.of(session.asReplacement());
            }
            boolean needsInvite = onward.info().isSet(McpttInfo.Element.TRANSFER_ANNOUNCED_IND)
                    || (!mode.rings()
                            && onward.info()
                                    .get(McpttInfo.Element.FUNCTIONAL_ALIAS)
                                    .isPresent());
            CalledLeg leg = new CalledLeg(session, context);
            if (!needsInvite && session.claimIdle(leg)) {
                return Optional.of(new OverSession(leg));
            }
        }
        return Optional.empty();
    }

    @Override
    public Optional<ResumedLeg> resume(
            CallState.LegState state, LegContext context, CallAttempt attempt, SipEndpoint endpoint) {
        return of(requireNonNull(state.binding()).userId()).stream()
                .filter(session -> session.name.dialog().localTag().equals(state.localTag()))
                .findFirst()
                .map(session -> new ResumedSessionLeg(session, endpoint, context, attempt))
                .filter(leg -> leg.session.claim(leg))
                .map(ResumedLeg.class::cast);
    }

    /** Returns whether the request's Target-Dialog header names a pre-established session. */
    public boolean hasTargetDialog(SipRequest request) {
        return request.header("Target-Dialog")
                .map(Syntax::withoutParameters)
                .filter(byCallId::containsKey)
                .isPresent();
    }

    /** Returns the user's session that the REFER names in its Target-Dialog header, or throws a 481. */
    PreEstablishedSession targetOf(SipRequest refer, String userId) {
        String target = refer.required("Target-Dialog");
        return of(userId).stream()
                .filter(session -> session.name.isNamedBy(target))
                .findFirst()
                .orElseThrow(
                        () -> Refusal.explained(481, "Target-Dialog names no pre-established session of this user"));
    }

    List<PreEstablishedSession> of(String userId) {
        return byUser.getOrDefault(userId, List.of());
    }

    /** Adds a session. If the user then has too many, the oldest idle one is ended, which may be the new one. */
    void add(PreEstablishedSession session) {
        byCallId.put(session.name.callId(), session);
        List<PreEstablishedSession> all = byUser.merge(
                session.binding().userId(),
                List.of(session),
                (old, one) -> Stream.concat(one.stream(), old.stream()).toList());
        if (all.size() > MAX_PER_USER) {
            all.stream()
                    .filter(PreEstablishedSession::isIdle)
                    .reduce((newer, older) -> older)
                    .ifPresent(PreEstablishedSession::end);
        }
    }

    void remove(PreEstablishedSession session) {
        byCallId.remove(session.name.callId(), session);
        byUser.computeIfPresent(session.binding().userId(), (id, all) -> {
            List<PreEstablishedSession> remaining =
                    all.stream().filter(other -> !other.equals(session)).toList();
            return remaining.isEmpty() ? null : remaining;
        });
    }
}
