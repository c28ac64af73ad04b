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

/** Shares the traffic out among one endpoint for each thread, by Call-ID, so that a call's messages keep their order. */
public final class SipStack {
    /** Reached only if a thread has stalled: one that is merely busy takes its messages, and sheds the new requests. */
    private static final int MOST_HANDED_OVER = 8192;

    private final List<SipEndpoint> endpoints = new ArrayList<>();
    private final Network network;
    private final Shards shards;
    private final LongAdder dropped = new LongAdder();

    /** What an endpoint holds at one moment, and how many messages were malformed, or could be neither served nor answered. */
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
        endpoints.forEach(endpoint -> endpoint.serve(handlers.apply(endpoint)));
        network.deliverTo(this::received);
    }

    public List<SipEndpoint> endpoints() {
        return Collections.unmodifiableList(endpoints);
    }

    /** From any thread. */
    public Load load() {
        return new Load(
                endpoints.stream().mapToInt(SipEndpoint::transactionCount).sum(),
                endpoints.stream().mapToInt(SipEndpoint::dialogCount).sum(),
                dropped.sum());
    }

    /** The one that gets the messages with this Call-ID. */
    public SipEndpoint endpointOf(String callId) {
        return endpoints.get(shards.of(callId));
    }

    /** From any thread: whether a request belongs to one of our dialogs or transactions. */
    public CompletableFuture<Boolean> knows(SipRequest request) {
        SipEndpoint owner = endpointOf(request.callId());
        return CompletableFuture.supplyAsync(() -> owner.knows(request), owner.scheduler());
    }

    /** From any thread: takes a message as if the network had delivered it. False if the octets are not SIP. */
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
        if (owner.handedOver.get() >= MOST_HANDED_OVER) {
            dropped.increment();
        } else {
            int places = Backlog.places(parsed.get().message());
            owner.handedOver.addAndGet(places);
            owner.scheduler().dispatch(() -> {
                owner.handedOver.addAndGet(-places);
                owner.received(parsed.get(), source, places);
            });
        }
        return true;
    }
}
