package org.mcptt.server.forwarding;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import org.mcptt.server.user.ForwardingRules;
import org.mcptt.server.user.Right;
import org.mcptt.server.user.User;

/** Each user's forwarding: as provisioned, until the user changes it. For all threads. */
public final class ForwardingSettings {
    private final Map<String, ForwardingRules> changed = new ConcurrentHashMap<>();

    /** None for a user who lacks the right. */
    public ForwardingRules of(User user) {
        return user.may(Right.CALL_FORWARDING)
                ? changed.getOrDefault(user.id(), user.forwarding())
                : ForwardingRules.NONE;
    }

    public void change(User user, UnaryOperator<ForwardingRules> change) {
        changed.compute(user.id(), (id, old) -> change.apply(old == null ? user.forwarding() : old));
    }
}
