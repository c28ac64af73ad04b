package org.mcptt.server.rights;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.mcptt.server.member.Members;
import org.mcptt.server.member.Waiting;
import org.mcptt.server.state.Mirror;
import org.mcptt.server.state.WireName;
import org.mcptt.sip.time.Scheduler;

/** Leave for a user to place one call to one target, which a transfer or a forwarding has given. For all threads. */
public final class Permits {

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
    public record Grounds(String byId, String replaces, int forwardings, boolean emergency) {}

    @WireName("PermitsPermit")
    record Permit(String targetId, Instant expires, Grounds grounds) {}

    /** Only the latest of each user, so nothing piles up. */
    private final Mirror<Permit> permits;

    public Permits(Members members, String name) {
        permits = new Mirror<>(members.table(name, Permit.class));
    }

    /** Completes on the owner's thread, once any member would honour it, with what takes it back. */
    public CompletableFuture<Runnable> grant(String userId, String targetId, Grounds grounds, Scheduler owner) {
        Permit permit = new Permit(targetId, owner.now().plus(LIFETIME), grounds);
        return Waiting.on(owner, permits.put(userId, permit))
                .thenApply(known -> () -> permits.replace(userId, permit, null));
    }

    /** Uses it up. */
    public Optional<Grounds> claim(String userId, String targetId, Instant now) {
        return permits.get(userId)
                .filter(permit -> permit.targetId().equals(targetId)
                        && permits.replace(userId, permit, null).isPresent()
                        && now.isBefore(permit.expires()))
                .map(Permit::grounds);
    }
}
