package org.mcptt.server.simulation;

import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.mcptt.server.call.CallRecord;

/**
 * Checks that every INVITE gets exactly one final response and every call exactly one CDR. A REFER that places a call
 * counts as its INVITE.
 */
final class FinalResponseChecker {
    private static final Map<String, CoveragePoint> REASONS = Map.of(
            "a right was withdrawn", CoveragePoint.ENDED_BY_WITHDRAWN_RIGHT,
            "no longer responds", CoveragePoint.ENDED_BY_VANISHED_HANDSET,
            "never acknowledged", CoveragePoint.ENDED_BY_MISSING_ACK,
            "nobody took the floor", CoveragePoint.ENDED_BY_IDLE_FLOOR,
            "maximum duration", CoveragePoint.ENDED_BY_MAXIMUM_DURATION,
            "pre-empted", CoveragePoint.EMERGENCY_PRE_EMPTION);

    private final SimulationContext context;
    private final Map<String, SipText> unanswered = new LinkedHashMap<>();
    private final Map<String, SipText> answers = new HashMap<>();

    FinalResponseChecker(SimulationContext context) {
        this.context = context;
    }

    /** Observes a message that the server receives or sends, including retransmissions. */
    void onMessage(boolean sent, SipText message) {
        if (!message.method.equals("INVITE") && !message.method.equals("REFER")) {
            return;
        }
        if (!sent && message.status == 0 && !answers.containsKey(message.branch)) {
            unanswered.put(message.branch, message);
        } else if (sent && message.status >= 200) {
            SipText first = answers.putIfAbsent(message.branch, message);
            boolean awaited = unanswered.remove(message.branch) != null;
            context.require(
                    first == null
                            ? awaited
                            : first.status == message.status
                                    && first.header("To").equals(message.header("To")),
                    Rule.ANSWERS,
                    () -> message + " follows " + first);
        }
    }

    void onRecord(ObservedCall call, CallRecord record) {
        context.trace(() -> "record [" + record.attempt().callId() + "] "
                + record.cause().outcome() + ": " + record.cause().reason());
        context.require(++call.records == 1, Rule.ANSWERS, () -> "a second record of " + call);
        context.cover(CoveragePoint.valueOf("RECORD_" + record.cause().outcome().name()));
        REASONS.forEach(
                (words, point) -> context.coverIf(record.cause().reason().contains(words), point));
    }

    void checkAtEnd(Collection<ObservedCall> calls) {
        context.require(unanswered.isEmpty(), Rule.ANSWERS, () -> "no final answer to " + unanswered.values());
        for (ObservedCall call : calls) {
            context.require(
                    call.requestedAt == SimulationContext.NEVER || call.records > 0,
                    Rule.ANSWERS,
                    () -> "no record of " + call);
        }
    }
}
