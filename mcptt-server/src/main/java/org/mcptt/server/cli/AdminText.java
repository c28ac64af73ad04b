package org.mcptt.server.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Formats the admin API's JSON responses as text for a terminal. */
final class AdminText {
    private AdminText() {}

    /** Formats any JSON object as a table with one line for each key that has a value. */
    static List<String> fields(JsonNode object) {
        return table(object.properties().stream()
                .map(entry -> List.of(
                        entry.getKey().replaceAll("[A-Z]", " $0").toLowerCase(Locale.ROOT), text(entry.getValue())))
                .filter(row -> !row.get(1).isEmpty())
                .toList());
    }

    static List<String> forwarding(JsonNode rules) {
        return cells(rules, "always", "notReachable", "noAnswer").stream().allMatch(String::isEmpty)
                ? List.of("no forwarding")
                : fields(rules);
    }

    static List<String> users(JsonNode page) {
        List<String> lines = new ArrayList<>(list(
                page.path("users"),
                "no users",
                List.of("USER", "NAME", "DEVICES", "ALIASES", "CALLS"),
                user -> List.of(
                        text(user.path("id")),
                        text(user.path("name")),
                        user.path("devices")
                                .valueStream()
                                .map(device ->
                                        (text(device.path("id")) + " " + text(device.path("answerMode"))).strip())
                                .collect(Collectors.joining(", ")),
                        text(user.path("aliases")),
                        text(user.path("calls")))));
        if (page.path("total").asInt() > page.path("users").size()) {
            lines.add(page.path("users").size() + " of " + page.path("total").asInt()
                    + "; narrow the search, or raise --limit");
        }
        return lines;
    }

    static List<String> cluster(JsonNode cluster) {
        return Stream.concat(
                        list(
                                cluster.path("members"),
                                "this server has no cluster",
                                List.of("MEMBER", "STATE", "CALLS", "EMERGENCIES", "VERSION", "USERS"),
                                member -> cells(member, "id", "state", "calls", "emergencies", "version", "users"))
                                .stream(),
                        cluster.path("problems").valueStream().map(problem -> "problem: " + text(problem)))
                .toList();
    }

    static List<String> aliases(JsonNode aliases) {
        return list(
                aliases,
                "no aliases",
                List.of("ALIAS", "MOST", "HOLDERS"),
                alias -> cells(alias, "id", "maxHolders", "holders"));
    }

    static List<String> calls(JsonNode calls) {
        return list(
                calls,
                "no calls in progress",
                List.of(
                        "CALL",
                        "STARTED",
                        "CALLER",
                        "CALLEE",
                        "STATE",
                        "FLOOR",
                        calls.path(0).hasNonNull("member") ? "MEMBER" : ""),
                call -> row(call, "state", "floorHolder", "member"));
    }

    static List<String> records(JsonNode calls) {
        return list(
                calls,
                "no records",
                List.of("CALL", "STARTED", "CALLER", "CALLEE", "OUTCOME", "STATUS", "REASON"),
                call -> row(call, "outcome", "status", "reason"));
    }

    static List<String> flow(JsonNode trace) {
        return list(
                trace.path("messages"),
                "no messages of this call are kept on this server; in a cluster, ask the call's member",
                List.of("TIME", "PARTY", "", "MESSAGE"),
                message -> List.of(
                        text(message.path("time")).replaceAll(".*T(.{1,12}).*", "$1"),
                        text(trace.path("parties").path(message.path("party").asInt())),
                        message.path("sent").asBoolean() ? "<-- server" : "--> server",
                        text(message.path("label"))));
    }

    static List<String> why(JsonNode dryRun) {
        List<String> lines =
                new ArrayList<>(List.of(text(dryRun.path("caller")) + " calls " + text(dryRun.path("callee"))));
        table(dryRun.path("checks")
                        .valueStream()
                        .map(check -> cells(check, "result", "check"))
                        .toList())
                .forEach(line -> lines.add("  " + line));
        if (dryRun.path("allowed").asBoolean()) {
            lines.add("allowed: " + text(dryRun.path("invited")) + " is invited");
            lines.add("device: " + text(dryRun.path("device")));
            lines.add("mode: " + (text(dryRun.path("mode")) + " (" + text(dryRun.path("modeReason")) + ")").strip());
        } else {
            lines.add((text(dryRun.path("status")).equals("480/175") ? "redirected " : "refused ")
                    + text(dryRun.path("status")) + ": " + text(dryRun.path("reason")));
        }
        return lines;
    }

    private static List<String> row(JsonNode call, String... more) {
        return Stream.concat(
                        Stream.of(
                                text(call.path("id")) + (call.path("emergency").asBoolean() ? " EMERGENCY" : ""),
                                text(call.path("started")).replaceAll("\\.\\d+", ""),
                                text(call.path("caller")),
                                text(call.path("callee"))),
                        cells(call, more).stream())
                .toList();
    }

    private static List<String> cells(JsonNode object, String... keys) {
        return Stream.of(keys).map(key -> text(object.path(key))).toList();
    }

    private static List<String> list(
            JsonNode array, String ifEmpty, List<String> headings, Function<JsonNode, List<String>> row) {
        return array.isEmpty()
                ? List.of(ifEmpty)
                : table(Stream.concat(Stream.of(headings), array.valueStream().map(row))
                        .toList());
    }

    private static List<String> table(List<List<String>> rows) {
        Map<Integer, Integer> widths = new HashMap<>();
        rows.forEach(row -> IntStream.range(0, row.size())
                .forEach(column -> widths.merge(column, row.get(column).length(), Math::max)));
        return rows.stream()
                .map(row -> IntStream.range(0, row.size())
                        .mapToObj(column -> row.get(column)
                                + " "
                                        .repeat(widths.getOrDefault(column, 0)
                                                - row.get(column).length()))
                        .collect(Collectors.joining("  "))
                        .stripTrailing())
                .toList();
    }

    /** Formats one value. Control characters become "?", so that text from a peer cannot control the terminal. */
    private static String text(JsonNode value) {
        if (value.isArray()) {
            return value.valueStream()
                    .map(AdminText::text)
                    .collect(Collectors.joining(value.path(0).isObject() ? "; " : ", "));
        }
        if (value.isObject()) {
            return value.properties().stream()
                    .filter(entry -> !text(entry.getValue()).isEmpty())
                    .map(entry -> entry.getKey() + "=" + text(entry.getValue()))
                    .collect(Collectors.joining(" "));
        }
        return value.asText("").replaceAll("[\\p{Cc}\\p{Cf}\\u2028\\u2029]", "?");
    }
}
