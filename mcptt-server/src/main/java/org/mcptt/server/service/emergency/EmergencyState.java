package org.mcptt.server.service.emergency;

import java.util.Locale;
import java.util.Optional;
import org.mcptt.floor.server.Party;
import org.mcptt.server.call.CallAttempt;
import org.mcptt.server.call.CallAttributes;
import org.mcptt.server.call.Priority;
import org.mcptt.server.support.LogLine;

/** Reads and changes the emergency and alert state of a call, which is kept in the call's attributes. */
record EmergencyState(CallAttempt attempt) {

    /** The state of the emergency alert that a party has requested. */
    enum Alert {
        RAISED,
        REFUSED,
        CANCELLED
    }

    boolean hasAlert(Alert alert) {
        return attempt.attributes().get(CallAttributes.Key.ALERT).equals(Optional.of(name(alert)));
    }

    /** Puts the party in the emergency state, and returns the line for the log. */
    LogLine enter(Party party, String userId) {
        attempt.attributes().priority(attempt.priority().withEmergencyOf(party));
        return logLine("declared", userId);
    }

    /** Cancels the emergency for both parties, and returns the line for the log. */
    LogLine cancel(String userId) {
        attempt.attributes().priority(Priority.CANCELLED);
        return logLine("cancelled", userId);
    }

    void alert(Alert alert) {
        attempt.attributes().put(CallAttributes.Key.ALERT, name(alert));
    }

    /** Builds a line to be logged immediately, because the call's own log line is written only when the call ends. */
    private LogLine logLine(String what, String userId) {
        return new LogLine()
                .word("EMERGENCY")
                .field("call", attempt.id())
                .word(what)
                .field("by", userId)
                .field(
                        "alert",
                        attempt.attributes().get(CallAttributes.Key.ALERT).orElse(""));
    }

    private static String name(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }
}
