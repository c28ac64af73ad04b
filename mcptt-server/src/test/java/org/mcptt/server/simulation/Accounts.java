package org.mcptt.server.simulation;

import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.mcptt.server.call.CallRecord;

/** The rule on final answers and records. A REFER that places a call counts as its INVITE. */
final class Accounts {
    private static final Map<String, Sight> REASONS = Map.of(
            "a right was withdrawn", Sight.ENDED_BY_WITHDRAWN_RIGHT,
            "no longer responds", Sight.ENDED_BY_VANISHED_HANDSET,
            "never acknowledged", Sight.ENDED_BY_MISSING_ACK,
            "nobody took the floor", Sight.ENDED_BY_IDLE_FLOOR,
            "maximum duration", Sight.ENDED_BY_MAXIMUM_DURATION,
            "pre-empted", Sight.EMERGENCY_PRE_EMPTION);

    private final World world;
    private final Map<String, Sip> unanswered = new LinkedHashMap<>();
    private final Map<String, Sip> answers = new HashMap<>();

    Accounts(World world) {
        this.world = world;
    }

    /** Every copy that reaches the server, or leaves it. */
    void passed(boolean sent, Sip message) {
        if (!message.method.equals("INVITE") && !message.method.equals("REFER")) {
            return;
        }
        if (!sent && message.status == 0 && !answers.containsKey(message.branch)) {
            unanswered.put(message.branch, message);
        } else if (sent && message.status >= 200) {
            Sip first = answers.putIfAbsent(message.branch, message);
            boolean awaited = unanswered.remove(message.branch) != null;
            world.require(
                    first == null
                            ? awaited
                            : first.status == message.status
                                    && first.header("To").equals(message.header("To")),
                    Rule.ANSWERS,
                    () -> message + " follows " + first);
        }
    }

    void recorded(Call call, CallRecord record) {
        world.note(() -> "record [" + record.attempt().callId() + "] "
                + record.cause().outcome() + ": " + record.cause().reason());
        world.require(++call.records == 1, Rule.ANSWERS, () -> "a second record of " + call);
        world.saw(Sight.valueOf("RECORD_" + record.cause().outcome().name()));
        REASONS.forEach((words, sight) -> world.sawIf(record.cause().reason().contains(words), sight));
    }

    void close(Collection<Call> calls) {
        world.require(unanswered.isEmpty(), Rule.ANSWERS, () -> "no final answer to " + unanswered.values());
        for (Call call : calls) {
            world.require(call.asked == World.NEVER || call.records > 0, Rule.ANSWERS, () -> "no record of " + call);
        }
    }
}
