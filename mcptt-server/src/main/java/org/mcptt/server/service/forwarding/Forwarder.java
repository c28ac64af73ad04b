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

/**
 * Forwards a call, whatever the trigger: it either calls the target or asks the caller's client to. The server counts
 * the forwardings itself, and ignores a client's count.
 */
public final class Forwarder {
    final OneTimeAuthorisations authorisations;
    private final ForwardingMode mode;
    private final int maxForwardings;
    private final Router router;
    private final AliasResolver aliases;

    public Forwarder(
            ForwardingMode mode, int maxForwardings, Router router, AliasResolver aliases, ClusterPeers peers) {
        this.authorisations = new OneTimeAuthorisations(peers, "forwardings");
        this.mode = mode;
        this.maxForwardings = maxForwardings;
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

    private static OneTimeAuthorisations.Grant grantFor(CallRequest request, Diversion diversion) {
        return new OneTimeAuthorisations.Grant(
                diversion.byId(),
                "",
                request.forwardings() + 1,
                request.priority().isEmergency());
    }

    Diversion diversion(String byId, String named, String reason) {
        return new Diversion(byId, named, router.isAlias(named) ? "" : named, reason);
    }

    /**
     * Returns the leg to the target, or refuses with a 480 and warning 175 if the client is to place the call. An
     * emergency call that cannot be forwarded goes to the original callee.
     */
    CalleeLeg forward(CallRequest request, Diversion requested, SetupStep controlling) {
        CompletableFuture<Diversion> resolving = resolve(request, requested);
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

    /**
     * Checks the forwarding limit and resolves an alias. The future fails with a 403: with warning 174 at the limit,
     * and with warning 145 if no holder of the alias can be called.
     */
    CompletableFuture<Diversion> resolve(CallRequest request, Diversion requested) {
        if (request.forwardings() >= maxForwardings) {
            return CompletableFuture.failedFuture(McpttWarning.TOO_MANY_FORWARDINGS.because(
                    "the call has been forwarded " + request.forwardings() + " times"));
        }
        return requested.targetId().isEmpty()
                ? aliases.resolve(
                                requested.named(),
                                List.of(request.callerId(), requested.byId()),
                                AliasResolver.wantedBy(request),
                                request.context().sender())
                        .thenApply(holders -> requested.to(holders.get(0)))
                : CompletableFuture.completedFuture(requested);
    }

    /**
     * Returns whether the server should place the new call. It always should in an emergency, which must not depend on
     * the caller's client supporting forwarding.
     */
    boolean prefersServer(CallRequest request) {
        return mode == ForwardingMode.SERVER || request.priority().isEmergency();
    }

    /**
     * Returns whether the server places the new call. It cannot if both caller and target are partners' users, because
     * a partner accepts from us only the calls of our own users.
     */
    boolean serverPlacesCall(CallRequest request, Diversion diversion) {
        return prefersServer(request)
                && (request.caller().isPresent()
                        || router.partnerOf(diversion.targetId()).isEmpty());
    }

    private CalleeLeg carryOut(CallRequest request, Diversion diversion, SetupStep controlling) {
        if (!serverPlacesCall(request, diversion)) {
            // Deferred, so that the MESSAGE is sent after the 480.
            request.owner().execute(() -> {
                var unused = askCaller(request, diversion);
            });
            throw McpttWarning.FORWARDED.because(
                    "forwarded to " + diversion.targetId() + " (" + diversion.reason() + ")");
        }
        CallRequest onward = forwarded(request, grantFor(request, diversion))
                .withTargets(List.of(diversion.targetId()))
                .withOnward(McpttInfo.Element.CALLED_FUNCTIONAL_ALIAS, diversion.isToAlias() ? diversion.named() : "");
        return new CalleeLegDecorator(controlling.invite(onward)) {

            @Override
            public void invite(CalleeLeg.Events events) {
                events.progress(SipResponse.of(181));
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
                progress(SipResponse.of(181));
                inviteInstead(() -> controlling.invite(request.waiving(SetupCheck.FORWARDING)), request.agent());
            }
        };
    }

    /**
     * Asks the caller to call the target, by a MESSAGE to the device that placed the call or to its partner system. A
     * local caller is first given a one-time authorisation for that call.
     */
    CompletableFuture<SipResponse> askCaller(CallRequest request, Diversion diversion) {
        Optional<Destination> local = request.caller()
                .map(caller -> new Destination.Local(
                        caller, request.received().device().orElseThrow()));
        CompletableFuture<?> authorised = local.isPresent()
                ? request.context()
                        .grant(authorisations, request.callerId(), diversion.targetId(), grantFor(request, diversion))
                : CompletableFuture.completedFuture(null);
        Destination caller = local.orElseGet(() ->
                new Destination.Remote(router.partnerOf(request.callerId()).orElseThrow()));
        return authorised.thenCompose(stored -> request.context().sender().send(caller, diversion.toInfo(request)));
    }
}
