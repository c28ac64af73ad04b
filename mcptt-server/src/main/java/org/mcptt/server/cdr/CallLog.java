package org.mcptt.server.cdr;

import java.time.Duration;
import org.mcptt.server.call.CallRecord;
import org.mcptt.server.call.ChargingId;
import org.mcptt.server.call.CommencementMode;
import org.mcptt.server.call.Outcome;
import org.mcptt.server.support.LogLine;
import org.mcptt.server.support.McpttWarning;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/** Writes one log line for each call that ends or is refused. */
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
                .word("outcome", record.cause().outcome());
        if (record.conversation().isEmpty()) {
            line.status(record.cause().response());
        }
        if (record.cause().outcome() == Outcome.REFUSED) {
            line.ofKind((isEmergency(record) ? "emergency" : "call") + " refused "
                    + McpttWarning.statusOf(record.cause().response()));
        }
        line.field("caller", record.attempt().callerId())
                .field("callee", record.calledParty().id())
                .field("reason", record.cause().reason());
        if (record.calledParty().commencement() != CommencementMode.UNSPECIFIED) {
            line.field("mode", record.calledParty().commencement());
        }
        record.attempt().attributes().all().forEach((key, value) -> line.field(key.toString(), value));
        record.conversation()
                .ifPresent(conversation -> line.field(
                                "duration",
                                Math.round(Duration.between(conversation.answered(), record.ended())
                                                                .toMillis()
                                                        / 100.0)
                                                / 10.0
                                        + "s")
                        .field(
                                "turns",
                                conversation.floorControl()
                                        ? conversation.media().relay().floorTurns()
                                        : "")
                        .field(
                                "packets",
                                conversation.media().relay().callerToCallee() + "/"
                                        + conversation.media().relay().calleeToCaller()));
        return line.field("caller-leg", record.attempt().callId())
                .field("callee-leg", record.calledParty().callId())
                .field(
                        CallSummary.ICID,
                        record.attempt()
                                .attributes()
                                .chargingId()
                                .map(ChargingId::value)
                                .orElse(""));
    }

    private static boolean isEmergency(CallRecord record) {
        return record.attempt().priority().wasEverEmergency();
    }
}
