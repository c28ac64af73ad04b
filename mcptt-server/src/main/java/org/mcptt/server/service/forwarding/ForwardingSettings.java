package org.mcptt.server.service.forwarding;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import org.mcptt.server.identity.profile.ForwardingRules;
import org.mcptt.server.identity.profile.Right;
import org.mcptt.server.identity.profile.User;
import org.mcptt.server.support.CachedTable;
import org.mcptt.server.support.Table;

/**
 * Holds each user's forwarding rules. The provisioned rules apply until the user or the operator changes them.
 * Thread-safe.
 */
public final class ForwardingSettings {

    private final Table<ForwardingRules> table;
    private final CachedTable<ForwardingRules> overrides;

    public ForwardingSettings(Table<ForwardingRules> table) {
        this.table = table;
        this.overrides = new CachedTable<>(table);
    }

    /** Returns the user's rules, or none if the user lacks the forwarding right. */
    public ForwardingRules of(User user) {
        return user.may(Right.CALL_FORWARDING)
                ? overrides.get(user.id()).orElse(user.forwarding())
                : ForwardingRules.NONE;
    }

    /** Changes the user's rules, and completes once they are stored. A change that cannot be stored is rolled back. */
    public CompletableFuture<Void> change(User user, UnaryOperator<ForwardingRules> change) {
        return table.withLock(
                List.of(user.id()),
                () -> setOrUndo(user.id(), old -> Optional.of(change.apply(old.orElse(user.forwarding())))));
    }

    /** Restores the user's provisioned rules. */
    public CompletableFuture<Void> reset(User user) {
        return table.withLock(List.of(user.id()), () -> setOrUndo(user.id(), old -> Optional.empty()));
    }

    private synchronized CompletableFuture<Void> setOrUndo(
            String userId, UnaryOperator<Optional<ForwardingRules>> change) {
        Optional<ForwardingRules> before = overrides.get(userId);
        ForwardingRules after = change.apply(before).orElse(null);
        return overrides.put(userId, after).whenComplete((stored, failure) -> {
            if (failure != null) {
                var unused = overrides.replace(userId, after, before.orElse(null));
            }
        });
    }
}
