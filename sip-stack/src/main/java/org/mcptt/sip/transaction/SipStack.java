package org.mcptt.sip.transaction;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Function;
import org.mcptt.sip.message.MessageParser;
import org.mcptt.sip.message.SipRequest;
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

    /** The current transactions and dialogs, and the count of messages that were malformed or had to be dropped. */
    public record Load(int transactions, int dialogs, long dropped) {}

    /** @param agent our name in Warning headers */
    public SipStack(Network network, List<Scheduler> threads, String agent) {
        this.network = network;
        this.shards = new Shards(threads.size());
        for (Scheduler thread : threads) {
            endpoints.add(new SipEndpoint(network, thread, agent, dropped, shards, endpoints.size()));
        }
    }

    /** Starts to take messages, with a handler for each endpoint. */
    public void start(Function<SipEndpoint, RequestHandler> handlers) {
        endpoints.forEach(endpoint -> endpoint.setHandler(handlers.apply(endpoint)));
        network.deliverTo(this::received);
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
