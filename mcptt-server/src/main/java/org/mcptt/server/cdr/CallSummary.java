package org.mcptt.server.cdr;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.floor.relay.Reception;
import org.mcptt.server.call.Call;
import org.mcptt.server.call.CallAttempt;
import org.mcptt.server.call.CallAttributes;
import org.mcptt.server.call.CallRecord;
import org.mcptt.server.call.CalledParty;
import org.mcptt.server.call.CommencementMode;
import org.mcptt.server.call.ReleaseCause;
import org.mcptt.server.media.MediaStatistics;
import org.mcptt.server.support.McpttWarning;
import org.mcptt.server.support.WireName;

/**
 * The call detail record (CDR) of an ended call, or the same fields for a call in progress. The store, the CSV export
 * and the admin API all use this flat form, and {@code openapi.yaml} documents its fields.
 * @param askedMode the commencement mode that the caller requested
 * @param floorTurns how many times the floor was granted
 */
@WireName("CallSummary")
public record CallSummary(
        String id,
        String state,
        String caller,
        String callee,
        boolean emergency,
        Map<String, String> services,
        String askedMode,
        String mode,
        String modeReason,
        String outcome,
        String status,
        String reason,
        Instant started,
        @Nullable Instant answered,
        @Nullable Instant ended,
        boolean floorControl,
        String floorHolder,
        int floorTurns,
        Speech fromCaller,
        Speech fromCallee,
        List<CallAttributes.Dialog> legs) {
    public static final String OVER = "over";

    /** The key in {@link #services} of the IMS charging identifier. */
    static final String ICID = "icid";

    /** Text is truncated to this length, because a peer can send a name as long as a whole SIP message. */
    private static final int MAX_TEXT_LENGTH = 1000;

    /** The statistics of the RTP that one party sent. */
    @WireName("CallSummarySpeech")
    public record Speech(long packets, long lost, double jitterMs) {
        static final Speech NONE = new Speech(0, 0, 0);
    }

    public static CallSummary of(CallRecord record) {
        return of(record.attempt(), record.calledParty(), record.conversation(), Optional.of(record));
    }

    public static CallSummary of(Call.Snapshot live) {
        return of(live.attempt(), live.calledParty(), live.conversation(), Optional.empty());
    }

    private static CallSummary of(
            CallAttempt attempt,
            CalledParty calledParty,
            Optional<CallRecord.Conversation> conversation,
            Optional<CallRecord> record) {
        Map<String, String> services = new LinkedHashMap<>();
        attempt.attributes().all().forEach((key, value) -> services.put(key.toString(), truncate(value)));
        attempt.attributes().chargingId().ifPresent(id -> services.put(ICID, id.value()));
        Optional<ReleaseCause> cause = record.map(CallRecord::cause);
        Optional<MediaStatistics> media = conversation.map(CallRecord.Conversation::media);
        return new CallSummary(
                attempt.id(),
                record.isPresent() ? OVER : conversation.isPresent() ? "connected" : "ringing",
                truncate(attempt.callerId()),
                truncate(calledParty.id()),
                record.isPresent()
                        ? attempt.priority().wasEverEmergency()
                        : attempt.priority().isEmergency(),
                services,
                attempt.attributes().requestedMode().word(),
                calledParty.commencement() == CommencementMode.UNSPECIFIED
                        ? ""
                        : calledParty.commencement().toString(),
                calledParty.modeReason(),
                cause.map(end -> end.outcome().toString()).orElse(""),
                cause.filter(end -> conversation.isEmpty())
                        .map(end -> McpttWarning.statusOf(end.response()))
                        .orElse(""),
                truncate(cause.map(ReleaseCause::reason).orElse("")),
                attempt.started(),
                conversation.map(CallRecord.Conversation::answered).orElse(null),
                record.map(CallRecord::ended).orElse(null),
                conversation.filter(CallRecord.Conversation::floorControl).isPresent(),
                media.filter(any -> record.isEmpty())
                        .map(MediaStatistics::holderId)
                        .orElse(""),
                media.map(all -> all.relay().floorTurns()).orElse(0),
                media.map(all -> speech(all.relay().callerToCallee(), all.fromCaller()))
                        .orElse(Speech.NONE),
                media.map(all -> speech(all.relay().calleeToCaller(), all.fromCallee()))
                        .orElse(Speech.NONE),
                Stream.concat(
                                Stream.of(new CallAttributes.Dialog(attempt.callerId(), attempt.callId())),
                                attempt.attributes().dialogs().stream())
                        .map(leg -> new CallAttributes.Dialog(truncate(leg.party()), truncate(leg.callId())))
                        .toList());
    }

    private static Speech speech(long packets, Reception reception) {
        return new Speech(packets, reception.lost(), reception.jitterMs());
    }

    private static String truncate(String text) {
        return text.length() > MAX_TEXT_LENGTH ? text.substring(0, MAX_TEXT_LENGTH) + "..." : text;
    }
}
