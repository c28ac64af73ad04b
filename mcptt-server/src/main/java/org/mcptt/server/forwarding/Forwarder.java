package org.mcptt.server.forwarding;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.mcptt.server.alias.AliasResolver;
import org.mcptt.server.call.Acceptance;
import org.mcptt.server.call.CalleeLeg;
import org.mcptt.server.call.Ending;
import org.mcptt.server.call.OuterLeg;
import org.mcptt.server.call.Particulars;
import org.mcptt.server.member.Members;
import org.mcptt.server.refusal.McpttWarning;
import org.mcptt.server.refusal.Refusal;
import org.mcptt.server.rights.Permits;
import org.mcptt.server.roles.CallRequest;
import org.mcptt.server.roles.Check;
import org.mcptt.server.roles.DeferredLeg;
import org.mcptt.server.roles.Step;
import org.mcptt.server.routing.Destination;
import org.mcptt.server.routing.Router;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.message.SipResponse;

/** Carries out a forwarding, whatever brought it about. The server counts the hops: a client's own count is not read. */
public final class Forwarder {
    final Permits permits;
    private final ForwardingMode mode;
    private final int most;
    private final Router router;
    private final AliasResolver aliases;

    public Forwarder(ForwardingMode mode, int most, Router router, AliasResolver aliases, Members members) {
        this.permits = new Permits(members, "forwardings");
        this.mode = mode;
        this.most = most;
        this.router = router;
        this.aliases = aliases;
    }

    static CallRequest forwarded(CallRequest request, Permits.Grounds grounds) {
        if (!grounds.byId().isEmpty()) {
            request.particulars().add(Particulars.Key.FORWARDED_BY, grounds.byId());
        }
        return (grounds.emergency() ? request.waiving(Check.RECIPIENTS) : request)
                .forwarded(grounds.forwardings())
                .telling(McpttInfo.Element.CALL_FORWARDING_IND, "true")
                .telling(McpttInfo.Element.FORWARDED_BY, grounds.byId())
                .telling(McpttInfo.Element.FORWARDING_SEQUENCE_NUMBER, String.valueOf(grounds.forwardings()));
    }

    private static Permits.Grounds grounds(CallRequest request, Diversion diversion) {
        return new Permits.Grounds(diversion.byId(), "", request.forwardings() + 1, request.isEmergency());
    }

    Diversion diversion(String byId, String named, String reason) {
        return new Diversion(byId, named, router.isAlias(named) ? "" : named, reason);
    }

    /** The leg to the target, or the 480/175. An emergency that cannot be forwarded goes to the callee after all. */
    CalleeLeg forward(CallRequest request, Diversion asked, Step anew) {
        CompletableFuture<Diversion> resolving = resolve(request, asked);
        return DeferredLeg.after(request, resolving.handle((result, failure) -> true), done -> {
            try {
                return carryOut(request, Refusal.resultOf(resolving), anew);
            } catch (Refusal refusal) {
                if (request.isEmergency()
                        && !Ending.redirects(refusal.response(request.courier().agent()))) {
                    return anew.invite(request.waiving(Check.FORWARDING));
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
                                AliasResolver.wantedIn(request.onward().info()),
                                request.courier())
                        .thenApply(holders -> asked.to(holders.get(0)))
                : CompletableFuture.completedFuture(asked);
    }

    /** An emergency does not depend on the caller's client knowing how to follow. */
    boolean prefersServer(CallRequest request) {
        return mode == ForwardingMode.SERVER || request.isEmergency();
    }

    /** A partner would not take a call from us whose caller is not ours. */
    boolean callsItself(CallRequest request, Diversion diversion) {
        return prefersServer(request)
                && (request.caller().isPresent()
                        || router.partnerOf(diversion.targetId()).isEmpty());
    }

    private CalleeLeg carryOut(CallRequest request, Diversion diversion, Step anew) {
        if (!callsItself(request, diversion)) {
            // After the 480.
            request.courier().owner().execute(() -> {
                var unused = askCaller(request, diversion);
            });
            throw McpttWarning.FORWARDED.because(
                    "forwarded to " + diversion.targetId() + " (" + diversion.reason() + ")");
        }
        CallRequest onward = forwarded(request, grounds(request, diversion))
                .to(List.of(diversion.targetId()))
                .telling(McpttInfo.Element.CALLED_FUNCTIONAL_ALIAS, diversion.isToAlias() ? diversion.named() : "");
        return new OuterLeg(anew.invite(onward)) {

            @Override
            public void invite(CalleeLeg.Events events) {
                events.progress(181);
                super.invite(events);
            }

            @Override
            public void accepted(Acceptance acceptance) {

                super.accepted(acceptance.naming());
            }

            @Override
            public void ended(Ending ending) {
                if (!request.isEmergency() || Ending.redirects(ending.response())) {
                    super.ended(ending);
                    return;
                }
                vacate(ending);
                progress(181);
                proceed(
                        () -> anew.invite(request.waiving(Check.FORWARDING)),
                        request.courier().agent());
            }
        };
    }

    /** Tells the very device that called. */
    CompletableFuture<SipResponse> askCaller(CallRequest request, Diversion diversion) {
        Optional<Destination> local = request.caller()
                .map(caller -> new Destination.Local(
                        caller, request.submission().device().orElseThrow()));
        CompletableFuture<?> permitted = local.isPresent()
                ? permits.grant(
                        request.callerId(),
                        diversion.targetId(),
                        grounds(request, diversion),
                        request.courier().owner())
                : CompletableFuture.completedFuture(null);
        Destination caller = local.orElseGet(() ->
                new Destination.Remote(router.partnerOf(request.callerId()).orElseThrow()));
        return permitted.thenCompose(known -> request.courier().send(caller, diversion.toInfo(request)));
    }
}
