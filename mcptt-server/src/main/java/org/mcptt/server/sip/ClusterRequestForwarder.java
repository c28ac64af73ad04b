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

/**
 * Forwards a SIP request that reached the wrong cluster member to the member that owns its dialog or transaction. The
 * responses return through the member that received the request.
 */
public final class ClusterRequestForwarder {

    /**
     * Beyond this limit, a request for an unknown dialog gets its 481 at once. A flood of such requests therefore loads
     * only the member that receives it.
     */
    private static final int MAX_CONCURRENT_SEARCHES = 512;

    private static final int MAX_RETURN_LINKS = 20_000;
    private static final Duration RPC_TIMEOUT = Duration.ofMillis(500);

    /**
     * While a dialog may be moving between members, the search is repeated at this interval until
     * {@link #SEARCH_TIMEOUT}. That covers the time that the cluster needs to detect a member that has stopped
     * responding.
     */
    private static final Duration RETRY_INTERVAL = Duration.ofMillis(250);

    private static final Duration SEARCH_TIMEOUT = Duration.ofSeconds(12);

    /** Asks a member whether it owns the dialog or transaction of this encoded request. */
    @SuppressWarnings("ArrayRecordComponent")
    @WireName("DetoursWhoHolds")
    record OwnerQuery(byte[] request) implements ClusterRequest.YesNo {}

    /**
     * Passes a request to its owner, with the details of the link on which it arrived.
     *
     * @param front the ID of the member that received the request from the network
     * @param way the number by which that member finds the link for the responses
     */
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

    /** Returns a response to the member that received the request, to be sent on the link numbered {@code way}. */
    @SuppressWarnings("ArrayRecordComponent")
    @WireName("DetoursDetourResponse")
    record ForwardedResponse(long way, byte[] response) implements ClusterRequest.YesNo {}

    private final SipStack stack;
    private final Network network;
    private final ClusterPeers peers;
    private final Predicate<SipRequest> refersToLocalSession;
    private final Semaphore searches = new Semaphore(MAX_CONCURRENT_SEARCHES);
    private final Map<Long, Link> returnLinks = new ConcurrentHashMap<>();
    private final AtomicLong lastLinkId = new AtomicLong();

    /** {@code refersToLocalSession} tests whether a request outside any dialog refers to a session on this member. */
    public ClusterRequestForwarder(
            SipStack stack, Network network, ClusterPeers peers, Predicate<SipRequest> refersToLocalSession) {
        this.stack = stack;
        this.network = network;
        this.peers = peers;
        this.refersToLocalSession = refersToLocalSession;
        peers.handle(
                OwnerQuery.class,
                query -> owns((SipRequest) MessageParser.parse(query.request())
                                .orElseThrow()
                                .message())
                        .thenApply(ClusterRequest.Reply::new));
        peers.handle(
                ForwardedRequest.class,
                forwarded -> reply(stack.received(forwarded.request(), new ReturnLink(forwarded))));
        peers.handle(ForwardedResponse.class, answer -> {
            Link link = returnLinks.get(answer.way());
            if (link != null) {
                link.send(answer.response());
            }
            return reply(link != null);
        });
    }

    /**
     * Finds the member that owns the request's dialog or transaction, and delivers the request to it. If there is none,
     * {@code onNotFound} runs on the endpoint's thread, on which this method must be called too.
     */
    void search(SipEndpoint endpoint, SipRequest request, Link source, Runnable onNotFound) {
        boolean noOtherOwner = peers.others().isEmpty() && !peers.isFailoverInProgress();
        if (noOtherOwner
                || source instanceof ReturnLink
                || returnLinks.size() >= MAX_RETURN_LINKS
                || !searches.tryAcquire()) {
            onNotFound.run();
        } else {
            new OwnerSearch(endpoint.scheduler(), request, source, onNotFound).queryMembers();
        }
    }

    /**
     * Returns whether this member has just resumed from a pause, so that the SIP core may already have sent a request
     * that is read now to another member.
     */
    boolean mayBeStale() {
        return peers.isResumingFromPause();
    }

    /** Returns whether the request is a REFER whose Target-Dialog names a dialog that this member does not own. */
    boolean refersToUnknownDialog(SipRequest request, Link source) {
        return request.method().equals("REFER")
                && request.header("Target-Dialog").isPresent()
                && !(source instanceof ReturnLink)
                && !refersToLocalSession.test(request);
    }

    private CompletableFuture<Boolean> owns(SipRequest request) {
        return stack.knows(request).thenApply(known -> known || refersToLocalSession.test(request));
    }

    private static CompletableFuture<ClusterRequest.Reply> reply(boolean yes) {
        return CompletableFuture.completedFuture(new ClusterRequest.Reply(yes));
    }

    /**
     * The search for one request's owner. It queries all members at once, and this one too, because the dialog may be
     * moving here.
     */
    private final class OwnerSearch {

        private final Scheduler thread;
        private final SipRequest request;
        private final byte[] octets;
        private final Link source;
        private final Runnable onNotFound;
        private final Instant deadline;
        private int pendingReplies;
        private boolean replyMissed;
        private boolean finished;

        OwnerSearch(Scheduler thread, SipRequest request, Link source, Runnable onNotFound) {
            this.thread = thread;
            this.request = request;
            this.octets = request.encode();
            this.source = source;
            this.onNotFound = onNotFound;
            this.deadline = thread.now().plus(SEARCH_TIMEOUT);
        }

        void queryMembers() {
            List<String> others = peers.others();
            pendingReplies = others.size() + 1;
            replyMissed = false;
            var unused =
                    owns(request).thenAcceptAsync(here -> onReply(here, () -> stack.received(octets, source)), thread);
            for (String member : others) {
                unused = peers.request(member, new OwnerQuery(octets), RPC_TIMEOUT)
                        .thenAcceptAsync(
                                answer -> {
                                    replyMissed |= answer.isEmpty();
                                    onReply(
                                            answer.filter(ClusterRequest.Reply::yes)
                                                    .isPresent(),
                                            () -> forwardTo(member));
                                },
                                thread);
            }
        }

        private void onReply(boolean found, Runnable delivery) {
            if (finished || (!found && --pendingReplies > 0)) {
                return;
            }
            if (!found
                    && (replyMissed || peers.isFailoverInProgress())
                    && thread.now().isBefore(deadline)) {
                thread.schedule(RETRY_INTERVAL, this::queryMembers);
                return;
            }
            finished = true;
            searches.release();
            (found ? delivery : onNotFound).run();
        }

        private void forwardTo(String member) {
            long linkId = lastLinkId.incrementAndGet();
            returnLinks.put(linkId, source);
            thread.schedule(SipTimers.PATIENCE.multipliedBy(2), () -> returnLinks.remove(linkId));
            var unused = peers.request(
                    member,
                    new ForwardedRequest(
                            peers.self(), linkId, octets, source.transport(), source.remote(), source.certifiedNames()),
                    RPC_TIMEOUT);
        }
    }

    /**
     * Represents, on the owner, the link on which another member received the request. Whatever is sent on it goes out
     * through that member.
     */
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
