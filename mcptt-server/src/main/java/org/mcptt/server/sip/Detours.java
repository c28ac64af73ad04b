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
import org.mcptt.server.member.Members;
import org.mcptt.server.member.Question;
import org.mcptt.server.state.WireName;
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
public final class Detours {

    /** Beyond this, a stray request gets its 481 at once, so that a flood of them stays on one member. */
    private static final int MOST_AT_ONCE = 512;

    private static final int MOST_WAYS_BACK = 20_000;
    private static final Duration PATIENCE = Duration.ofMillis(500);

    /** While a dialog may be moving, the search is repeated. That covers the time to find a frozen member out. */
    private static final Duration AGAIN = Duration.ofMillis(250);

    private static final Duration LONGEST_SEARCH = Duration.ofSeconds(12);

    @SuppressWarnings("ArrayRecordComponent")
    @WireName("DetoursWhoHolds")
    record WhoHolds(byte[] request) implements Question.Closed {}

    @SuppressWarnings("ArrayRecordComponent")
    @WireName("DetoursDetour")
    record Detour(
            String front,
            long way,
            byte[] request,
            Transport transport,
            InetSocketAddress remote,
            List<String> certifiedNames)
            implements Question.Closed {}

    @SuppressWarnings("ArrayRecordComponent")
    @WireName("DetoursDetourResponse")
    record DetourResponse(long way, byte[] response) implements Question.Closed {}

    private final SipStack stack;
    private final Network network;
    private final Members members;
    private final Predicate<SipRequest> concernsUs;
    private final Semaphore searches = new Semaphore(MOST_AT_ONCE);
    private final Map<Long, Link> waysBack = new ConcurrentHashMap<>();
    private final AtomicLong ways = new AtomicLong();

    /** {@code concernsUs} says whether a request outside any dialog is about something that this member has. */
    public Detours(SipStack stack, Network network, Members members, Predicate<SipRequest> concernsUs) {
        this.stack = stack;
        this.network = network;
        this.members = members;
        this.concernsUs = concernsUs;
        members.answer(
                WhoHolds.class,
                question -> holds((SipRequest) MessageParser.parse(question.request())
                                .orElseThrow()
                                .message())
                        .thenApply(Question.Reply::new));
        members.answer(Detour.class, detour -> reply(stack.received(detour.request(), new WayBack(detour))));
        members.answer(DetourResponse.class, answer -> {
            Link link = waysBack.get(answer.way());
            if (link != null) {
                link.send(answer.response());
            }
            return reply(link != null);
        });
    }

    /** On the endpoint's thread, where {@code nowhere} runs if no member has what the request is about. */
    void search(SipEndpoint endpoint, SipRequest request, Link source, Runnable nowhere) {
        boolean pointless = members.others().isEmpty() && !members.isUnsettled();
        if (pointless || source instanceof WayBack || waysBack.size() >= MOST_WAYS_BACK || !searches.tryAcquire()) {
            nowhere.run();
        } else {
            new Search(endpoint.scheduler(), request, source, nowhere).ask();
        }
    }

    /** Whether a new request that is read now may be one that the core has already taken elsewhere. */
    boolean mayHaveGoneElsewhere() {
        return members.isWaking();
    }

    /** Whether a request outside any dialog names one that this member does not have. */
    boolean isElsewhere(SipRequest request, Link source) {
        return request.method().equals("REFER")
                && request.header("Target-Dialog").isPresent()
                && !(source instanceof WayBack)
                && !concernsUs.test(request);
    }

    private CompletableFuture<Boolean> holds(SipRequest request) {
        return stack.knows(request).thenApply(known -> known || concernsUs.test(request));
    }

    private static CompletableFuture<Question.Reply> reply(boolean yes) {
        return CompletableFuture.completedFuture(new Question.Reply(yes));
    }

    private final class Search {

        private final Scheduler thread;
        private final SipRequest request;
        private final byte[] octets;
        private final Link source;
        private final Runnable nowhere;
        private final Instant deadline;
        private int waiting;
        private boolean silence;
        private boolean over;

        Search(Scheduler thread, SipRequest request, Link source, Runnable nowhere) {
            this.thread = thread;
            this.request = request;
            this.octets = request.encode();
            this.source = source;
            this.nowhere = nowhere;
            this.deadline = thread.now().plus(LONGEST_SEARCH);
        }

        void ask() {
            List<String> others = members.others();
            waiting = others.size() + 1;
            silence = false;
            var unused =
                    holds(request).thenAcceptAsync(here -> heard(here, () -> stack.received(octets, source)), thread);
            for (String member : others) {
                unused = members.ask(member, new WhoHolds(octets), PATIENCE)
                        .thenAcceptAsync(
                                answer -> {
                                    silence |= answer.isEmpty();
                                    heard(answer.filter(Question.Reply::yes).isPresent(), () -> passTo(member));
                                },
                                thread);
            }
        }

        private void heard(boolean found, Runnable delivery) {
            if (over || (!found && --waiting > 0)) {
                return;
            }
            if (!found && (silence || members.isUnsettled()) && thread.now().isBefore(deadline)) {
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
            var unused = members.ask(
                    member,
                    new Detour(
                            members.self(), way, octets, source.transport(), source.remote(), source.certifiedNames()),
                    PATIENCE);
        }
    }

    /** The sender's link to another member, as if it led here. */
    private final class WayBack implements Link {

        private final Detour detour;

        WayBack(Detour detour) {
            this.detour = detour;
        }

        @Override
        public ListeningPoint local() {
            return network.localFor(
                    new Hop(transport(), Addresses.text(remote().getAddress()), remote().getPort(), true, null));
        }

        @Override
        public InetSocketAddress remote() {
            return detour.remote();
        }

        @Override
        public Transport transport() {
            return detour.transport();
        }

        @Override
        public boolean isOpen() {
            return members.others().contains(detour.front());
        }

        @Override
        public void send(byte[] octets) {
            var unused = members.ask(detour.front(), new DetourResponse(detour.way(), octets), PATIENCE);
        }

        @Override
        public List<String> certifiedNames() {
            return detour.certifiedNames();
        }
    }
}
