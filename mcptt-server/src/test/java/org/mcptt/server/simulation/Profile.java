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

/** What the users file says of one user. An empty list restricts nothing. */
record Profile(
        String name,
        Set<Right> rights,
        List<String> mayCall,
        List<String> mayBeCalledBy,
        List<String> emergencyRecipients,
        Map<Condition, String> forwarding,
        int floorPriority) {
    static final List<String> NAMES = List.of("alice", "bob", "carol", "dave");

    /** These would make the lists idle, so few have them. */
    private static final Set<Right> BEYOND_LISTS =
            EnumSet.of(Right.PRIVATE_CALL_TO_ANY_USER, Right.TO_RECEIVE_PRIVATE_CALL_FROM_ANY_USER);

    private static final List<Right> ALL = List.of(Right.values());
    private static final List<Right> BASIC =
            List.of(Right.PRIVATE_CALL, Right.PRIVATE_CALL_PARTICIPATION, Right.EMERGENCY_PRIVATE_CALL);

    static List<String> others(String name) {
        return NAMES.stream().filter(other -> !other.equals(name)).toList();
    }

    /** {@code strictness} is the percentage of rights that are lacking, and of lists that restrict. */
    static Profile draw(String name, int strictness, Dice dice) {
        Set<Right> rights = EnumSet.noneOf(Right.class);
        ALL.stream()
                .filter(right -> dice.chance(BEYOND_LISTS.contains(right) ? 20 : 100 - strictness))
                .forEach(rights::add);
        Map<Condition, String> forwarding = new EnumMap<>(Condition.class);
        for (Condition condition : Condition.values()) {
            if (dice.chance(condition == Condition.ALWAYS ? 8 : 20)) {
                forwarding.put(condition, dice.pick(others(name)));
            }
        }
        Supplier<List<String>> list = () -> dice.chance(2 * strictness) ? someOthers(name, dice) : List.of();
        return new Profile(name, rights, list.get(), list.get(), list.get(), forwarding, dice.chance(30) ? 9 : 5);
    }

    private static List<String> someOthers(String name, Dice dice) {
        return Stream.generate(() -> dice.pick(others(name)))
                .limit(2)
                .distinct()
                .toList();
    }

    /** With a right withdrawn or given back, or with a new list. */
    Profile changed(Dice dice) {
        Set<Right> changed = EnumSet.copyOf(rights);
        int what = dice.below(6);
        Right right = dice.pick(what == 2 ? ALL : BASIC);
        if (what >= 2 && !changed.remove(right)) {
            changed.add(right);
        }
        return new Profile(
                name,
                changed,
                what == 0 ? someOthers(name, dice) : mayCall,
                what == 1 ? someOthers(name, dice) : mayBeCalledBy,
                emergencyRecipients,
                forwarding,
                floorPriority);
    }

    boolean has(Right right) {
        return rights.contains(right);
    }

    static UserDirectory directory(Collection<Profile> profiles) {
        return new UserDirectory(
                profiles.stream().map(Profile::user).toList(),
                List.of(new FunctionalAlias(
                        Order.ALIAS, ids(NAMES), 3, true, FunctionalAlias.Selection.FREE_FIRST, Set.of(), Set.of())));
    }

    private User user() {
        Map<Condition, String> targets = new HashMap<>(forwarding);
        targets.replaceAll((condition, target) -> Sip.id(target));
        return new User(
                Sip.id(name),
                "",
                List.of(Sip.publicIdentity(name)),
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
        return names.stream().map(Sip::id).collect(Collectors.toSet());
    }

    @Override
    public String toString() {
        return name + " lacks " + EnumSet.complementOf(EnumSet.copyOf(rights)) + " may-call " + mayCall
                + " may-be-called-by " + mayBeCalledBy + " emergency-recipients " + emergencyRecipients + " forwarding "
                + forwarding;
    }
}
