package org.mcptt.server.service.forwarding;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.mcptt.server.call.CallAttributes;
import org.mcptt.server.call.CalleeAnswer;
import org.mcptt.server.call.CalleeLeg;
import org.mcptt.server.call.CalleeLegDecorator;
import org.mcptt.server.call.ReleaseCause;
import org.mcptt.server.call.setup.CallRequest;
import org.mcptt.server.call.setup.DeferredLeg;
import org.mcptt.server.call.setup.Destination;
import org.mcptt.server.call.setup.OneTimeAuthorisations;
import org.mcptt.server.call.setup.Router;
import org.mcptt.server.call.setup.SetupCheck;
import org.mcptt.server.call.setup.SetupStep;
import org.mcptt.server.cluster.ClusterPeers;
import org.mcptt.server.service.alias.AliasResolver;
import org.mcptt.server.support.McpttWarning;
import org.mcptt.server.support.Refusal;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.message.SipResponse;

/** Carries out a forwarding, whatever brought it about. The server counts the hops: a client's own count is not read. */
public final class Forwarder {
    final OneTimeAuthorisations authorisations;
    private final ForwardingMode mode;
    private final int most;
    private final Router router;
    private final AliasResolver aliases;

    public Forwarder(ForwardingMode mode, int most, Router router, AliasResolver aliases, ClusterPeers peers) {
        this.authorisations = new OneTimeAuthorisations(peers, "forwardings");
        this.mode = mode;
        this.most = most;
        this.router = router;
        this.aliases = aliases;
    }

    static CallRequest forwarded(CallRequest request, OneTimeAuthorisations.Grant grant) {
        if (!grant.byId().isEmpty()) {
            request.attributes().add(CallAttributes.Key.FORWARDED_BY, grant.byId());
        }
        return (grant.emergency() ? request.waiving(SetupCheck.RECIPIENTS) : request)
                .withForwardings(grant.forwardings())
                .withOnward(McpttInfo.Element.CALL_FORWARDING_IND, "true")
                .withOnward(McpttInfo.Element.FORWARDED_BY, grant.byId())
                .withOnward(McpttInfo.Element.FORWARDING_SEQUENCE_NUMBER, String.valueOf(grant.forwardings()));
    }

    private static OneTimeAuthorisations.Grant grounds(CallRequest request, Diversion diversion) {
        return new OneTimeAuthorisations.Grant(
                diversion.byId(),
                "",
                request.forwardings() + 1,
                request.priority().isEmergency());
    }

    Diversion diversion(String byId, String named, String reason) {
        return new Diversion(byId, named, router.isAlias(named) ? "" : named, reason);
    }

    /** The leg to the target, or the 480/175. An emergency that cannot be forwarded goes to the callee after all. */
    CalleeLeg forward(CallRequest request, Diversion asked, SetupStep controlling) {
        CompletableFuture<Diversion> resolving = resolve(request, asked);
        return DeferredLeg.after(request, resolving.handle((result, failure) -> true), done -> {
            try {
                return carryOut(request, Refusal.resultOf(resolving), controlling);
            } catch (Refusal refusal) {
                if (request.priority().isEmergency() && !ReleaseCause.redirects(refusal.response(request.agent()))) {
                    return controlling.invite(request.waiving(SetupCheck.FORWARDING));
                }
                throw refusal;
            }
        });
    }

    /** Fails with the 403/174, or the 403/145 of an alias. */
    CompletableFuture<Diversion> resolve(CallRequest request, Diversion asked) {
        if (request.forwardings() >= most) {
            return CompletableFuture.failedFuture(McpttWarning.TOO_MANY_FORWARDINGS.because(
                    "the call has been forwarded " + request.forwardings() + " times"));
        }
        return asked.targetId().isEmpty()
                ? aliases.resolve(
                                asked.named(),
                                List.of(request.callerId(), asked.byId()),
                                AliasResolver.wantedBy(request),
                                request.context().sender())
                        .thenApply(holders -> asked.to(holders.get(0)))
                : CompletableFuture.completedFuture(asked);
    }

    /** An emergency does not depend on the caller's client knowing how to follow. */
    boolean prefersServer(CallRequest request) {
        return mode == ForwardingMode.SERVER || request.priority().isEmergency();
    }

    /** A partner would not take a call from us whose caller is not ours. */
    boolean callsItself(CallRequest request, Diversion diversion) {
        return prefersServer(request)
                && (request.caller().isPresent()
                        || router.partnerOf(diversion.targetId()).isEmpty());
    }

    private CalleeLeg carryOut(CallRequest request, Diversion diversion, SetupStep controlling) {
        if (!callsItself(request, diversion)) {
            // After the 480.
            request.owner().execute(() -> {
                var unused = askCaller(request, diversion);
            });
            throw McpttWarning.FORWARDED.because(
                    "forwarded to " + diversion.targetId() + " (" + diversion.reason() + ")");
        }
        CallRequest onward = forwarded(request, grounds(request, diversion))
                .withTargets(List.of(diversion.targetId()))
                .withOnward(McpttInfo.Element.CALLED_FUNCTIONAL_ALIAS, diversion.isToAlias() ? diversion.named() : "");
        return new CalleeLegDecorator(controlling.invite(onward)) {

            @Override
            public void invite(CalleeLeg.Events events) {
                events.progress(181);
                super.invite(events);
            }

            @Override
            public void accepted(CalleeAnswer calleeAnswer) {

                super.accepted(calleeAnswer.withCalledPartyId());
            }

            @Override
            public void ended(ReleaseCause cause) {
                if (!request.priority().isEmergency() || ReleaseCause.redirects(cause.response())) {
                    super.ended(cause);
                    return;
                }
                releaseInner(cause);
                progress(181);
                inviteInstead(() -> controlling.invite(request.waiving(SetupCheck.FORWARDING)), request.agent());
            }
        };
    }

    /** Tells the very device that called. */
    CompletableFuture<SipResponse> askCaller(CallRequest request, Diversion diversion) {
        Optional<Destination> local = request.caller()
                .map(caller -> new Destination.Local(
                        caller, request.received().device().orElseThrow()));
        CompletableFuture<?> permitted = local.isPresent()
                ? request.context()
                        .grant(authorisations, request.callerId(), diversion.targetId(), grounds(request, diversion))
                : CompletableFuture.completedFuture(null);
        Destination caller = local.orElseGet(() ->
                new Destination.Remote(router.partnerOf(request.callerId()).orElseThrow()));
        return permitted.thenCompose(known -> request.context().sender().send(caller, diversion.toInfo(request)));
    }
}
