package org.mcptt.server.admin.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.mcptt.input.InputException;
import org.mcptt.server.admin.AdminControls;
import org.mcptt.server.admin.AdminException;
import org.mcptt.server.admin.HttpStatus;
import org.mcptt.server.admin.ServerStatus;
import org.mcptt.server.cdr.trace.Traces;
import org.mcptt.server.cluster.ClusterStatus;
import org.mcptt.server.cluster.Member;
import org.mcptt.server.store.Store;
import org.mcptt.server.support.LogLine;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Assembles all the routes that {@code openapi.yaml} describes, and serves those about the server as a whole. */
public final class AdminApi {
    private static final Logger LOG = LoggerFactory.getLogger(AdminApi.class);

    /**
     * The body of a health or readiness probe. Probes need no token, so it leaves out the cause, which names files. The
     * cause is in {@code /api/status}.
     */
    private record Health(String status) {}

    private record ClusterView(
            List<MemberView> members, long takenOver, long handedOver, long lost, List<String> problems) {}

    private record MemberView(String id, String state, String version, String users, int calls, int emergencies) {
        static MemberView of(Member member) {
            return new MemberView(
                    member.name(),
                    member.state().toString(),
                    member.version(),
                    member.users(),
                    member.calls(),
                    member.emergencies());
        }
    }

    private final String domain;
    private final Instant started;
    private final AdminControls controls;
    private final Store store;
    private final Traces traces;
    private final CompletableFuture<Metrics> metrics;
    private final Reloader reloader;

    public AdminApi(
            String domain,
            AdminControls controls,
            Store store,
            Traces traces,
            CompletableFuture<Metrics> metrics,
            Reloader reloader) {
        this.domain = domain;
        this.started = controls.clock().get();
        this.controls = controls;
        this.store = store;
        this.traces = traces;
        this.metrics = metrics;
        this.reloader = reloader;
    }

    List<Route> routes() {
        List<Route> own = List.of(
                Route.of("GET /health", this::health),
                Route.of("GET /ready", this::ready),
                Route.of(
                        "GET /metrics",
                        exchange -> exchange.send(
                                "text/plain; version=0.0.4; charset=utf-8",
                                metrics.join().scrape().getBytes(UTF_8))),
                Route.of("GET /api", AdminApi::describe),
                Route.of("GET /api/openapi.json", AdminApi::describe),
                Route.of("GET /api/status", this::status),
                Route.of("GET /api/cluster", this::cluster),
                Route.of("POST /api/reload", this::reload),
                Route.of("POST /api/drain", this::drain),
                Route.of("DELETE /api/drain", this::resume),
                Route.of("POST /api/backup", this::backup));
        return Stream.of(own, new UserRoutes(controls).routes(), new CallRoutes(controls, store, traces).routes())
                .flatMap(List::stream)
                .toList();
    }

    /** Starts the audit log line for a change, with the address that asked for it. */
    static LogLine change(Exchange exchange, String what) {
        return new LogLine().word("admin").field("action", what).field("source", exchange.source());
    }

    static void log(LogLine change) {
        LOG.info("{}", change);
    }

    private void health(Exchange exchange) throws IOException {
        boolean failing = store.problem().isPresent();
        exchange.json(failing ? HttpStatus.SERVICE_UNAVAILABLE : HttpStatus.OK, new Health(failing ? "failing" : "ok"));
    }

    /** Only a drain makes the server unready. A failing store does not, because calls are still served. */
    private void ready(Exchange exchange) throws IOException {
        boolean draining = controls.drain().isOn();
        exchange.json(
                draining ? HttpStatus.SERVICE_UNAVAILABLE : HttpStatus.OK, new Health(draining ? "draining" : "ready"));
    }

    private static void describe(Exchange exchange) throws IOException {
        try (InputStream description = AdminApi.class.getResourceAsStream("openapi.yaml")) {
            exchange.json(new com.fasterxml.jackson.dataformat.yaml.YAMLMapper().readTree(description));
        }
    }

    private void status(Exchange exchange) throws IOException {
        com.fasterxml.jackson.databind.node.ObjectNode status = Json.MAPPER
                .createObjectNode()
                .put("version", Objects.toString(AdminApi.class.getPackage().getImplementationVersion(), "unpackaged"))
                .put("domain", domain)
                .put("started", started.toString())
                .put("draining", controls.drain().isOn())
                .put("tracing", traces.isOn())
                .putPOJO(
                        "problems",
                        Stream.of(
                                        store.problem().stream(),
                                        reloader.problem().stream(),
                                        controls.clusterStatus().problems().stream())
                                .flatMap(some -> some)
                                .toList());
        ServerStatus counts = controls.status().get();
        status.setAll(Json.MAPPER.<com.fasterxml.jackson.databind.node.ObjectNode>valueToTree(counts));
        counts.outcomes()
                .forEach((outcome, count) ->
                        status.withObjectProperty("outcomes").remove(outcome.name()));
        counts.outcomes()
                .forEach((outcome, count) ->
                        status.withObjectProperty("outcomes").put(outcome.toString(), count));
        exchange.json(status);
    }

    private void cluster(Exchange exchange) throws IOException {
        ClusterStatus clusterStatus = controls.clusterStatus();
        ClusterStatus.Counts counts = clusterStatus.counts();
        exchange.json(new ClusterView(
                clusterStatus.members().stream().map(MemberView::of).toList(),
                counts.takenOver(),
                counts.handedOver(),
                counts.lost(),
                clusterStatus.problems()));
    }

    private void reload(Exchange exchange) throws IOException {
        try {
            exchange.done(reloader.reload(exchange.source()));
        } catch (InputException e) {
            throw new AdminException(
                    HttpStatus.UNPROCESSABLE_CONTENT, "the old users stay in force:\n" + e.getMessage());
        }
    }

    private void drain(Exchange exchange) throws IOException {
        controls.drain().start();
        log(change(exchange, "drain"));
        exchange.done("draining: new calls get 503, and the " + controls.calls().inProgress() + " in progress "
                + (controls.clusterStatus().members().isEmpty() ? "" : "go to other members, or ") + "end within "
                + controls.drain().grace().toSeconds() + " s");
    }

    private void resume(Exchange exchange) throws IOException {
        controls.drain().stop();
        log(change(exchange, "resume"));
        exchange.done("taking calls again");
    }

    private void backup(Exchange exchange) throws IOException {
        Path copy = store.copy();
        try {
            log(change(exchange, "backup"));
            exchange.attach(domain + ".db");
            exchange.stream("application/vnd.sqlite3", out -> Files.copy(copy, out));
        } finally {
            Files.delete(copy);
        }
    }
}
