package org.mcptt.server.store;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.mcptt.server.call.CallAttributes;
import org.mcptt.server.call.Outcome;
import org.mcptt.server.cdr.CallSummary;
import org.mcptt.server.cdr.RecordQuery;

/** Inserts, searches and deletes call detail records (CDRs) in the {@code calls} table. */
final class CallRows {
    private static final JsonFactory JSON = new JsonFactory();

    private CallRows() {}

    static void insert(Sql sql, CallSummary call) throws SQLException {
        sql.update(
                "INSERT INTO calls VALUES (NULL,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?)",
                call.id(),
                call.caller(),
                call.callee(),
                call.emergency(),
                json(
                        true,
                        call.services().entrySet().stream()
                                .flatMap(entry -> Stream.of(entry.getKey(), entry.getValue()))
                                .toList()),
                call.askedMode(),
                call.mode(),
                call.modeReason(),
                call.outcome(),
                call.status(),
                call.reason(),
                call.started().toEpochMilli(),
                call.answered() == null ? null : call.answered().toEpochMilli(),
                requireNonNull(call.ended()).toEpochMilli(),
                call.floorControl(),
                call.floorTurns(),
                call.fromCaller().packets(),
                call.fromCaller().lost(),
                call.fromCaller().jitterMs(),
                call.fromCallee().packets(),
                call.fromCallee().lost(),
                call.fromCallee().jitterMs(),
                json(
                        false,
                        call.legs().stream()
                                .flatMap(leg -> Stream.of(leg.party(), leg.callId()))
                                .toList()));
    }

    /** Deletes up to {@code limit} records of calls that ended before the time, and returns how many it deleted. */
    static int deleteEndedBefore(Sql sql, Instant time, int limit) throws SQLException {
        return sql.update(
                "DELETE FROM calls WHERE sequence IN (SELECT sequence FROM calls WHERE ended < ? LIMIT ?)",
                time.toEpochMilli(),
                limit);
    }

    static void search(Sql sql, RecordQuery query, Consumer<CallSummary> each) throws SQLException {
        List<String> conditions = new ArrayList<>(List.of("1"));
        List<Object> values = new ArrayList<>();
        BiConsumer<String, Optional<?>> where = (condition, value) -> value.ifPresent(given -> {
            conditions.add(condition);
            values.add(given);
        });
        where.accept("id = ?", query.id());
        where.accept("? IN (caller, callee)", query.user());
        where.accept("outcome = ?", query.outcome().map(Outcome::toString));
        where.accept("emergency = ?", query.emergency());
        where.accept("ended >= ?", query.since().map(Instant::toEpochMilli));
        where.accept("started < ?", query.until().map(Instant::toEpochMilli));
        where.accept("sequence < (SELECT max(sequence) FROM calls WHERE id = ?)", query.before());
        where.accept(
                "instr(lower(concat_ws(' ', id, caller, callee, services, outcome, status, reason, legs)), lower(?))",
                query.text());
        values.add(query.limit() == 0 ? -1 : query.limit());
        sql.query(
                "SELECT * FROM calls WHERE " + String.join(" AND ", conditions) + " ORDER BY sequence DESC LIMIT ?",
                row -> each.accept(read(row)),
                values.toArray());
    }

    private static CallSummary read(ResultSet row) throws SQLException {
        Map<String, String> services = new LinkedHashMap<>();
        List<CallAttributes.Dialog> legs = new ArrayList<>();
        pairs(row.getString("services"), services::put);
        pairs(row.getString("legs"), (party, callId) -> legs.add(new CallAttributes.Dialog(party, callId)));
        return new CallSummary(
                row.getString("id"),
                CallSummary.OVER,
                row.getString("caller"),
                row.getString("callee"),
                row.getBoolean("emergency"),
                services,
                row.getString("asked_mode"),
                row.getString("mode"),
                row.getString("mode_reason"),
                row.getString("outcome"),
                row.getString("status"),
                row.getString("reason"),
                Instant.ofEpochMilli(row.getLong("started")),
                row.getObject("answered") == null ? null : Instant.ofEpochMilli(row.getLong("answered")),
                Instant.ofEpochMilli(row.getLong("ended")),
                row.getBoolean("floor_control"),
                "",
                row.getInt("floor_turns"),
                speech(row, "caller"),
                speech(row, "callee"),
                legs);
    }

    private static CallSummary.Speech speech(ResultSet row, String party) throws SQLException {
        return new CallSummary.Speech(
                row.getLong(party + "_packets"), row.getLong(party + "_lost"), row.getDouble(party + "_jitter_ms"));
    }

    private static String json(boolean object, List<String> texts) {
        StringWriter text = new StringWriter();
        try (JsonGenerator out = JSON.createGenerator(text)) {
            if (object) {
                out.writeStartObject();
            } else {
                out.writeStartArray();
            }
            for (int i = 0; i < texts.size(); i++) {
                if (object && i % 2 == 0) {
                    out.writeFieldName(texts.get(i));
                } else {
                    out.writeString(texts.get(i));
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }

    private static void pairs(String json, BiConsumer<String, String> each) throws SQLException {
        try (JsonParser in = JSON.createParser(json)) {
            in.nextToken();
            for (JsonToken token = in.nextToken(); token != null && !token.isStructEnd(); token = in.nextToken()) {
                String first = in.getText();
                in.nextToken();
                each.accept(first, in.getText());
            }
        } catch (IOException e) {
            throw new SQLException("a call record is damaged", e);
        }
    }
}
