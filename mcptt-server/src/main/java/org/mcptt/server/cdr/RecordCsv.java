package org.mcptt.server.cdr;

import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.mcptt.server.call.CallAttributes;

/** Formats call detail records as CSV (RFC 4180). */
public final class RecordCsv {
    private record Column(String heading, Function<CallSummary, @Nullable Object> value) {}

    private static final List<Column> COLUMNS = List.of(
            new Column("id", CallSummary::id),
            new Column("started", CallSummary::started),
            new Column("answered", CallSummary::answered),
            new Column("ended", CallSummary::ended),
            new Column("caller", CallSummary::caller),
            new Column("callee", CallSummary::callee),
            new Column("caller_alias", call -> call.services().get(CallAttributes.Key.CALLER_ALIAS.toString())),
            new Column("callee_alias", call -> call.services().get(CallAttributes.Key.CALLEE_ALIAS.toString())),
            new Column("emergency", CallSummary::emergency),
            new Column("asked_mode", CallSummary::askedMode),
            new Column("mode", CallSummary::mode),
            new Column("mode_reason", CallSummary::modeReason),
            new Column("outcome", CallSummary::outcome),
            new Column("status", CallSummary::status),
            new Column("reason", CallSummary::reason),
            new Column("floor_control", CallSummary::floorControl),
            new Column("floor_turns", CallSummary::floorTurns),
            new Column("caller_packets", call -> call.fromCaller().packets()),
            new Column("caller_lost", call -> call.fromCaller().lost()),
            new Column("caller_jitter_ms", call -> call.fromCaller().jitterMs()),
            new Column("callee_packets", call -> call.fromCallee().packets()),
            new Column("callee_lost", call -> call.fromCallee().lost()),
            new Column("callee_jitter_ms", call -> call.fromCallee().jitterMs()),
            new Column(
                    "services",
                    call -> call.services().entrySet().stream()
                            .map(Object::toString)
                            .collect(Collectors.joining(" "))),
            new Column(
                    "call_ids",
                    call -> call.legs().stream()
                            .map(CallAttributes.Dialog::callId)
                            .collect(Collectors.joining(" "))),
            new Column("icid", call -> call.services().get(CallSummary.ICID)));

    private RecordCsv() {}

    public static String headings() {
        return COLUMNS.stream().map(Column::heading).collect(Collectors.joining(",", "", "\r\n"));
    }

    public static String row(CallSummary call) {
        return COLUMNS.stream()
                .map(column -> cell(Objects.toString(column.value().apply(call), "")))
                .collect(Collectors.joining(",", "", "\r\n"));
    }

    /**
     * Quotes and escapes a cell. An apostrophe before =, +, - or @ prevents formula injection, also in a spreadsheet
     * that splits cells at semicolons.
     */
    private static String cell(String value) {
        String text = value.replaceAll("(^|[;\\t\\r\\n])(?=[\\s\"]*[=+@-])", "$1'");
        return text.chars().anyMatch(c -> ",;\"\r\n\t".indexOf(c) >= 0) ? '"' + text.replace("\"", "\"\"") + '"' : text;
    }
}
