package org.mcptt.server.simulation;

import java.time.Duration;
import java.util.Collection;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.server.identity.profile.ForwardingRules;
import org.mcptt.server.identity.profile.ForwardingRules.Condition;
import org.mcptt.server.identity.profile.FunctionalAlias;
import org.mcptt.server.identity.profile.Right;
import org.mcptt.server.identity.profile.User;
import org.mcptt.server.identity.profile.UserDirectory;

/** The provisioned rights, lists and forwarding of one simulated user. An empty list restricts nothing. */
record UserProfile(
        String name,
        Set<Right> rights,
        List<String> mayCall,
        List<String> mayBeCalledBy,
        List<String> emergencyRecipients,
        Map<Condition, String> forwarding,
        int floorPriority) {
    static final List<String> NAMES = List.of("alice", "bob", "carol", "dave");

    /** These rights override the lists, so few users get them. */
    private static final Set<Right> LIST_OVERRIDES =
            EnumSet.of(Right.PRIVATE_CALL_TO_ANY_USER, Right.TO_RECEIVE_PRIVATE_CALL_FROM_ANY_USER);

    private static final List<Right> ALL = List.of(Right.values());
    private static final List<Right> BASIC =
            List.of(Right.PRIVATE_CALL, Right.PRIVATE_CALL_PARTICIPATION, Right.EMERGENCY_PRIVATE_CALL);

    static List<String> others(String name) {
        return NAMES.stream().filter(other -> !other.equals(name)).toList();
    }

    /** Draws a profile. {@code strictness} is the percentage of rights withheld; twice that of the lists restrict. */
    static UserProfile random(String name, int strictness, SeededRandom random) {
        Set<Right> rights = EnumSet.noneOf(Right.class);
        ALL.stream()
                .filter(right -> random.chance(LIST_OVERRIDES.contains(right) ? 20 : 100 - strictness))
                .forEach(rights::add);
        Map<Condition, String> forwarding = new EnumMap<>(Condition.class);
        for (Condition condition : Condition.values()) {
            if (random.chance(condition == Condition.ALWAYS ? 8 : 20)) {
                forwarding.put(condition, random.pick(others(name)));
            }
        }
        Supplier<List<String>> list = () -> random.chance(2 * strictness) ? someOthers(name, random) : List.of();
        return new UserProfile(name, rights, list.get(), list.get(), list.get(), forwarding, random.chance(30) ? 9 : 5);
    }

    private static List<String> someOthers(String name, SeededRandom random) {
        return Stream.generate(() -> random.pick(others(name)))
                .limit(2)
                .distinct()
                .toList();
    }

    /** Returns a copy in which one right is withdrawn or granted, or one list is replaced. */
    UserProfile withRandomChange(SeededRandom random) {
        Set<Right> changed = EnumSet.copyOf(rights);
        int what = random.below(6);
        Right right = random.pick(what == 2 ? ALL : BASIC);
        if (what >= 2 && !changed.remove(right)) {
            changed.add(right);
        }
        return new UserProfile(
                name,
                changed,
                what == 0 ? someOthers(name, random) : mayCall,
                what == 1 ? someOthers(name, random) : mayBeCalledBy,
                emergencyRecipients,
                forwarding,
                floorPriority);
    }

    boolean has(Right right) {
        return rights.contains(right);
    }

    static UserDirectory directory(Collection<UserProfile> profiles) {
        return new UserDirectory(
                profiles.stream().map(UserProfile::user).toList(),
                List.of(new FunctionalAlias(
                        CallIntent.ALIAS,
                        ids(NAMES),
                        3,
                        true,
                        FunctionalAlias.Selection.FREE_FIRST,
                        Set.of(),
                        Set.of())));
    }

    private User user() {
        Map<Condition, String> targets = new HashMap<>(forwarding);
        targets.replaceAll((condition, target) -> SipText.id(target));
        return new User(
                SipText.id(name),
                "",
                List.of(SipText.publicIdentity(name), "tel:" + SipText.number(name)),
                rights,
                ids(mayCall),
                ids(mayBeCalledBy),
                ids(emergencyRecipients),
                Set.of(),
                new ForwardingRules(targets, Duration.ofSeconds(2)),
                null,
                null,
                List.of(),
                floorPriority,
                Integer.MAX_VALUE);
    }

    private static Set<String> ids(List<String> names) {
        return names.stream().map(SipText::id).collect(Collectors.toSet());
    }

    @Override
    public String toString() {
        return name + " lacks " + EnumSet.complementOf(EnumSet.copyOf(rights)) + " may-call " + mayCall
                + " may-be-called-by " + mayBeCalledBy + " emergency-recipients " + emergencyRecipients + " forwarding "
                + forwarding;
    }
}
