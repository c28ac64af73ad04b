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

/**
 * Holds the one-time authorisations for transferred and forwarded calls. Each lets one user make one call to one
 * target, and is replicated so that the call may arrive at any member. Thread-safe.
 */
public final class OneTimeAuthorisations {

    private static final Duration LIFETIME = Duration.ofSeconds(60);

    /**
     * The transfer or forwarding that authorises a call.
     *
     * @param byId the user who transferred or forwarded the call
     * @param replaces the Replaces value of an announced transfer; otherwise empty
     * @param forwardings how many times the call has been forwarded
     * @param emergency whether the forwarded call was an emergency call
     */
    @WireName("PermitsGrounds")
    public record Grant(String byId, String replaces, int forwardings, boolean emergency) {}

    @WireName("PermitsPermit")
    record Authorisation(String targetId, Instant expires, Grant grounds) {}

    /** Only each user's latest authorisation is kept, so unused ones do not accumulate. */
    private final CachedTable<Authorisation> byUser;

    public OneTimeAuthorisations(ClusterPeers peers, String name) {
        byUser = new CachedTable<>(peers.table(name, Authorisation.class));
    }

    /**
     * Authorises one call from the user to the target. Completes on the thread {@code owner} once every member would
     * accept the call. The result is a task that revokes the authorisation.
     */
    public CompletableFuture<Runnable> grant(String userId, String targetId, Grant grant, Scheduler owner) {
        Authorisation authorisation = new Authorisation(targetId, owner.now().plus(LIFETIME), grant);
        return Futures.completeOn(owner, byUser.put(userId, authorisation))
                .thenApply(stored -> () -> byUser.replace(userId, authorisation, null));
    }

    /** Uses up the user's authorisation to call the target. Returns empty if there is none, or if it has expired. */
    public Optional<Grant> claim(String userId, String targetId, Instant now) {
        return byUser.get(userId)
                .filter(authorisation -> authorisation.targetId().equals(targetId)
                        && byUser.replace(userId, authorisation, null).isPresent()
                        && now.isBefore(authorisation.expires()))
                .map(Authorisation::grounds);
    }
}
