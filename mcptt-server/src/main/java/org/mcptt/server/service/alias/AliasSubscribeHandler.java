package org.mcptt.server.service.alias;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.mcptt.server.identity.profile.Right;
import org.mcptt.server.identity.profile.User;
import org.mcptt.server.identity.registry.Registry;
import org.mcptt.server.identity.trust.RequestOrigin;
import org.mcptt.server.identity.trust.TrustPolicy;
import org.mcptt.server.sip.Requests;
import org.mcptt.server.sip.SenderResolver;
import org.mcptt.server.sip.Subscriptions;
import org.mcptt.server.support.McpttWarning;
import org.mcptt.server.support.Refusal;
import org.mcptt.sip.body.AliasPresence;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.dialog.Subscription;
import org.mcptt.sip.message.Body;
import org.mcptt.sip.transaction.ServerTransaction;

/**
 * Handles a client's SUBSCRIBE to a user's alias status (TS 24.379 9A.2.2.2.4), and the SUBSCRIBE with which a partner
 * system fetches the holders of an alias (9A.2.2.3).
 */
public final class AliasSubscribeHandler implements Consumer<ServerTransaction> {
    private final TrustPolicy trust;
    private final SenderResolver senders;
    private final Registry registry;
    private final AliasActivations activations;
    private final AliasResolver resolver;
    private final Subscriptions subscriptions;
    private final Supplier<Instant> clock;

    public AliasSubscribeHandler(
            TrustPolicy trust,
            SenderResolver senders,
            Registry registry,
            AliasActivations activations,
            AliasResolver resolver,
            Subscriptions.EventPackages packages,
            Supplier<Instant> clock) {
        this.trust = trust;
        this.senders = senders;
        this.registry = registry;
        this.activations = activations;
        this.resolver = resolver;
        this.clock = clock;
        this.subscriptions = packages.add(AliasPresence.EVENT, this::statusOf);
        activations.watch(subscriptions::changed);
    }

    static Refusal notAboutAliases() {
        return McpttWarning.FUNCTION_NOT_ALLOWED.because(
                "of the presence event, only functional aliases are served, not group affiliation");
    }

    @Override
    public void accept(ServerTransaction transaction) {
        RequestOrigin origin = trust.origin(transaction.request(), transaction.source(), clock.get());
        McpttInfo info = Requests.plainInfo(Bodies.of(transaction.request()));
        if (!(origin instanceof RequestOrigin.Client client)) {
            fetch(transaction, origin, info);
            return;
        }
        User user = senders.resolve(client, info, clock.get()).user();
        if (!info.get(McpttInfo.Element.REQUEST_TYPE).equals(Optional.of(AliasPresence.REQUEST_TYPE))) {
            throw notAboutAliases();
        }
        if (!user.may(Right.QUERY_FUNCTIONAL_ALIAS_OTHER_USER)) {
            Requests.requireOwn(info, user.id());
        }
        String subject = info.identity(McpttInfo.Element.REQUEST_URI).orElse(user.id());
        subscriptions.accept(transaction, client, user.id(), subject);
    }

    private void fetch(ServerTransaction transaction, RequestOrigin partner, McpttInfo info) {
        if (transaction.request().expires().orElse(1L) > 0) {
            throw Refusal.explained(403, "a partner system may only fetch the holders of an alias, with Expires: 0");
        }
        String aliasId = info.identity(McpttInfo.Element.REQUEST_URI)
                .orElseThrow(() -> McpttWarning.NO_CALLED_PARTY.because("the SUBSCRIBE names no alias"));
        String callerId = info.identity(McpttInfo.Element.CALLING_USER_ID).orElse("");
        Requests.whenDone(
                transaction,
                resolver.holders(aliasId, List.of(callerId), AliasResolver.wantedIn(info), clock.get()),
                holders -> new Subscription(
                                transaction,
                                Subscriptions.notifier(transaction, partner),
                                () -> new AliasPresence(
                                                aliasId,
                                                holders.stream()
                                                        .map(holder -> activated(holder, aliasId))
                                                        .toList(),
                                                false,
                                                "")
                                        .toBody(),
                                ended -> {})
                        .accept(transaction));
    }

    private Body statusOf(String userId) {
        AliasActivations.Status status = activations.statusOf(userId);
        String tuple = registry.devices(userId, clock.get()).stream()
                .map(device -> device.binding().name())
                .reduce((earlier, later) -> later)
                .orElse(userId);
        List<AliasPresence.Entry> entries = Stream.concat(
                        status.active().stream().map(aliasId -> activated(tuple, aliasId)),
                        status.takeOverPossible().stream()
                                .map(aliasId ->
                                        new AliasPresence.Entry(tuple, aliasId, AliasPresence.TAKE_OVER_POSSIBLE, "")))
                .toList();
        return new AliasPresence(userId, entries, false, status.requestId()).toBody();
    }

    private AliasPresence.Entry activated(String tuple, String aliasId) {
        Instant expires = Instant.ofEpochSecond(clock.get().getEpochSecond() + AliasPresence.FOR_EVER);
        return new AliasPresence.Entry(tuple, aliasId, AliasPresence.ACTIVATED, expires.toString());
    }
}
