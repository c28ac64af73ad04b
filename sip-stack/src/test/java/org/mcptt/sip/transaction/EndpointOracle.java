package org.mcptt.sip.transaction;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.MessageParser;
import org.mcptt.sip.message.NameAddress;
import org.mcptt.sip.message.SipMessage;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.testing.FakeClock;
import org.mcptt.sip.testing.Refusals;
import org.mcptt.sip.transport.Hop;
import org.mcptt.sip.transport.Link;
import org.mcptt.sip.transport.ListeningPoint;
import org.mcptt.sip.transport.Network;
import org.mcptt.sip.transport.Transport;

/**
 * For the fuzzer: whatever our own parser can read also passes through JAIN-SIP. A request gets a response that its sender
 * can match, the same headers can be sent in a request of ours, and no transaction or timer is left.
 */
public final class EndpointOracle implements Network, Link {
    private static final ListeningPoint LOCAL = ListeningPoint.parse("udp://127.0.0.1:5060");
    private static final ListeningPoint REMOTE = ListeningPoint.parse("udp://127.0.0.2:5062");

    /** A stack starts a thread when it is made, so one serves all inputs. It is replaced after a finding. */
    private static EndpointOracle reused;

    private final FakeClock clock = new FakeClock();
    private final SipStack stack = new SipStack(this, List.of(clock), "test");
    private final List<SipMessage> sent = new ArrayList<>();
    private final Thread owner = Thread.currentThread();
    private boolean recording = true;

    private EndpointOracle() {
        stack.start(any -> transaction -> transaction.respond(SipResponse.of(486)));
    }

    public static synchronized void check(byte[] octets) {
        MessageParser.Parsed parsed = MessageParser.parse(octets).orElse(null);
        if (parsed == null || parsed.fault() != null) {
            return;
        }
        survivesConversion(parsed.message());
        if (isReadable(parsed.message())) {
            EndpointOracle oracle =
                    reused != null && reused.owner.equals(Thread.currentThread()) ? reused : new EndpointOracle();
            reused = null;
            oracle.serve(octets, parsed.message());
            oracle.sendWithHeadersOf(parsed.message());
            oracle.requireNothingLeft();
            reused = oracle;
        }
    }

    private static boolean isReadable(SipMessage message) {
        return Refusals.orValue(() -> {
                    Validation.requireReadable(message);
                    return message;
                })
                .isPresent();
    }

    private static void survivesConversion(SipMessage message) {
        SipMessage back = message instanceof SipRequest request
                ? JainMessages.fromJain(JainMessages.toJain(request))
                : JainMessages.fromJain(JainMessages.toJain((SipResponse) message));
        assertEquals(message.startLine(), back.startLine());
        assertArrayEquals(message.body(), back.body());
        if (isReadable(message)) {
            requireSameIdentifiers(message, back);
            requireSameAddress(message.to(), back.to());
        }
    }

    private void serve(byte[] octets, SipMessage message) {
        sent.clear();
        stack.received(octets, this);
        stack.received(octets, this);
        clock.settle();
        if (message instanceof SipRequest request && !request.method().equals("ACK")) {
            assertEquals(2, sent.size(), "the request and its retransmission are both answered");
            for (SipMessage response : sent) {
                requireSameIdentifiers(request, response);
                assertEquals(request.topVia().receivedFrom(remote()), response.topVia());
                assertEquals(request.to().uri(), response.to().uri());
                assertFalse(
                        request.to().tag().isEmpty() && !response.required("To").contains("tag="));
            }
        }
    }

    /** Sends an INVITE that is cancelled and refused, so that JAIN-SIP copies the headers into a CANCEL and an ACK. */
    private void sendWithHeadersOf(SipMessage message) {
        sent.clear();
        Headers headers = message.headers().without("Via").without("CSeq").with("CSeq", "1 INVITE");
        SipRequest invite = SipRequest.of("INVITE", message.to().uri().text(), headers);
        List<Integer> heard = new ArrayList<>();
        stack.endpoints()
                .get(0)
                .send(invite, ListeningPoint.hop(REMOTE.toString()), response -> heard.add(response.status()))
                .cancel();
        for (int status : List.of(180, 180, 487)) {
            Headers echoed = sent.get(0).headers().only("Via", "From", "To", "Call-ID", "CSeq");
            stack.received(SipResponse.of(status).withHeaders(echoed).encode(), this);
        }
        clock.settle();
        assertEquals(List.of(180, 180, 487), heard);
        assertEquals(
                List.of("INVITE", "CANCEL", "ACK"),
                sent.stream().map(request -> request.cseq().method()).toList());
        for (SipMessage request : sent) {
            requireSameAddress(message.from(), request.from());
            requireSameAddress(message.to(), request.to());
            assertEquals(message.callId(), request.callId());
            assertEquals(headers.lines("Route"), request.headers().lines("Route"));
        }
    }

    private void requireNothingLeft() {
        recording = false;
        clock.elapseSeconds(40);
        recording = true;
        assertEquals(0, stack.load().transactions());
        assertEquals(0, clock.timers());
    }

    private static void requireSameIdentifiers(SipMessage expected, SipMessage actual) {
        assertEquals(expected.topVia().branch(), actual.topVia().branch());
        assertEquals(expected.callId(), actual.callId());
        assertEquals(expected.cseq(), actual.cseq());
        requireSameAddress(expected.from(), actual.from());
    }

    /** The order of the parameters may change, and has no meaning. */
    private static void requireSameAddress(NameAddress expected, NameAddress actual) {
        assertEquals(expected.uri(), actual.uri());
        assertEquals(expected.tag(), actual.tag());
        assertEquals(
                new HashSet<>(expected.parameters().items()),
                new HashSet<>(actual.parameters().items()));
    }

    @Override
    public void send(byte[] octets) {
        if (recording) {
            sent.add(MessageParser.parse(octets).orElseThrow().message());
        }
    }

    @Override
    public CompletableFuture<Link> open(Hop hop) {
        return CompletableFuture.completedFuture(this);
    }

    @Override
    public void deliverTo(Receiver receiver) {}

    @Override
    public List<ListeningPoint> listeningPoints() {
        return List.of(LOCAL);
    }

    @Override
    public ListeningPoint local() {
        return LOCAL;
    }

    @Override
    public InetSocketAddress remote() {
        return REMOTE.address();
    }

    @Override
    public Transport transport() {
        return Transport.UDP;
    }

    @Override
    public boolean isOpen() {
        return true;
    }
}
