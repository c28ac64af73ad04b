package org.mcptt.server.service.transfer;

import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.mcptt.server.call.ActiveCallIndex;
import org.mcptt.server.call.CallSlotState;
import org.mcptt.server.call.message.MessageService;
import org.mcptt.server.call.message.ServiceMessage;
import org.mcptt.server.call.setup.CallRights;
import org.mcptt.server.call.setup.OneTimeAuthorisations;
import org.mcptt.server.call.setup.Router;
import org.mcptt.server.cluster.ClusterPeers;
import org.mcptt.server.identity.profile.Right;
import org.mcptt.server.identity.profile.User;
import org.mcptt.server.service.alias.AliasResolver;
import org.mcptt.server.support.McpttWarning;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.message.SipResponse;

/**
 * Authorises and relays the MESSAGE that requests a call transfer, and relays the one that reports its outcome. The
 * transferee gets a one-time authorisation to call the target.
 */
public final class TransferRequests implements MessageService {
    final OneTimeAuthorisations authorisations;
    private final ActiveCallIndex activeCalls;
    private final Router router;
    private final AliasResolver aliases;

    public TransferRequests(ActiveCallIndex activeCalls, Router router, AliasResolver aliases, ClusterPeers peers) {
        this.authorisations = new OneTimeAuthorisations(peers, "transfers");
        this.activeCalls = activeCalls;
        this.router = router;
        this.aliases = aliases;
    }

    static void requireMayTransferTo(User user, String... targetNames) {
        CallRights.require(user, Right.CALL_TRANSFER, McpttWarning.NO_TRANSFER);
        if (!user.may(Right.CALL_TRANSFER_TO_ANY_USER)
                && Stream.of(targetNames).noneMatch(user.mayTransferTo()::contains)) {
            throw McpttWarning.NO_TRANSFER.because(targetNames[0] + " is not in the user's may-transfer-to list");
        }
    }

    @Override
    public Set<String> requestTypes() {
        return Set.of("transfer-private-call-request");
    }

    @Override
    public Set<String> responseTypes() {
        return Set.of("transfer-private-call-response");
    }

    @Override
    public List<McpttInfo.Element> elements() {
        return List.of(
                McpttInfo.Element.CALLED_PARTY_ID,
                McpttInfo.Element.CALL_TO_FUNCTIONAL_ALIAS_IND,
                McpttInfo.Element.CALLED_FUNCTIONAL_ALIAS,
                McpttInfo.Element.TRANSFER_ANNOUNCED_IND,
                McpttInfo.Element.REPLACES,
                McpttInfo.Element.TRANSFER_OUTCOME);
    }

    @Override
    public CompletableFuture<SipResponse> originating(ServiceMessage request, User sender, Step next) {
        CallRights.require(sender, Right.CALL_TRANSFER, McpttWarning.NO_TRANSFER);
        String target = request.target(McpttInfo.Element.CALLED_PARTY_ID);
        String transferee = request.recipientId();
        // After a consultation call to an alias, the target is the holder who answered, so the alias counts too.
        requireMayTransferTo(
                sender,
                target,
                request.info()
                        .identity(McpttInfo.Element.CALLED_FUNCTIONAL_ALIAS)
                        .filter(alias -> aliases.holds(target, alias))
                        .orElse(target));
        return requireCall(request, sender.id(), transferee)
                .thenCompose(slot -> resolve(request, sender, target))
                .thenCompose(next::relay);
    }

    private CompletableFuture<ServiceMessage> resolve(ServiceMessage request, User sender, String target) {
        String transferee = request.recipientId();
        if (target.equals(transferee) || target.equals(sender.id())) {
            throw McpttWarning.NO_CALLED_PARTY.because("the target of the transfer is a party to the call");
        }
        if (!request.info().isSet(McpttInfo.Element.CALL_TO_FUNCTIONAL_ALIAS_IND) && !router.isAlias(target)) {
            router.requireKnown(target);
            return CompletableFuture.completedFuture(request);
        }
        return aliases.resolve(
                        target, List.of(transferee, sender.id()), AliasResolver.Wanted.ONE, request.outOfDialog())
                .thenApply(holders -> request.withInfo(request.info()
                        .with(McpttInfo.Element.CALLED_PARTY_ID, holders.get(0))
                        .with(McpttInfo.Element.CALL_TO_FUNCTIONAL_ALIAS_IND, false)
                        .with(McpttInfo.Element.CALLED_FUNCTIONAL_ALIAS, target)));
    }

    @Override
    public CompletableFuture<SipResponse> terminating(ServiceMessage request, Step next) {
        return requireCall(request, request.recipientId(), request.senderId())
                .thenCompose(slot -> authoriseTransferee(request))
                .thenCompose(revoke -> next.relay(request).thenApply(response -> {
                    if (!response.isSuccess()) {
                        revoke.run();
                    }
                    return response;
                }));
    }

    private CompletableFuture<Runnable> authoriseTransferee(ServiceMessage request) {
        String replaces = request.info().get(McpttInfo.Element.REPLACES).orElse("");
        if (!replaces.matches("[ -~]*")) {
            throw McpttWarning.CONTRADICTION.because("replaces-header-value cannot be a header's value");
        }
        return authorisations.grant(
                request.recipientId(),
                request.target(McpttInfo.Element.CALLED_PARTY_ID),
                new OneTimeAuthorisations.Grant(request.senderId(), replaces, 0, false),
                request.outOfDialog().owner());
    }

    private CompletableFuture<CallSlotState> requireCall(ServiceMessage request, String userId, String peerId) {
        return activeCalls
                .establishedCall(userId, peerId, request.outOfDialog().owner())
                .thenApply(slot -> slot.orElseThrow(
                        () -> McpttWarning.NO_TRANSFER.because(userId + " is not in a call with " + peerId)));
    }
}
