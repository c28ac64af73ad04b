package org.mcptt.server.service.alias;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.mcptt.server.identity.profile.Right;
import org.mcptt.server.identity.profile.User;
import org.mcptt.server.identity.registry.Registry;
import org.mcptt.server.identity.trust.Partner;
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
 * system fetches or follows the holders of an alias (9A.2.2.3).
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
        this.subscriptions = packages.add(AliasPresence.EVENT, this::stateOf);
        activations.watch(subscriptions::changed);
        activations.watchHolders(this::holderChanged);
    }

    static Refusal notAboutAliases() {
        return McpttWarning.FUNCTION_NOT_ALLOWED.because(
                "of the presence event, only functional aliases are served, not group affiliation");
    }

    @Override
    public void accept(ServerTransaction transaction) {
        RequestOrigin origin = trust.origin(transaction.request(), transaction.source(), clock.get());
        Bodies bodies = Bodies.of(transaction.request());
        McpttInfo info = Requests.plainInfo(bodies);
        if (!(origin instanceof RequestOrigin.Client client)) {
            HolderQuery query = HolderQuery.of(info, bodies.aliasFilter());
            if (transaction.request().expires().orElse(1L) > 0) {
                subscribe(transaction, (RequestOrigin.PartnerSystem) origin, query, info);
            } else {
                fetch(transaction, origin, query, info);
            }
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

    /** Answers a partner's SUBSCRIBE with {@code Expires: 0}. For a call to the alias, the alias's selection applies. */
    private void fetch(ServerTransaction transaction, RequestOrigin partner, HolderQuery query, McpttInfo info) {
        String callerId = info.identity(McpttInfo.Element.CALLING_USER_ID).orElse("");
        Requests.whenDone(
                transaction,
                query.isForAll()
                        ? resolver.holders(
                                query.aliasId(), List.of(callerId), AliasResolver.wantedIn(info), clock.get())
                        : CompletableFuture.completedFuture(holdersFor(query)),
                holders -> new Subscription(
                                transaction,
                                subscriptions.notifier(transaction, partner),
                                () -> describe(query.aliasId(), holders),
                                ended -> {})
                        .accept(transaction));
    }

    /** Accepts a partner's lasting subscription, whose every NOTIFY lists all the holders that it asks about. */
    private void subscribe(
            ServerTransaction transaction, RequestOrigin.PartnerSystem origin, HolderQuery query, McpttInfo info) {
        if (!activations.exists(query.aliasId())) {
            throw Refusal.explained(403, "mcptt-request-uri names no alias of this system");
        }
        if (!query.isForAll() && !activations.mayHold(query.userId(), query.aliasId())) {
            throw Refusal.explained(403, "the filter names a user who may not hold the alias");
        }
        String callerId = info.identity(McpttInfo.Element.CALLING_USER_ID).orElse("");
        Partner partner = origin.partners().stream()
                .filter(one -> one.owns(callerId))
                .findFirst()
                .orElse(origin.partners().get(0));
        // The number of subscriptions is limited for each subscriber, and a partner may watch every alias. So each of
        // its queries counts as a subscriber. The domain tells a member that takes over which partner to trust.
        subscriptions.accept(transaction, origin, query.subject() + "@" + partner.domain(), query.subject());
    }

    private void holderChanged(String aliasId, String userId) {
        subscriptions.changed(new HolderQuery(aliasId, "").subject());
        subscriptions.changed(new HolderQuery(aliasId, userId).subject());
    }

    private Body stateOf(String subject) {
        return HolderQuery.fromSubject(subject)
                .map(query -> describe(query.aliasId(), holdersFor(query)))
                .orElseGet(() -> statusOf(subject));
    }

    private List<String> holdersFor(HolderQuery query) {
        return query.select(activations.holders(query.aliasId(), clock.get()));
    }

    private Body describe(String aliasId, List<String> holders) {
        List<AliasPresence.Entry> entries =
                holders.stream().map(holder -> activated(holder, aliasId)).toList();
        return new AliasPresence(aliasId, entries, false, "").toBody();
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
