package org.mcptt.server.forwarding;

import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.mcptt.server.state.Table;
import org.mcptt.server.user.ForwardingRules;
import org.mcptt.server.user.Right;
import org.mcptt.server.user.User;

/** Each user's forwarding: as provisioned, until the user or the operator changes it. For all threads. */
public final class ForwardingSettings {
    private final Table<ForwardingRules> table;
    private final Map<String, ForwardingRules> changed;

    public ForwardingSettings(Table<ForwardingRules> table) {
        this.table = table;
        this.changed = new ConcurrentHashMap<>(table.load());
    }

    /** None for a user who lacks the right. */
    public ForwardingRules of(User user) {
        return user.may(Right.CALL_FORWARDING)
                ? changed.getOrDefault(user.id(), user.forwarding())
                : ForwardingRules.NONE;
    }

    /** Completes once it is stored. If it cannot be, it is undone. */
    public synchronized CompletableFuture<Void> change(User user, UnaryOperator<ForwardingRules> change) {
        return setOrUndo(user.id(), change.apply(changed.getOrDefault(user.id(), user.forwarding())));
    }

    /** Back to what is provisioned. */
    public synchronized CompletableFuture<Void> reset(User user) {
        return setOrUndo(user.id(), null);
    }

    private CompletableFuture<Void> setOrUndo(String userId, @Nullable ForwardingRules after) {
        ForwardingRules before = changed.get(userId);
        return set(userId, after).whenComplete((stored, failure) -> {
            synchronized (this) {
                if (failure != null && Objects.equals(changed.get(userId), after)) {
                    var unused = set(userId, before);
                }
            }
        });
    }

    private CompletableFuture<Void> set(String userId, @Nullable ForwardingRules rules) {
        changed.compute(userId, (id, old) -> rules);
        return table.put(userId, rules);
    }
}
