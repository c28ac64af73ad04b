package org.mcptt.server.service.emergency;

import java.util.Locale;
import java.util.Optional;
import org.mcptt.floor.server.Party;
import org.mcptt.server.call.CallAttempt;
import org.mcptt.server.call.CallAttributes;
import org.mcptt.server.call.Priority;
import org.mcptt.server.support.LogLine;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A call's emergency and its alert, as its particulars hold them. */
record EmergencyState(CallAttempt attempt) {
    private static final Logger LOG = LoggerFactory.getLogger(EmergencyState.class);

    /** What became of the alert. */
    enum Alert {
        RAISED,
        REFUSED,
        CANCELLED
    }

    boolean hasAlert(Alert alert) {
        return attempt.attributes().get(CallAttributes.Key.ALERT).equals(Optional.of(name(alert)));
    }

    void enter(Party party, String userId) {
        attempt.attributes().priority(attempt.priority().withEmergencyOf(party));
        log("declared", userId);
    }

    void cancel(String userId) {
        attempt.attributes().priority(Priority.CANCELLED);
        log("cancelled", userId);
    }

    void alert(Alert alert) {
        attempt.attributes().put(CallAttributes.Key.ALERT, name(alert));
    }

    /** At once: the call's own line comes only at its end. */
    private void log(String what, String userId) {
        LOG.warn(
                "{}",
                new LogLine()
                        .word("EMERGENCY")
                        .field("call", attempt.id())
                        .word(what)
                        .field("by", userId)
                        .field(
                                "alert",
                                attempt.attributes()
                                        .get(CallAttributes.Key.ALERT)
                                        .orElse("")));
    }

    private static String name(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }
}
