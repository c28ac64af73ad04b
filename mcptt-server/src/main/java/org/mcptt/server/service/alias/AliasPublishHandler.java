package org.mcptt.server.service.alias;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.mcptt.server.cluster.ClusterPeers;
import org.mcptt.server.identity.profile.User;
import org.mcptt.server.identity.trust.TrustPolicy;
import org.mcptt.server.sip.PublishRequest;
import org.mcptt.server.sip.Requests;
import org.mcptt.server.sip.SenderResolver;
import org.mcptt.server.support.CachedTable;
import org.mcptt.server.support.Refusal;
import org.mcptt.server.support.WireName;
import org.mcptt.sip.body.AliasPresence;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.Uri;
import org.mcptt.sip.transaction.ServerTransaction;

/** PUBLISH of the aliases that a user wants (TS 24.379 9A.2.2.2.3). The outcome goes out by NOTIFY. */
public final class AliasPublishHandler implements Consumer<ServerTransaction> {
    /** One for each client of a user, and some that were replaced. */
    private static final int TAGS_PER_USER = 8;

    private final TrustPolicy trust;
    private final SenderResolver senders;
    private final AliasActivations activations;
    private final CachedTable<Tags> entityTags;

    @WireName("AliasPublishHandlerTags")
    record Tags(List<String> newestFirst) {}

    public AliasPublishHandler(
            TrustPolicy trust, SenderResolver senders, AliasActivations activations, ClusterPeers peers) {
        this.entityTags = new CachedTable<>(peers.table("alias-tags", Tags.class));
        this.trust = trust;
        this.senders = senders;
        this.activations = activations;
    }

    @Override
    public void accept(ServerTransaction transaction) {
        Instant now = Requests.now(transaction);
        // Without Expires it is too brief.
        PublishRequest publish = PublishRequest.read(transaction, trust, 1);
        User user = senders.resolve(publish.client(), publish.info(), now).user();
        Requests.requireOwn(publish.info(), user.id());
        Optional<AliasPresence> presence = publish.bodies().aliasPresence();
        Optional<String> ifMatch = publish.ifMatch();
        boolean bare =
                publish.bodies().all(AliasPresence.MEDIA_TYPE).isEmpty() && (ifMatch.isPresent() || publish.removes());
        if (presence.isEmpty() && !bare) {
            throw AliasSubscribeHandler.notAboutAliases();
        }
        if (!publish.removes() && publish.seconds() < AliasPresence.FOR_EVER) {
            throw new BadMessageException(
                    423,
                    "an alias is activated until further notice",
                    Headers.of("Min-Expires", String.valueOf(AliasPresence.FOR_EVER)));
        }
        if (ifMatch.filter(tag -> !tagsOf(user).contains(tag)).isPresent()) {
            throw Refusal.explained(412, "no publication has this entity tag");
        }
        CompletableFuture<Runnable> done = change(user, presence, publish.removes(), now)
                .thenCompose(announce -> issue(user, publish).thenApply(known -> announce));
        Requests.whenDone(transaction, done, announce -> {
            transaction.respond(publish.success());
            announce.run();
        });
    }

    private List<String> tagsOf(User user) {
        return entityTags.get(user.id()).map(Tags::newestFirst).orElse(List.of());
    }

    /** What was removed cannot be refreshed (RFC 3903 6). */
    private synchronized CompletableFuture<Void> issue(User user, PublishRequest publish) {
        return entityTags.put(
                user.id(),
                new Tags(Stream.concat(
                                Stream.of(publish.entityTag()).filter(fresh -> !publish.removes()),
                                tagsOf(user).stream())
                        .filter(any -> !publish.ifMatch().equals(Optional.of(any)))
                        .limit(TAGS_PER_USER)
                        .toList()));
    }

    /** A refresh changes nothing, and nor does a document about another user. */
    private CompletableFuture<Runnable> change(
            User user, Optional<AliasPresence> presence, boolean removes, Instant now) {
        if (presence.isEmpty() && removes) {
            return activations.deactivate(user.id(), List.of(), "");
        }
        return presence.filter(document -> canonical(document.entity()).equals(user.id()))
                .map(document -> {
                    List<String> listed = document.entries().stream()
                            .map(entry -> canonical(entry.alias()))
                            .toList();
                    return removes
                            ? activations.deactivate(user.id(), listed, document.requestId())
                            : activations.activate(user, listed, document.takeOver(), document.requestId(), now);
                })
                .orElseGet(() -> CompletableFuture.completedFuture(() -> {}));
    }

    private static String canonical(String id) {
        return Uri.tryParse(id).map(Uri::addressOfRecord).orElse(id);
    }
}
