package org.mcptt.server.call;

import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.floor.server.Party;
import org.mcptt.sip.body.McpttInfo;

/**
 * The priority of a call or of a call request: normal, or emergency.
 *
 * @param declaredBy the parties who are in the emergency state, in the order in which they declared it
 * @param wasEverEmergency whether an emergency was declared at any time, even if it has been cancelled since
 */
public record Priority(List<Party> declaredBy, boolean wasEverEmergency) {
    public static final Priority NORMAL = new Priority(List.of(), false);

    /** The priority of a call whose emergency has been cancelled. */
    public static final Priority CANCELLED = new Priority(List.of(), true);

    /** Returns the priority that a caller asks for in an initial request. The caller's rights are not checked here. */
    public static Priority requestedIn(McpttInfo info) {
        return info.isSet(McpttInfo.Element.EMERGENCY_IND) ? NORMAL.withEmergencyOf(Party.CALLER) : NORMAL;
    }

    public boolean isEmergency() {
        return !declaredBy.isEmpty();
    }

    public Priority withEmergencyOf(Party party) {
        return new Priority(
                Stream.concat(declaredBy.stream(), Stream.of(party)).distinct().toList(), true);
    }

    /** Returns {@code caller} if the caller is in the emergency state, followed by {@code callee} if the callee is. */
    public <T> Stream<T> declarers(T caller, T callee) {
        return Stream.of(Party.values())
                .filter(declaredBy::contains)
                .map(party -> party == Party.CALLER ? caller : callee);
    }

    /** Returns the value of {@link CallAttributes.Key#EMERGENCY}, which is logged, stored and sent to other members. */
    String toAttribute() {
        return isEmergency() ? declaredBy.stream().map(Priority::nameOf).collect(Collectors.joining(",")) : "cancelled";
    }

    static Priority fromAttribute(String value) {
        return new Priority(
                Stream.of(value.split(",", -1))
                        .flatMap(name -> Stream.of(Party.values())
                                .filter(party -> nameOf(party).equals(name)))
                        .toList(),
                true);
    }

    private static String nameOf(Party party) {
        return party.name().toLowerCase(Locale.ROOT);
    }
}
