package org.mcptt.server.admin.http;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.system.FileDescriptorMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import org.mcptt.server.admin.AdminControls;
import org.mcptt.server.admin.ServerStatus;
import org.mcptt.server.call.CommencementMode;
import org.mcptt.server.call.Outcome;
import org.mcptt.server.cdr.CallSummary;
import org.mcptt.server.cluster.ClusterStatus;
import org.mcptt.server.cluster.Member;
import org.mcptt.server.store.Store;
import org.mcptt.sip.netty.ConnectionCount;
import org.mcptt.sip.transaction.SipStack;

/** The server's Prometheus metrics. Every label has a small, fixed set of values. */
public final class Metrics {
    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final Map<String, Counter> refusals = new ConcurrentHashMap<>();
    private final Counter emergencies = Counter.builder("mcptt.emergency.calls")
            .description("Calls that were ever an emergency, once they are over")
            .register(registry);
    private final Timer setUp = histogram(
            "mcptt.call.setup",
            "From the request to the answer, of calls that do not ring",
            5,
            10,
            25,
            50,
            100,
            300,
            1000,
            3000);
    private final Timer duration = histogram(
            "mcptt.call.duration", "From the answer to the end", 1000, 5000, 15_000, 60_000, 300_000, 1_800_000);
    private final Counter floorGrants = Counter.builder("mcptt.floor.turns")
            .description("Floor grants, in calls that are over")
            .register(registry);
    private final Counter lost = Counter.builder("mcptt.rtp.lost")
            .description("RTP packets that never reached us, in calls that are over")
            .register(registry);
    private final Supplier<ServerStatus> status;
    private @Nullable ServerStatus scraped;

    public Metrics(
            AdminControls controls,
            Store store,
            Supplier<ConnectionCount> connections,
            Supplier<SipStack.Hops> hops,
            LongSupplier droppedLogLines) {
        status = controls.status();
        gauge("mcptt.users", "Users that are provisioned", ServerStatus::users);
        gauge("mcptt.users.registered", "Users with at least one device", ServerStatus::registeredUsers);
        gauge("mcptt.calls.active", "Calls in progress", ServerStatus::calls);
        gauge("mcptt.emergencies.active", "Emergencies in progress", ServerStatus::emergencies);
        gauge("mcptt.sessions", "Pre-established sessions", ServerStatus::sessions);
        gauge("mcptt.sip.dialogs", "SIP dialogs", ServerStatus::dialogs);
        gauge("mcptt.sip.transactions", "SIP transactions", ServerStatus::transactions);
        gauge(
                "mcptt.sip.connections",
                "TCP and TLS connections",
                now -> connections.get().open());
        gauge(
                "mcptt.sip.connections.max",
                "The most that there may be",
                now -> connections.get().most());
        counter(
                "mcptt.sip.connections.cut",
                "Connections closed for passing a limit",
                now -> connections.get().cut());
        gauge(
                "mcptt.sip.hops.down",
                "Next hops that are down, and are being probed",
                now -> hops.get().down());
        counter(
                "mcptt.sip.hop.failures",
                "Times that a next hop went down",
                now -> hops.get().failures());
        counter(
                "mcptt.sip.hop.recoveries",
                "Times that a next hop came up again",
                now -> hops.get().recoveries());
        gauge("mcptt.media.ports", "Media ports in use", ServerStatus::mediaPorts);
        gauge(
                "mcptt.draining",
                "1 while new calls are turned away",
                now -> controls.drain().isOn() ? 1 : 0);
        gauge(
                "mcptt.store.failing",
                "1 while the store cannot be written",
                now -> store.problem().isPresent() ? 1 : 0);
        gauge("mcptt.store.bytes", "The size of the store", now -> store.bytes());
        for (Outcome outcome : Outcome.values()) {
            counter(
                    "mcptt.calls",
                    "Call attempts that are over",
                    now -> now.outcomes().getOrDefault(outcome, 0L),
                    "outcome",
                    outcome.toString());
        }
        counter(
                "mcptt.sip.dropped",
                "SIP messages that were malformed, or could not be answered",
                ServerStatus::messagesDropped);
        counter("mcptt.requests.shed", "New requests refused with 503 for lack of time", ServerStatus::requestsShed);
        counter(
                "mcptt.call.threads.allocated.bytes",
                "Heap that the threads of calls and speech have allocated",
                now -> allocatedByCallThreads());
        counter("mcptt.packets.relayed", "Media packets relayed", ServerStatus::packetsRelayed);
        counter("mcptt.packets.dropped", "Media packets dropped", ServerStatus::packetsDropped);
        counter(
                "mcptt.records.lost",
                "Call records that a failing or slow store had no room for",
                now -> store.recordsLost());
        counter(
                "mcptt.log.lines.dropped",
                "Log lines dropped because the log was not read fast enough",
                now -> droppedLogLines.getAsLong());
        if (!controls.clusterStatus().members().isEmpty()) {
            cluster(controls.clusterStatus());
        }
        new JvmMemoryMetrics().bindTo(registry);
        gauge(
                "jvm.threads.live",
                "Java threads",
                now -> ManagementFactory.getThreadMXBean().getThreadCount());
        new FileDescriptorMetrics().bindTo(registry);
        new ProcessorMetrics().bindTo(registry);
    }

    private void cluster(ClusterStatus clusterStatus) {
        for (Member.State state : Member.State.values()) {
            gauge(
                    "mcptt.cluster.members",
                    "Members, as this one sees them",
                    now -> clusterStatus.members().stream()
                            .filter(member -> member.state() == state)
                            .count(),
                    "state",
                    state.toString());
        }
        gauge(
                "mcptt.cluster.calls.active",
                "Calls in progress on all members",
                now -> clusterStatus.members().stream().mapToLong(Member::calls).sum());
        gauge(
                "mcptt.cluster.problems",
                "What the status lists about the cluster",
                now -> clusterStatus.problems().size());
        counter(
                "mcptt.cluster.calls.taken.over",
                "Calls that came from other members",
                now -> clusterStatus.counts().takenOver());
        counter(
                "mcptt.cluster.calls.handed.over",
                "Calls given to others in a drain",
                now -> clusterStatus.counts().handedOver());
        counter(
                "mcptt.cluster.calls.lost",
                "Calls let go after a pause or a partition",
                now -> clusterStatus.counts().lost());
    }

    /** Counts a call that has ended. Thread-safe. */
    public void record(CallSummary call) {
        if (call.emergency()) {
            emergencies.increment();
        }
        if (call.outcome().equals(Outcome.REFUSED.toString())) {
            refusals.computeIfAbsent(
                            call.status(),
                            code -> Counter.builder("mcptt.refusals")
                                    .description("Calls that we refused")
                                    .tag("status", code)
                                    .register(registry))
                    .increment();
        }
        if (call.answered() != null) {
            if (call.mode().equals(CommencementMode.AUTOMATIC.toString())
                    || call.mode().equals(CommencementMode.FORCED.toString())) {
                setUp.record(Duration.between(call.started(), call.answered()));
            }
            duration.record(Duration.between(call.answered(), call.ended()));
            floorGrants.increment(call.floorTurns());
            lost.increment(
                    (double) (call.fromCaller().lost() + call.fromCallee().lost()));
        }
    }

    synchronized String scrape() {
        scraped = status.get();
        return registry.scrape();
    }

    private double read(ToLongFunction<ServerStatus> value) {
        return scraped == null ? 0 : (double) value.applyAsLong(scraped);
    }

    private void gauge(String name, String description, ToLongFunction<ServerStatus> value, String... tags) {
        Gauge.builder(name, this, self -> read(value))
                .description(description)
                .tags(tags)
                .register(registry);
    }

    private void counter(String name, String description, ToLongFunction<ServerStatus> value, String... tags) {
        FunctionCounter.builder(name, this, self -> read(value))
                .description(description)
                .tags(tags)
                .register(registry);
    }

    private Timer histogram(String name, String description, long... millis) {
        return Timer.builder(name)
                .description(description)
                .serviceLevelObjectives(
                        Arrays.stream(millis).mapToObj(Duration::ofMillis).toArray(Duration[]::new))
                .register(registry);
    }

    private static long allocatedByCallThreads() {
        if (!(ManagementFactory.getThreadMXBean() instanceof com.sun.management.ThreadMXBean threads)) {
            return 0;
        }
        return Arrays.stream(threads.getThreadInfo(threads.getAllThreadIds()))
                .filter(thread -> thread != null && thread.getThreadName().startsWith("call-"))
                .mapToLong(thread -> threads.getThreadAllocatedBytes(thread.getThreadId()))
                .sum();
    }
}
