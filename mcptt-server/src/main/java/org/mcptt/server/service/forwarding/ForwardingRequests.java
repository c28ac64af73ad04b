package org.mcptt.server.service.forwarding;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.mcptt.server.call.message.MessageService;
import org.mcptt.server.call.message.ServiceMessage;
import org.mcptt.server.call.setup.CallRights;
import org.mcptt.server.call.setup.Router;
import org.mcptt.server.cluster.ClusterPeers;
import org.mcptt.server.cluster.ClusterRequest;
import org.mcptt.server.identity.profile.Right;
import org.mcptt.server.identity.profile.User;
import org.mcptt.server.support.McpttWarning;
import org.mcptt.server.support.Refusal;
import org.mcptt.server.support.WireName;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.SipResponse;

/**
 * Handles the MESSAGE with which a ringing callee, or a partner system, forwards a call. It is refused unless a member
 * of the cluster has such a call.
 */
public final class ForwardingRequests implements MessageService {
    /** This is longer than the time that the caller's client has to answer its MESSAGE. */
    private static final Duration RPC_TIMEOUT = Duration.ofSeconds(20);

    /** Asks the cluster member that has the call to forward it. */
    @WireName("ForwardingRequestsOrder")
    record ForwardRequest(String callerId, String calleeId, Diversion diversion) implements ClusterRequest<Result> {
        @Override
        public Class<Result> responseType() {
            return Result.class;
        }
    }

    /** A member's SIP response to a {@link ForwardRequest}. The status is 0 if the member has no such call. */
    @WireName("ForwardingRequestsResult")
    record Result(int status, List<String> warnings) {}

    private final ForwardingService service;
    private final ClusterPeers peers;
    private final Router router;

    public ForwardingRequests(ForwardingService service, Router router, ClusterPeers peers, String agent) {
        this.service = service;
        this.peers = peers;
        peers.handle(
                ForwardRequest.class,
                forwardRequest -> forwardLocally(forwardRequest)
                        .map(forwarding -> forwarding
                                .exceptionally(failure -> Refusal.in(failure).response(agent))
                                .thenApply(response -> new Result(
                                        response.status(), response.headers().lines("Warning"))))
                        .orElseGet(() -> CompletableFuture.completedFuture(new Result(0, List.of()))));
        this.router = router;
    }

    static Refusal noSuchCall() {
        return McpttWarning.NO_FORWARDING.because("the recipient has no call to the sender that could be forwarded");
    }

    /** Checks the target. A user may forward calls only to an alias, or to a user whom they may call themselves. */
    static void requireMayForwardTo(User user, String target, boolean isAlias, Router router) {
        if (!isAlias) {
            router.requireKnown(target);
            if (target.equals(user.id()) || !CallRights.mayCall(user, target)) {
                throw McpttWarning.NO_FORWARDING.because("the user may not call " + target);
            }
        }
    }

    @Override
    public Set<String> requestTypes() {
        return Set.of(Diversion.REQUEST_TYPE);
    }

    /** The standard's schema and its procedure spell this type differently, so both spellings are accepted. */
    @Override
    public Set<String> responseTypes() {
        return Set.of("forward-private-call-response", "forwarding-private-call-response");
    }

    @Override
    public List<McpttInfo.Element> elements() {
        return List.of(
                McpttInfo.Element.CALLED_PARTY_ID,
                McpttInfo.Element.FORWARDING_OUTCOME,
                McpttInfo.Element.FORWARDED_BY,
                McpttInfo.Element.FORWARDING_TARGET);
    }

    @Override
    public CompletableFuture<SipResponse> originating(ServiceMessage request, User sender, Step next) {
        CallRights.require(sender, Right.CALL_FORWARD_MANUAL_INPUT, McpttWarning.NO_FORWARDING);
        String named = namedTarget(request);
        boolean isAlias = isToAlias(request, named);
        requireMayForwardTo(sender, named, isAlias, router);
        return forward(request, new Diversion(sender.id(), named, isAlias ? "" : named, Diversion.MANUAL_INPUT));
    }

    /** Handles a partner system's request. If the target is an alias, the partner has usually resolved it. */
    @Override
    public CompletableFuture<SipResponse> terminating(ServiceMessage request, Step next) {
        String named = namedTarget(request);
        String targetId = request.info()
                .identity(McpttInfo.Element.FORWARDING_TARGET)
                .orElse(isToAlias(request, named) ? "" : named);
        String reason = request.info()
                .get(McpttInfo.Element.FORWARDING_REASON)
                .filter(Set.of(Diversion.IMMEDIATE, Diversion.MANUAL_INPUT)::contains)
                .orElse(Diversion.NO_ANSWER);
        return forward(request, new Diversion(request.senderId(), named, targetId, reason));
    }

    private CompletableFuture<SipResponse> forward(ServiceMessage request, Diversion diversion) {
        if (diversion.targetId().equals(request.recipientId())) {
            throw McpttWarning.NO_FORWARDING.because("a call is not forwarded to its own caller");
        }
        ForwardRequest forwardRequest = new ForwardRequest(request.recipientId(), request.senderId(), diversion);
        return forwardLocally(forwardRequest)
                .orElseGet(() -> peers.requestAll(forwardRequest, RPC_TIMEOUT)
                        .thenApply(results -> results.stream()
                                .filter(result -> result.status() > 0)
                                .findFirst()
                                .map(result -> SipResponse.of(result.status())
                                        .with(Headers.NONE.with("Warning", result.warnings())))
                                .orElseThrow(ForwardingRequests::noSuchCall)));
    }

    private Optional<CompletableFuture<SipResponse>> forwardLocally(ForwardRequest forwardRequest) {
        return Optional.ofNullable(
                        service.forwardableLegs.get(List.of(forwardRequest.callerId(), forwardRequest.calleeId())))
                .map(leg -> leg.forward(forwardRequest.diversion()));
    }

    private static String namedTarget(ServiceMessage request) {
        return request.target(
                McpttInfo.Element.FORWARDING_TARGET_ORIGINAL,
                McpttInfo.Element.FORWARDING_TARGET,
                McpttInfo.Element.CALLED_PARTY_ID);
    }

    private boolean isToAlias(ServiceMessage request, String named) {
        return request.info().isSet(McpttInfo.Element.CALL_TO_FUNCTIONAL_ALIAS_IND) || router.isAlias(named);
    }
}
