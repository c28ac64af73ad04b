package org.mcptt.sip.transaction;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Function;
import org.mcptt.sip.message.MessageParser;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.Uri;
import org.mcptt.sip.time.Scheduler;
import org.mcptt.sip.transport.Link;
import org.mcptt.sip.transport.Network;

/** The entry point of the library. It has one endpoint for each thread, and shards messages by Call-ID so that a call's stay in order. */
public final class SipStack {
    /** Only a stalled thread reaches this limit. A busy one still takes its messages, and sheds the new requests. */
    private static final int MAX_PENDING_SLOTS = 8192;

    private final List<SipEndpoint> endpoints = new ArrayList<>();
    private final Network network;
    private final Shards shards;
    private final LongAdder dropped = new LongAdder();
    private final HopHealth health = new HopHealth();
    private final Map<String, List<Uri>> alternativeRoutes = new ConcurrentHashMap<>();

    /** The current transactions and dialogs, and the count of messages that were malformed or had to be dropped. */
    public record Load(int transactions, int dialogs, long dropped) {}

    /** The number of next hops that are down, and how often one has gone down and has come up again. */
    public record Hops(int down, long failures, long recoveries) {}

    /** @param agent our name in Warning headers */
    public SipStack(Network network, List<Scheduler> threads, String agent) {
        this.network = network;
        this.shards = new Shards(threads.size());
        for (Scheduler thread : threads) {
            endpoints.add(new SipEndpoint(
                    network, thread, agent, dropped, shards, endpoints.size(), health, alternativeRoutes));
        }
    }

    /** Starts to take messages, with a handler for each endpoint. */
    public void start(Function<SipEndpoint, RequestHandler> handlers) {
        endpoints.forEach(endpoint -> endpoint.setHandler(handlers.apply(endpoint)));
        network.deliverTo(this::received);
    }

    /**
     * Declares routes that can stand in for each other, in order of preference. A request outside a dialog whose only Route
     * is the first of them fails over to the others, with its Route replaced. Throws {@link IllegalArgumentException} if
     * the first already has other alternatives.
     */
    public void addAlternativeRoutes(List<Uri> routes) {
        if (routes.size() > 1) {
            List<Uri> others = List.copyOf(routes.subList(1, routes.size()));
            List<Uri> before = alternativeRoutes.putIfAbsent(TargetSelector.keyOf(routes.get(0)), others);
            if (before != null && !before.equals(others)) {
                throw new IllegalArgumentException(routes.get(0) + " already has other alternatives");
            }
        }
    }

    /**
     * Looks a route up in DNS, so that the first request need not wait for that. The result tells whether it leads to any
     * server. Thread-safe.
     */
    public CompletableFuture<Boolean> lookUp(Uri route) {
        CompletableFuture<Boolean> found = CompletableFuture.completedFuture(false);
        for (SipEndpoint endpoint : endpoints) {
            found = found.thenCombine(
                    CompletableFuture.completedFuture(route)
                            .thenComposeAsync(endpoint.selector::locate, endpoint.scheduler()),
                    (before, targets) -> before || !targets.isEmpty());
        }
        return found;
    }

    /** Thread-safe. */
    public Hops hops() {
        return health.status();
    }

    public List<SipEndpoint> endpoints() {
        return Collections.unmodifiableList(endpoints);
    }

    /** Thread-safe. */
    public Load load() {
        return new Load(
                endpoints.stream()
                        .mapToInt(endpoint -> endpoint.transactions.count())
                        .sum(),
                endpoints.stream().mapToInt(SipEndpoint::dialogCount).sum(),
                dropped.sum());
    }

    /** The endpoint that gets the messages with this Call-ID. */
    public SipEndpoint endpointOf(String callId) {
        return endpoints.get(shards.of(callId));
    }

    /** Whether a request belongs to one of our dialogs or transactions. Thread-safe. */
    public CompletableFuture<Boolean> knows(SipRequest request) {
        SipEndpoint owner = endpointOf(request.callId());
        return CompletableFuture.supplyAsync(() -> owner.knows(request), owner.scheduler());
    }

    /** Takes a message as if the network had delivered it, and returns false if the octets are not SIP. Thread-safe. */
    public boolean received(byte[] octets, Link source) {
        Optional<MessageParser.Parsed> parsed = MessageParser.parse(octets);
        if (parsed.isEmpty()) {
            boolean keepAlive =
                    octets.length <= 4 && new String(octets, ISO_8859_1).trim().isEmpty();
            dropped.add(keepAlive ? 0 : 1);
            return false;
        }
        String callId = parsed.get().message().header("Call-ID").orElse("");
        SipEndpoint owner = endpointOf(callId);
        if (owner.pendingSlots.get() >= MAX_PENDING_SLOTS) {
            dropped.increment();
        } else {
            int slots = AdmissionQueue.slots(parsed.get().message());
            owner.pendingSlots.addAndGet(slots);
            owner.scheduler().dispatch(() -> {
                owner.pendingSlots.addAndGet(-slots);
                owner.received(parsed.get(), source, slots);
            });
        }
        return true;
    }
}
