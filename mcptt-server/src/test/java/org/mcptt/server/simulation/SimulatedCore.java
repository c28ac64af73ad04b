package org.mcptt.server.simulation;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.net.InetSocketAddress;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.mcptt.sip.transport.Hop;
import org.mcptt.sip.transport.Link;
import org.mcptt.sip.transport.ListeningPoint;
import org.mcptt.sip.transport.Network;
import org.mcptt.sip.transport.Transport;

/**
 * The simulated IMS core, which is the server's only SIP peer. It routes each message to its handset, as if over UDP.
 */
final class SimulatedCore implements Network, Link {
    static final String ADDRESS = "127.0.0.2:5060";
    static final String SERVER = "udp://127.0.0.1:5060";
    static final String SERVICE = "sip:mcptt@ims.example.org";

    private static final ListeningPoint LOCAL = ListeningPoint.parse(SERVER);
    private static final InetSocketAddress REMOTE =
            ListeningPoint.parse("udp://" + ADDRESS).address();

    final Map<String, Handset> handsets = new LinkedHashMap<>();

    private final InvariantChecker checker;
    private final SimulatedThread reader;
    private Receiver receiver;

    SimulatedCore(InvariantChecker checker, SimulatedThread reader) {
        this.checker = checker;
        this.reader = reader;
    }

    void send(Handset from, SipText message) {
        from.link.transmit(
                true,
                () -> reader.execute(() -> {
                    checker.observe(false, from.name, message);
                    receiver.received(message.text.getBytes(ISO_8859_1), this);
                }));
    }

    @Override
    public void send(byte[] octets) {
        SipText message = new SipText(new String(octets, ISO_8859_1));
        Handset to = handsets.get(
                message.status == 0 ? SipText.nameIn(message.uri()) : HandsetTransactions.ownerOf(message.branch));
        checker.observe(true, to.name, message);
        to.link.transmit(false, () -> to.sip.received(message));
    }

    @Override
    public void deliverTo(Receiver next) {
        receiver = next;
    }

    @Override
    public List<ListeningPoint> listeningPoints() {
        return List.of(LOCAL);
    }

    @Override
    public CompletableFuture<Link> open(Hop hop) {
        return CompletableFuture.completedFuture(this);
    }

    @Override
    public ListeningPoint local() {
        return LOCAL;
    }

    @Override
    public InetSocketAddress remote() {
        return REMOTE;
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
