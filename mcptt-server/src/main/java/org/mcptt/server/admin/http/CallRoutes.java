package org.mcptt.server.admin.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import org.mcptt.server.admin.AdminControls;
import org.mcptt.server.admin.AdminException;
import org.mcptt.server.admin.ClusterCalls;
import org.mcptt.server.call.Outcome;
import org.mcptt.server.cdr.CallSummary;
import org.mcptt.server.cdr.RecordCsv;
import org.mcptt.server.cdr.RecordQuery;
import org.mcptt.server.cdr.trace.Traces;
import org.mcptt.server.store.Store;

/** The routes for calls in progress, call detail records (CDRs) and traces. */
record CallRoutes(AdminControls controls, Store store, Traces traces) {
    private static final Map<String, Outcome> OUTCOMES =
            EnumSet.allOf(Outcome.class).stream().collect(Collectors.toMap(Outcome::toString, outcome -> outcome));

    List<Route> routes() {
        return List.of(
                Route.of("GET /api/calls?limit", this::live),
                Route.of("GET /api/calls/{call}", exchange -> exchange.json(withMember(find(exchange)))),
                Route.of("DELETE /api/calls/{call}", this::end),
                Route.of(
                        "GET /api/calls/{call}/trace",
                        exchange ->
                                exchange.json(traces.of(find(exchange).call()).ladder())),
                Route.of("GET /api/calls/{call}/pcap", this::pcap),
                Route.of("GET /api/records?q&user&outcome&emergency&since&until&before&limit&format", this::records));
    }

    private void live(Exchange exchange) throws IOException {
        exchange.json(controls.clusterCalls().list(exchange.number("limit", 1, 10_000, 100)).stream()
                .map(CallRoutes::withMember)
                .toList());
    }

    private static JsonNode withMember(ClusterCalls.ActiveCall live) {
        ObjectNode call = Json.MAPPER.valueToTree(live.call());
        return call.put("member", live.member().isEmpty() ? null : live.member());
    }

    /** Finds the call that the path names: in progress on any member, or else in this member's CDRs. */
    private ClusterCalls.ActiveCall find(Exchange exchange) {
        String id = exchange.pathVariable(0);
        List<ClusterCalls.ActiveCall> found = new ArrayList<>();
        controls.clusterCalls()
                .find(id)
                .ifPresentOrElse(
                        found::add,
                        () -> store.search(
                                RecordQuery.of(Optional.of(id)),
                                call -> found.add(new ClusterCalls.ActiveCall(call, ""))));
        return found.stream().findFirst().orElseThrow(() -> AdminException.notFound("there is no call " + id));
    }

    private void end(Exchange exchange) throws IOException {
        String id = exchange.pathVariable(0);
        if (!controls.clusterCalls().end(id)) {
            throw AdminException.notFound("no call " + id + " is in progress");
        }
        AdminApi.log(AdminApi.change(exchange, "end").field("call", id));
        exchange.done("ended the call " + id);
    }

    private void pcap(Exchange exchange) throws IOException {
        CallSummary call = find(exchange).call();
        exchange.attach("call-" + call.id() + ".pcap");
        exchange.send("application/vnd.tcpdump.pcap", traces.of(call).pcap());
    }

    private void records(Exchange exchange) throws IOException {
        Instant now = controls.clock().get();
        RecordQuery query = new RecordQuery(
                Optional.empty(),
                exchange.text("q"),
                exchange.text("user").map(controls.users()::idOf),
                exchange.choice("outcome", OUTCOMES),
                exchange.flag("emergency"),
                exchange.time("since", now),
                exchange.time("until", now),
                exchange.text("before"),
                exchange.number("limit", 0, 999_999_999, 100));
        if (exchange.choice("format", Map.of("csv", true, "json", false)).orElse(false)) {
            exchange.attach("calls.csv");
            exchange.stream("text/csv; charset=utf-8", out -> {
                write(out, RecordCsv.headings());
                store.search(query, call -> write(out, RecordCsv.row(call)));
            });
            return;
        }
        exchange.stream("application/json", out -> {
            AtomicBoolean any = new AtomicBoolean();
            write(out, "[");
            store.search(
                    query,
                    call -> write(
                            out,
                            (any.getAndSet(true) ? ",\n" : "") + withMember(new ClusterCalls.ActiveCall(call, ""))));
            write(out, "]\n");
        });
    }

    private static void write(OutputStream out, String text) {
        try {
            out.write(text.getBytes(UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
