package org.mcptt.client.event;

import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Says in plain words what a refusal, or an offer to call off-network, means for the user.
 *
 * <p>Internal: this type is not part of the client's API.
 */
public final class Explanation {
    /** Maps MCPTT warning codes (TS 24.379 4.4.2) to explanations, in which {@code %s} is the other user. */
    private static final Map<String, String> WARNINGS = Map.ofEntries(
            Map.entry("107", "you are not allowed to make private calls"),
            Map.entry("110", "%s declined the call"),
            Map.entry("124", "there are already as many calls as are allowed"),
            Map.entry("125", "you are not allowed to ask for an automatic answer"),
            Map.entry("126", "you are not allowed to make calls that ring"),
            Map.entry("127", "%s is not allowed to take private calls"),
            Map.entry("141", "the server does not know you"),
            Map.entry("143", "you are not allowed to force an answer"),
            Map.entry("144", "you are not allowed to call %s"),
            Map.entry("145", "the server cannot tell whom you mean by %s"),
            Map.entry("146", "%s has not said how calls are to be answered"),
            Map.entry("151", "you are not allowed to ask for a call back"),
            Map.entry("152", "you are not allowed to cancel a call-back request"),
            Map.entry("156", "you are not allowed to call several users at once"),
            Map.entry("158", "you are not allowed to make another handset call"),
            Map.entry("159", "%s does not accept calls from you"),
            Map.entry("170", "you are not allowed to make that transfer"),
            Map.entry("171", "your alias is not allowed to call %s"),
            Map.entry("172", "%s does not accept calls from your alias"),
            Map.entry("173", "you are not allowed to forward calls there"),
            Map.entry("174", "the call was forwarded too many times"),
            Map.entry("201", "you are not allowed to hold that alias"));

    private static final Map<String, String> STATUSES = Map.of(
            "404", "%s is unknown, or cannot be reached",
            "480", "%s did not answer",
            "486", "%s is busy",
            "488", "%s has no codec that you have",
            "600", "%s is busy",
            "603", "%s declined the call");

    private Explanation() {}

    /**
     * Returns an explanation such as {@code bob does not accept calls from you (403/159)}, or empty if there is nothing
     * to add to the event's own reason.
     */
    public static Optional<String> of(Event event) {
        if (event.type() == EventType.DIRECT_OFFERED) {
            return Optional.of(
                    "the server cannot be reached; your profile allows calls without it: give the command direct");
        }
        boolean call = event.type() == EventType.ENDED
                && Set.of("refused", "unreachable").contains(event.get("cause"));
        if (!call && event.type() != EventType.REFUSED) {
            return Optional.empty();
        }
        return Optional.ofNullable(WARNINGS.get(event.get("warning")))
                .or(() -> Optional.ofNullable(call ? STATUSES.get(event.result()) : null))
                .map(words -> Event.printable(
                        words.replace("%s", event.get("peer").isEmpty() ? "the user" : nameOf(event.get("peer"))) + " ("
                                + event.result() + ")"));
    }

    /** Replaces each MCPTT ID in the text with its user part. */
    public static String nameOf(String ids) {
        return ids.replaceAll("sips?:([^@,]+)@[^,]*", "$1");
    }
}
