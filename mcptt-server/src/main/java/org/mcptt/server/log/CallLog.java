package org.mcptt.server.log;

import java.time.Duration;
import org.mcptt.server.call.CallRecord;
import org.mcptt.server.call.Outcome;
import org.mcptt.server.call.Particulars;
import org.mcptt.server.commencement.Commencement;
import org.mcptt.server.refusal.McpttWarning;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/** One line for each call's end or refusal. */
public final class CallLog {
    private static final Logger LOG = LoggerFactory.getLogger(CallLog.class);

    private CallLog() {}

    public static void write(CallRecord record) {
        LOG.atLevel(isEmergency(record) ? Level.WARN : Level.INFO).log("{}", fields(record));
    }

    public static String line(CallRecord record) {
        return fields(record).toString();
    }

    private static LogLine fields(CallRecord record) {
        LogLine line = (isEmergency(record) ? new LogLine().word("EMERGENCY") : new LogLine())
                .field("call", record.attempt().id())
                .word("outcome", record.ending().outcome());
        if (record.conversation().isEmpty()) {
            line.status(record.ending().response());
        }
        if (record.ending().outcome() == Outcome.REFUSED) {
            line.ofKind((isEmergency(record) ? "emergency" : "call") + " refused "
                    + McpttWarning.statusOf(record.ending().response()));
        }
        line.field("caller", record.attempt().callerId())
                .field("callee", record.invitee().id())
                .field("reason", record.ending().reason());
        if (record.invitee().commencement() != Commencement.UNSPECIFIED) {
            line.field("mode", record.invitee().commencement());
        }
        record.attempt().particulars().all().forEach((key, value) -> line.field(key.toString(), value));
        record.conversation()
                .ifPresent(talk -> line.field(
                                "duration",
                                Math.round(Duration.between(talk.answered(), record.ended())
                                                                .toMillis()
                                                        / 100.0)
                                                / 10.0 + "s")
                        .field(
                                "turns",
                                talk.floorControl() ? talk.media().relay().floorTurns() : "")
                        .field(
                                "packets",
                                talk.media().relay().callerToCallee() + "/"
                                        + talk.media().relay().calleeToCaller()));
        return line.field("caller-leg", record.attempt().callId())
                .field("callee-leg", record.invitee().callId());
    }

    private static boolean isEmergency(CallRecord record) {
        return record.attempt().particulars().get(Particulars.Key.EMERGENCY).isPresent();
    }
}
