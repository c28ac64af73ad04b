package org.mcptt.server.call.setup;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.mcptt.server.cluster.ClusterPeers;
import org.mcptt.server.support.CachedTable;
import org.mcptt.server.support.Futures;
import org.mcptt.server.support.WireName;
import org.mcptt.sip.time.Scheduler;

/** Leave for a user to place one call to one target, which a transfer or a forwarding has given. For all threads. */
public final class OneTimeAuthorisations {

    private static final Duration LIFETIME = Duration.ofSeconds(60);

    /**
     * Why a user may call.
     *
     * @param byId who transferred or forwarded
     * @param replaces of an announced transfer; otherwise empty
     * @param forwardings how often the call has been forwarded
     * @param emergency whether the call that was forwarded was one
     */
    @WireName("PermitsGrounds")
    public record Grant(String byId, String replaces, int forwardings, boolean emergency) {}

    @WireName("PermitsPermit")
    record Authorisation(String targetId, Instant expires, Grant grounds) {}

    /** Only the latest of each user, so nothing piles up. */
    private final CachedTable<Authorisation> byUser;

    public OneTimeAuthorisations(ClusterPeers peers, String name) {
        byUser = new CachedTable<>(peers.table(name, Authorisation.class));
    }

    /** Completes on the owner's thread, once any member would honour it, with what takes it back. */
    public CompletableFuture<Runnable> grant(String userId, String targetId, Grant grant, Scheduler owner) {
        Authorisation authorisation = new Authorisation(targetId, owner.now().plus(LIFETIME), grant);
        return Futures.completeOn(owner, byUser.put(userId, authorisation))
                .thenApply(known -> () -> byUser.replace(userId, authorisation, null));
    }

    /** Uses it up. */
    public Optional<Grant> claim(String userId, String targetId, Instant now) {
        return byUser.get(userId)
                .filter(authorisation -> authorisation.targetId().equals(targetId)
                        && byUser.replace(userId, authorisation, null).isPresent()
                        && now.isBefore(authorisation.expires()))
                .map(Authorisation::grounds);
    }
}
