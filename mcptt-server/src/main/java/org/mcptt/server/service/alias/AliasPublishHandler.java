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

/**
 * Handles the PUBLISH with which a user activates and deactivates functional aliases (TS 24.379 9A.2.2.2.3). The
 * outcome is reported by NOTIFY.
 */
public final class AliasPublishHandler implements Consumer<ServerTransaction> {
    /** Enough entity tags for each of a user's clients, and for some publications that have been superseded. */
    private static final int MAX_TAGS_PER_USER = 8;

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
        // A PUBLISH without Expires defaults to one second, so that it is refused below as too brief.
        PublishRequest publish = PublishRequest.read(transaction, trust, 1);
        User user = senders.resolve(publish.client(), publish.info(), now).user();
        Requests.requireOwn(publish.info(), user.id());
        Optional<AliasPresence> presence = publish.bodies().aliasPresence();
        Optional<String> ifMatch = publish.ifMatch();
        boolean withoutDocument =
                publish.bodies().all(AliasPresence.MEDIA_TYPE).isEmpty() && (ifMatch.isPresent() || publish.removes());
        if (presence.isEmpty() && !withoutDocument) {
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
                .thenCompose(notifyWatchers -> storeEntityTag(user, publish).thenApply(stored -> notifyWatchers));
        Requests.whenDone(transaction, done, notifyWatchers -> {
            transaction.respond(publish.success());
            notifyWatchers.run();
        });
    }

    private List<String> tagsOf(User user) {
        return entityTags.get(user.id()).map(Tags::newestFirst).orElse(List.of());
    }

    /**
     * Stores the new entity tag in place of the one in SIP-If-Match. A removal stores none, because a removed
     * publication cannot be refreshed (RFC 3903 6).
     */
    private synchronized CompletableFuture<Void> storeEntityTag(User user, PublishRequest publish) {
        return entityTags.put(
                user.id(),
                new Tags(Stream.concat(
                                Stream.of(publish.entityTag()).filter(fresh -> !publish.removes()),
                                tagsOf(user).stream())
                        .filter(any -> !publish.ifMatch().equals(Optional.of(any)))
                        .limit(MAX_TAGS_PER_USER)
                        .toList()));
    }

    /** Applies the PUBLISH to the user's aliases. A refresh, or a document about another user, changes nothing. */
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
