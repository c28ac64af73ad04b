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

/** The IMS core as the server's only neighbour: it passes each message to the handset that it is for, over UDP. */
final class Core implements Network, Link {
    static final String ADDRESS = "127.0.0.2:5060";
    static final String SERVER = "udp://127.0.0.1:5060";
    static final String SERVICE = "sip:mcptt@ims.example.org";

    private static final ListeningPoint LOCAL = ListeningPoint.parse(SERVER);
    private static final InetSocketAddress REMOTE =
            ListeningPoint.parse("udp://" + ADDRESS).address();

    final Map<String, Handset> handsets = new LinkedHashMap<>();

    private final Witness witness;
    private final Lane reader;
    private Receiver receiver;

    Core(Witness witness, Lane reader) {
        this.witness = witness;
        this.reader = reader;
    }

    void send(Handset from, Sip message) {
        from.radio.carry(
                true,
                () -> reader.execute(() -> {
                    witness.passed(false, from.name, message);
                    receiver.received(message.text.getBytes(ISO_8859_1), this);
                }));
    }

    @Override
    public void send(byte[] octets) {
        Sip message = new Sip(new String(octets, ISO_8859_1));
        Handset to =
                handsets.get(message.status == 0 ? Sip.nameIn(message.uri()) : Transactions.ownerOf(message.branch));
        witness.passed(true, to.name, message);
        to.radio.carry(false, () -> to.sip.received(message));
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
