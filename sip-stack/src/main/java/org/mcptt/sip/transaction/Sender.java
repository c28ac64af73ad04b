package org.mcptt.sip.transaction;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.time.Scheduler;
import org.mcptt.sip.transport.Hop;
import org.mcptt.sip.transport.Link;
import org.mcptt.sip.transport.ListeningPoint;
import org.mcptt.sip.transport.Network;
import org.mcptt.sip.transport.Transport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds the link for each message, and keeps the requests of one Call-ID in order while it waits for one. */
final class Sender {
    private static final Logger LOG = LoggerFactory.getLogger(Sender.class);

    /** A longer request is sent over TCP if possible (RFC 3261 18.1.1). */
    private static final int MAX_DATAGRAM = 1300;

    private static final Duration TCP_RETRY_INTERVAL = Duration.ofMinutes(1);

    /** Takes a request once it has its Via and its link. */
    interface Ready {
        void accept(Link link, SipRequest addressed);
    }

    /** @param inTurn whether the job has its Call-ID's turn, which it must then end */
    private record Job(
            SipRequest request,
            String branch,
            Hop hop,
            String domain,
            boolean inTurn,
            Ready ready,
            Consumer<String> failed) {}

    private final Network network;
    private final Scheduler scheduler;
    private final Map<String, Deque<Runnable>> waiting = new HashMap<>();

    /** Hops to which a TCP connection timed out, as behind a firewall. Trying again each time would delay every call. */
    private final Set<Hop> silentOnTcp = new HashSet<>();

    Sender(Network network, Scheduler scheduler) {
        this.network = network;
        this.scheduler = scheduler;
    }

    void send(SipRequest request, String branch, Hop hop, Ready ready, Consumer<String> failed) {
        Job job = new Job(request, branch, hop, hop.host(), true, ready, failed);
        takeTurn(request.callId(), () -> begin(job));
    }

    /** Finds the link to a server without waiting for the Call-ID's turn, which is the caller's to take. */
    void sendNow(SipRequest request, String branch, Target target, Ready ready, Consumer<String> failed) {
        begin(new Job(request, branch, target.hop(), target.domain(), false, ready, failed));
    }

    /** Runs the task once the earlier requests of this Call-ID have been sent. It must lead to {@link #endTurn}. */
    void takeTurn(String callId, Runnable task) {
        Deque<Runnable> queue = waiting.computeIfAbsent(callId, first -> new ArrayDeque<>(2));
        queue.add(task);
        if (queue.size() == 1) {
            task.run();
        }
    }

    void endTurn(String callId) {
        Deque<Runnable> queue = requireNonNull(waiting.get(callId));
        queue.remove();
        if (queue.isEmpty()) {
            waiting.remove(callId);
        } else {
            queue.element().run();
        }
    }

    /** Sends a response on the link of its request if that is still usable, and otherwise on a new one (RFC 3261 18.2.2). */
    void respond(byte[] octets, Hop back, Link source) {
        if (source.transport().isReliable() ? source.isOpen() : source.remote().getPort() == back.port()) {
            source.send(octets);
        } else {
            open(
                    back,
                    back.host(),
                    link -> link.send(octets),
                    failure -> LOG.debug("response not sent: {}", failure.getMessage()));
        }
    }

    private void begin(Job job) {
        Hop hop = job.hop();
        boolean mayUseTcp = hop.transport() == Transport.UDP
                && !hop.pinned()
                && network.localFor(hop.over(Transport.TCP)).transport() == Transport.TCP;
        if (mayUseTcp && network.localFor(hop).transport() != Transport.UDP) {
            deliver(job, hop.over(Transport.TCP));
        } else if (mayUseTcp && !silentOnTcp.contains(hop) && isLong(job)) {
            open(hop.over(Transport.TCP), job.domain(), link -> ready(job, link), failure -> {
                if (failure instanceof Network.UnreachableException e && e.isSilent() && silentOnTcp.add(hop)) {
                    scheduler.schedule(TCP_RETRY_INTERVAL, () -> silentOnTcp.remove(hop));
                }
                deliver(job, hop);
            });
        } else {
            deliver(job, hop);
        }
    }

    private boolean isLong(Job job) {
        return addressed(job, Transport.UDP, network.localFor(job.hop())).encode().length > MAX_DATAGRAM;
    }

    private void deliver(Job job, Hop hop) {
        open(hop, job.domain(), link -> ready(job, link), failure -> {
            scheduler.execute(() -> job.failed().accept(String.valueOf(failure.getMessage())));
            next(job);
        });
    }

    private void ready(Job job, Link link) {
        try {
            job.ready().accept(link, addressed(job, link.transport(), link.local()));
        } finally {
            next(job);
        }
    }

    private void next(Job done) {
        if (done.inTurn()) {
            endTurn(done.request().callId());
        }
    }

    private static SipRequest addressed(Job job, Transport transport, ListeningPoint local) {
        String via = "SIP/2.0/" + transport + " " + local.sentBy() + ";branch=" + job.branch() + ";rport";
        return job.request()
                .withHeaders(Headers.of("Via", via).with(job.request().headers()));
    }

    private void open(Hop hop, String domain, Consumer<Link> opened, Consumer<Throwable> failed) {
        var unused = network.open(hop, domain)
                .whenComplete((link, failure) -> scheduler.dispatch(() -> {
                    if (failure == null) {
                        opened.accept(link);
                    } else {
                        failed.accept(
                                failure instanceof CompletionException ? requireNonNull(failure.getCause()) : failure);
                    }
                }));
    }
}
