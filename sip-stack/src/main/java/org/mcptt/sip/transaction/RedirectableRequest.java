package org.mcptt.sip.transaction;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.transport.Addresses;
import org.mcptt.sip.transport.Hop;
import org.mcptt.sip.transport.Link;
import org.mcptt.sip.transport.ListeningPoint;
import org.mcptt.sip.transport.Transport;

/**
 * A client transaction whose hops can change while it runs. Each new hop gets the same request with the same branch, so a
 * peer that has already had the request takes it for a retransmission. Without any open link the transaction waits for one,
 * until it times out.
 */
public final class RedirectableRequest {
    private static final Pattern TOP_VIA = Pattern.compile("\r\nVia: [^;]*");

    private final SipEndpoint endpoint;
    private final ClientTransaction transaction;
    private final BiPredicate<SipResponse, Link> accepts;
    /** The link to each hop, which is null while it is being opened. */
    private final Map<Hop, @Nullable Link> links = new LinkedHashMap<>(2);
    /** The request, and then its CANCEL if there is one. */
    private final List<byte[]> sent = new ArrayList<>(1);

    /**
     * Starts the transaction. Nothing is sent before {@link #sendTo}.
     *
     * @param first a hop with an IP address, whose transport decides whether the request is retransmitted
     * @param accepts sees each response and its source before the transaction does, and returns false to discard it
     * @param responses gets the responses, as in {@link SipEndpoint#send}
     */
    public RedirectableRequest(
            SipEndpoint endpoint,
            SipRequest request,
            Hop first,
            BiPredicate<SipResponse, Link> accepts,
            Consumer<SipResponse> responses) {
        this.endpoint = endpoint;
        this.accepts = accepts;
        String branch = ClientTransaction.newBranch();
        this.transaction = new ClientTransaction(endpoint, request.method(), branch, responses);
        AllLinks all = new AllLinks(first);
        transaction.sendOn(
                all,
                request.withHeaders(Headers.of("Via", viaOf(all) + ";branch=" + branch + ";rport")
                        .with(request.headers())));
    }

    public ClientTransaction transaction() {
        return transaction;
    }

    /**
     * Makes these the hops that get the request, its retransmissions and its CANCEL, and opens a link to
     * each that has none. {@code unreachable} gets the cause if that fails. It is never called from within this method.
     */
    public void sendTo(List<Hop> hops, Consumer<String> unreachable) {
        links.keySet().retainAll(hops);
        links.values().removeIf(link -> link != null && !link.isOpen());
        for (Hop hop : hops) {
            if (!links.containsKey(hop)) {
                links.put(hop, null);
                endpoint.open(hop, link -> opened(hop, link), cause -> {
                    if (links.remove(hop, null)) {
                        unreachable.accept(cause);
                    }
                });
            }
        }
    }

    /** Returns whether the request has been sent to this hop, on a link that is still open. */
    public boolean isConnectedTo(Hop hop) {
        Link link = links.get(hop);
        return link != null && link.isOpen();
    }

    /** Ends the transaction with a local 503, unless it has had a final response. */
    public void fail(String cause) {
        transaction.fail(503, cause);
    }

    /** Sends nothing more to any hop, except that an open link still gets the ACK of a failure. */
    public void finish() {
        links.values().removeIf(Objects::isNull);
        sent.clear();
    }

    private void opened(Hop hop, Link link) {
        if (links.containsKey(hop)) {
            links.put(hop, link);
            sent.forEach(octets -> link.send(withViaOf(link, octets)));
        }
    }

    private static String viaOf(Link link) {
        return "SIP/2.0/" + link.transport() + " " + link.local().sentBy();
    }

    /** The Via must name the transport and the local address that a message really leaves on (RFC 3261 18.1.1). */
    private static byte[] withViaOf(Link link, byte[] octets) {
        return TOP_VIA.matcher(new String(octets, ISO_8859_1))
                .replaceFirst(Matcher.quoteReplacement("\r\nVia: " + viaOf(link)))
                .getBytes(ISO_8859_1);
    }

    /** Stands for all the current links towards JAIN-SIP, which binds a transaction to one for good. */
    final class AllLinks implements Link {
        private final Hop first;

        AllLinks(Hop first) {
            this.first = first;
        }

        boolean accepts(SipResponse response, Link source) {
            return accepts.test(response, source);
        }

        @Override
        public ListeningPoint local() {
            return endpoint.localFor(first);
        }

        @Override
        public InetSocketAddress remote() {
            return new InetSocketAddress(Addresses.parse(first.host()), first.port());
        }

        @Override
        public Transport transport() {
            return first.transport();
        }

        @Override
        public boolean isOpen() {
            return true;
        }

        @Override
        public void send(byte[] octets) {
            if (sent.stream().noneMatch(earlier -> Arrays.equals(earlier, octets))) {
                sent.add(octets);
            }
            for (Link link : links.values()) {
                if (link != null) {
                    link.send(withViaOf(link, octets));
                }
            }
        }
    }
}
