package org.mcptt.server.records;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.floor.relay.Reception;
import org.mcptt.server.call.Attempt;
import org.mcptt.server.call.Call;
import org.mcptt.server.call.CallRecord;
import org.mcptt.server.call.Ending;
import org.mcptt.server.call.Invitee;
import org.mcptt.server.call.Particulars;
import org.mcptt.server.commencement.Commencement;
import org.mcptt.server.emergency.Emergency;
import org.mcptt.server.media.MediaStatistics;
import org.mcptt.server.refusal.McpttWarning;
import org.mcptt.server.state.WireName;

/** One call, flat. The admin API's description says what each part means. */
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
        List<Particulars.Dialog> legs) {
    public static final String OVER = "over";

    /** A peer can make a name as long as a message. */
    private static final int LONGEST_TEXT = 1000;

    /** One party's RTP. */
    @WireName("CallSummarySpeech")
    public record Speech(long packets, long lost, double jitterMs) {
        static final Speech NONE = new Speech(0, 0, 0);
    }

    public static CallSummary of(CallRecord record) {
        return of(record.attempt(), record.invitee(), record.conversation(), Optional.of(record));
    }

    public static CallSummary of(Call.Snapshot live) {
        return of(live.attempt(), live.invitee(), live.conversation(), Optional.empty());
    }

    private static CallSummary of(
            Attempt attempt, Invitee invitee, Optional<CallRecord.Conversation> talk, Optional<CallRecord> record) {
        Map<String, String> services = new LinkedHashMap<>();
        attempt.particulars().all().forEach((key, value) -> services.put(key.toString(), cut(value)));
        Optional<Ending> ending = record.map(CallRecord::ending);
        Optional<MediaStatistics> media = talk.map(CallRecord.Conversation::media);
        return new CallSummary(
                attempt.id(),
                record.isPresent() ? OVER : talk.isPresent() ? "connected" : "ringing",
                cut(attempt.callerId()),
                cut(invitee.id()),
                record.isPresent()
                        ? attempt.particulars().get(Particulars.Key.EMERGENCY).isPresent()
                        : Emergency.isOn(attempt),
                services,
                attempt.particulars().asked().word(),
                invitee.commencement() == Commencement.UNSPECIFIED
                        ? ""
                        : invitee.commencement().toString(),
                invitee.modeReason(),
                ending.map(end -> end.outcome().toString()).orElse(""),
                ending.filter(end -> talk.isEmpty())
                        .map(end -> McpttWarning.statusOf(end.response()))
                        .orElse(""),
                cut(ending.map(Ending::reason).orElse("")),
                attempt.started(),
                talk.map(CallRecord.Conversation::answered).orElse(null),
                record.map(CallRecord::ended).orElse(null),
                talk.filter(CallRecord.Conversation::floorControl).isPresent(),
                media.filter(any -> record.isEmpty())
                        .map(MediaStatistics::holderId)
                        .orElse(""),
                media.map(all -> all.relay().floorTurns()).orElse(0),
                media.map(all -> speech(all.relay().callerToCallee(), all.fromCaller()))
                        .orElse(Speech.NONE),
                media.map(all -> speech(all.relay().calleeToCaller(), all.fromCallee()))
                        .orElse(Speech.NONE),
                Stream.concat(
                                Stream.of(new Particulars.Dialog(attempt.callerId(), attempt.callId())),
                                attempt.particulars().dialogs().stream())
                        .map(leg -> new Particulars.Dialog(cut(leg.party()), cut(leg.callId())))
                        .toList());
    }

    private static Speech speech(long packets, Reception reception) {
        return new Speech(packets, reception.lost(), reception.jitterMs());
    }

    private static String cut(String text) {
        return text.length() > LONGEST_TEXT ? text.substring(0, LONGEST_TEXT) + "..." : text;
    }
}
