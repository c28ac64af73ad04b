package org.mcptt.server.sip;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import org.mcptt.server.cluster.ClusterPeers;
import org.mcptt.server.cluster.ClusterRequest;
import org.mcptt.server.support.WireName;
import org.mcptt.sip.message.MessageParser;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.time.Scheduler;
import org.mcptt.sip.transaction.SipEndpoint;
import org.mcptt.sip.transaction.SipStack;
import org.mcptt.sip.transaction.SipTimers;
import org.mcptt.sip.transport.Addresses;
import org.mcptt.sip.transport.Hop;
import org.mcptt.sip.transport.Link;
import org.mcptt.sip.transport.ListeningPoint;
import org.mcptt.sip.transport.Network;
import org.mcptt.sip.transport.Transport;

/** Takes a request that has come to the wrong member to the right one. The responses go back the same way. */
public final class ClusterRequestForwarder {

    /** Beyond this, a stray request gets its 481 at once, so that a flood of them stays on one member. */
    private static final int MAX_CONCURRENT_SEARCHES = 512;

    private static final int MAX_RETURN_LINKS = 20_000;
    private static final Duration RPC_TIMEOUT = Duration.ofMillis(500);

    /** While a dialog may be moving, the search is repeated. That covers the time to find a frozen member out. */
    private static final Duration AGAIN = Duration.ofMillis(250);

    private static final Duration SEARCH_TIMEOUT = Duration.ofSeconds(12);

    @SuppressWarnings("ArrayRecordComponent")
    @WireName("DetoursWhoHolds")
    record OwnerQuery(byte[] request) implements ClusterRequest.YesNo {}

    @SuppressWarnings("ArrayRecordComponent")
    @WireName("DetoursDetour")
    record ForwardedRequest(
            String front,
            long way,
            byte[] request,
            Transport transport,
            InetSocketAddress remote,
            List<String> certifiedNames)
            implements ClusterRequest.YesNo {}

    @SuppressWarnings("ArrayRecordComponent")
    @WireName("DetoursDetourResponse")
    record ForwardedResponse(long way, byte[] response) implements ClusterRequest.YesNo {}

    private final SipStack stack;
    private final Network network;
    private final ClusterPeers peers;
    private final Predicate<SipRequest> concernsUs;
    private final Semaphore searches = new Semaphore(MAX_CONCURRENT_SEARCHES);
    private final Map<Long, Link> waysBack = new ConcurrentHashMap<>();
    private final AtomicLong ways = new AtomicLong();

    /** {@code concernsUs} says whether a request outside any dialog is about something that this member has. */
    public ClusterRequestForwarder(
            SipStack stack, Network network, ClusterPeers peers, Predicate<SipRequest> concernsUs) {
        this.stack = stack;
        this.network = network;
        this.peers = peers;
        this.concernsUs = concernsUs;
        peers.handle(
                OwnerQuery.class,
                question -> holds((SipRequest) MessageParser.parse(question.request())
                                .orElseThrow()
                                .message())
                        .thenApply(ClusterRequest.Reply::new));
        peers.handle(
                ForwardedRequest.class,
                forwarded -> reply(stack.received(forwarded.request(), new ReturnLink(forwarded))));
        peers.handle(ForwardedResponse.class, answer -> {
            Link link = waysBack.get(answer.way());
            if (link != null) {
                link.send(answer.response());
            }
            return reply(link != null);
        });
    }

    /** On the endpoint's thread, where {@code nowhere} runs if no member has what the request is about. */
    void search(SipEndpoint endpoint, SipRequest request, Link source, Runnable nowhere) {
        boolean pointless = peers.others().isEmpty() && !peers.isFailoverInProgress();
        if (pointless
                || source instanceof ReturnLink
                || waysBack.size() >= MAX_RETURN_LINKS
                || !searches.tryAcquire()) {
            nowhere.run();
        } else {
            new OwnerSearch(endpoint.scheduler(), request, source, nowhere).ask();
        }
    }

    /** Whether a new request that is read now may be one that the core has already taken elsewhere. */
    boolean mayHaveGoneElsewhere() {
        return peers.isResumingFromPause();
    }

    /** Whether a request outside any dialog names one that this member does not have. */
    boolean isElsewhere(SipRequest request, Link source) {
        return request.method().equals("REFER")
                && request.header("Target-Dialog").isPresent()
                && !(source instanceof ReturnLink)
                && !concernsUs.test(request);
    }

    private CompletableFuture<Boolean> holds(SipRequest request) {
        return stack.knows(request).thenApply(known -> known || concernsUs.test(request));
    }

    private static CompletableFuture<ClusterRequest.Reply> reply(boolean yes) {
        return CompletableFuture.completedFuture(new ClusterRequest.Reply(yes));
    }

    private final class OwnerSearch {

        private final Scheduler thread;
        private final SipRequest request;
        private final byte[] octets;
        private final Link source;
        private final Runnable nowhere;
        private final Instant deadline;
        private int waiting;
        private boolean silence;
        private boolean over;

        OwnerSearch(Scheduler thread, SipRequest request, Link source, Runnable nowhere) {
            this.thread = thread;
            this.request = request;
            this.octets = request.encode();
            this.source = source;
            this.nowhere = nowhere;
            this.deadline = thread.now().plus(SEARCH_TIMEOUT);
        }

        void ask() {
            List<String> others = peers.others();
            waiting = others.size() + 1;
            silence = false;
            var unused =
                    holds(request).thenAcceptAsync(here -> heard(here, () -> stack.received(octets, source)), thread);
            for (String member : others) {
                unused = peers.request(member, new OwnerQuery(octets), RPC_TIMEOUT)
                        .thenAcceptAsync(
                                answer -> {
                                    silence |= answer.isEmpty();
                                    heard(
                                            answer.filter(ClusterRequest.Reply::yes)
                                                    .isPresent(),
                                            () -> passTo(member));
                                },
                                thread);
            }
        }

        private void heard(boolean found, Runnable delivery) {
            if (over || (!found && --waiting > 0)) {
                return;
            }
            if (!found
                    && (silence || peers.isFailoverInProgress())
                    && thread.now().isBefore(deadline)) {
                thread.schedule(AGAIN, this::ask);
                return;
            }
            over = true;
            searches.release();
            (found ? delivery : nowhere).run();
        }

        private void passTo(String member) {
            long way = ways.incrementAndGet();
            waysBack.put(way, source);
            thread.schedule(SipTimers.PATIENCE.multipliedBy(2), () -> waysBack.remove(way));
            var unused = peers.request(
                    member,
                    new ForwardedRequest(
                            peers.self(), way, octets, source.transport(), source.remote(), source.certifiedNames()),
                    RPC_TIMEOUT);
        }
    }

    /** The sender's link to another member, as if it led here. */
    private final class ReturnLink implements Link {

        private final ForwardedRequest forwarded;

        ReturnLink(ForwardedRequest forwarded) {
            this.forwarded = forwarded;
        }

        @Override
        public ListeningPoint local() {
            return network.localFor(
                    new Hop(transport(), Addresses.text(remote().getAddress()), remote().getPort(), true, null));
        }

        @Override
        public InetSocketAddress remote() {
            return forwarded.remote();
        }

        @Override
        public Transport transport() {
            return forwarded.transport();
        }

        @Override
        public boolean isOpen() {
            return peers.others().contains(forwarded.front());
        }

        @Override
        public void send(byte[] octets) {
            var unused = peers.request(forwarded.front(), new ForwardedResponse(forwarded.way(), octets), RPC_TIMEOUT);
        }

        @Override
        public List<String> certifiedNames() {
            return forwarded.certifiedNames();
        }
    }
}
