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

/** Each user's forwarding: as provisioned, until the user or the operator changes it. For all threads. */
public final class ForwardingSettings {

    private final Table<ForwardingRules> table;
    private final CachedTable<ForwardingRules> changed;

    public ForwardingSettings(Table<ForwardingRules> table) {
        this.table = table;
        this.changed = new CachedTable<>(table);
    }

    /** None for a user who lacks the right. */
    public ForwardingRules of(User user) {
        return user.may(Right.CALL_FORWARDING)
                ? changed.get(user.id()).orElse(user.forwarding())
                : ForwardingRules.NONE;
    }

    /** Completes once it is stored. If it cannot be, it is undone. */
    public CompletableFuture<Void> change(User user, UnaryOperator<ForwardingRules> change) {
        return table.withLock(
                List.of(user.id()),
                () -> setOrUndo(user.id(), old -> Optional.of(change.apply(old.orElse(user.forwarding())))));
    }

    /** Back to what is provisioned. */
    public CompletableFuture<Void> reset(User user) {
        return table.withLock(List.of(user.id()), () -> setOrUndo(user.id(), old -> Optional.empty()));
    }

    private synchronized CompletableFuture<Void> setOrUndo(
            String userId, UnaryOperator<Optional<ForwardingRules>> change) {
        Optional<ForwardingRules> before = changed.get(userId);
        ForwardingRules after = change.apply(before).orElse(null);
        return changed.put(userId, after).whenComplete((stored, failure) -> {
            if (failure != null) {
                var unused = changed.replace(userId, after, before.orElse(null));
            }
        });
    }
}
