package org.mcptt.server.identity.profile;

import java.time.Duration;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.mcptt.server.support.WireName;

/** A user's call forwarding rules. Each target is an MCPTT ID or a functional alias. */
@WireName("ForwardingRules")
public record ForwardingRules(Map<Condition, String> targets, Duration noAnswerAfter) {
    public static final ForwardingRules NONE = new ForwardingRules(Map.of(), Duration.ofSeconds(20));

    /** The condition under which a call is forwarded. */
    public enum Condition {
        ALWAYS,
        NOT_REACHABLE,
        NO_ANSWER;

        /** Returns the name as the users file spells it. */
        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    public ForwardingRules {
        targets = Map.copyOf(targets);
    }

    public Optional<String> target(Condition condition) {
        return Optional.ofNullable(targets.get(condition));
    }

    public ForwardingRules with(Condition condition, Optional<String> target) {
        Map<Condition, String> changed = new HashMap<>(targets);
        changed.compute(condition, (key, old) -> target.orElse(null));
        return new ForwardingRules(changed, noAnswerAfter);
    }

    public ForwardingRules after(Duration wait) {
        return new ForwardingRules(targets, wait);
    }
}
