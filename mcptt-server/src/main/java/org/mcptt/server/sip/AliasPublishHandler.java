package org.mcptt.server.sip;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.mcptt.server.alias.Activations;
import org.mcptt.server.member.Members;
import org.mcptt.server.refusal.Refusal;
import org.mcptt.server.state.Mirror;
import org.mcptt.server.trust.Origin;
import org.mcptt.server.trust.Trust;
import org.mcptt.server.user.User;
import org.mcptt.sip.body.AliasPresence;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.message.Syntax;
import org.mcptt.sip.message.Tokens;
import org.mcptt.sip.message.Uri;
import org.mcptt.sip.transaction.ServerTransaction;

/** PUBLISH of the aliases that a user wants (TS 24.379 9A.2.2.2.3). The outcome goes out by NOTIFY. */
public final class AliasPublishHandler implements Consumer<ServerTransaction> {
    /** One for each client of a user, and some that were replaced. */
    private static final int TAGS_PER_USER = 8;

    private final Trust trust;
    private final Senders senders;
    private final Activations activations;
    private final Mirror<Tags> entityTags;

    record Tags(List<String> newestFirst) {}

    public AliasPublishHandler(Trust trust, Senders senders, Activations activations, Members members) {
        this.entityTags = new Mirror<>(members.table("alias-tags", Tags.class));
        this.trust = trust;
        this.senders = senders;
        this.activations = activations;
    }

    @Override
    public void accept(ServerTransaction transaction) {
        SipRequest request = transaction.request();
        Instant now = Serving.now(transaction);
        Origin.Client client = trust.client(request, transaction.source(), now);
        Bodies bodies = Bodies.of(request);
        McpttInfo info = Serving.plainInfo(bodies);
        User user = senders.of(client, info, now).user();
        Serving.requireOwn(info, user.id());
        Optional<AliasPresence> presence = bodies.aliasPresence();
        Optional<String> ifMatch = request.header("SIP-If-Match").map(Syntax::unquote);
        long seconds = request.expires().orElse(1L);
        boolean bare = bodies.all(AliasPresence.MEDIA_TYPE).isEmpty() && (ifMatch.isPresent() || seconds == 0);
        if (presence.isEmpty() && !bare) {
            throw AliasSubscribeHandler.notAboutAliases();
        }
        if (seconds != 0 && seconds < AliasPresence.FOR_EVER) {
            throw new BadMessageException(
                    423,
                    "an alias is activated until further notice",
                    Headers.of("Min-Expires", String.valueOf(AliasPresence.FOR_EVER)));
        }
        if (ifMatch.filter(tag -> !tagsOf(user).contains(tag)).isPresent()) {
            throw Refusal.explained(412, "no publication has this entity tag");
        }
        String tag = Tokens.next();
        CompletableFuture<Runnable> done = change(user, presence, seconds == 0, now)
                .thenCompose(announce -> issue(user, tag, ifMatch).thenApply(known -> announce));
        Serving.after(transaction, done, announce -> {
            transaction.respond(
                    SipResponse.of(200).with(Headers.of("SIP-ETag", tag, "Expires", String.valueOf(seconds))));
            announce.run();
        });
    }

    private List<String> tagsOf(User user) {
        return entityTags.get(user.id()).map(Tags::newestFirst).orElse(List.of());
    }

    private synchronized CompletableFuture<Void> issue(User user, String tag, Optional<String> replaced) {
        return entityTags.put(
                user.id(),
                new Tags(Stream.concat(Stream.of(tag), tagsOf(user).stream())
                        .filter(any -> !replaced.equals(Optional.of(any)))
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
