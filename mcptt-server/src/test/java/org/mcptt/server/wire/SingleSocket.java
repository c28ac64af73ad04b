package org.mcptt.server.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.mcptt.sip.testing.Peer;
import org.mcptt.sip.transport.Addresses;
import org.mcptt.sip.transport.Hop;
import org.mcptt.sip.transport.Link;
import org.mcptt.sip.transport.ListeningPoint;
import org.mcptt.sip.transport.Network;
import org.mcptt.sip.transport.Transport;

/**
 * A scripted {@link Peer} on one plain socket. Like a handset behind a NAT, it cannot be reached in any other way.
 * Retransmissions are left out of what it receives.
 */
final class SingleSocket implements Network, Link, AutoCloseable {
    private interface Input {
        String next() throws IOException;
    }

    private interface Output {
        void write(byte[] octets) throws IOException;
    }

    final Peer peer;
    private final ListeningPoint server;
    private final ListeningPoint local;
    private final Output output;
    private final AutoCloseable socket;
    private final Thread reader;
    private Receiver receiver;

    private SingleSocket(ListeningPoint server, InetSocketAddress bound, Input in, Output out, AutoCloseable socket) {
        this.server = server;
        this.local = ListeningPoint.parse(server.transport().parameter() + "://" + Addresses.text(bound));
        this.output = out;
        this.socket = socket;
        this.peer = new Peer(this, () -> {}, Tools.TIMEOUT).talkingTo(server.toString());
        this.reader = new Thread(() -> read(in), "single-socket");
        reader.start();
    }

    static SingleSocket udp(String host, ListeningPoint server) throws IOException {
        DatagramSocket socket = new DatagramSocket(Udp.at(host, 0));
        Udp udp = new Udp(socket);
        return new SingleSocket(
                server,
                Udp.at(host, udp.port()),
                () -> new String(udp.next(), UTF_8),
                octets -> socket.send(new DatagramPacket(octets, octets.length, server.address())),
                socket);
    }

    /** Connects a TCP or TLS socket. */
    static SingleSocket connect(Socket socket, String host, ListeningPoint server) throws IOException {
        socket.bind(Udp.at(host, 0));
        socket.connect(server.address());
        socket.setTcpNoDelay(true);
        TextStream stream = new TextStream(socket);
        return new SingleSocket(
                server,
                Udp.at(host, socket.getLocalPort()),
                stream::next,
                octets -> socket.getOutputStream().write(octets),
                socket);
    }

    private void read(Input in) {
        Set<String> seen = new HashSet<>();
        try {
            while (true) {
                String message = in.next();
                if (seen.add(message)) {
                    receiver.received(message.getBytes(UTF_8), this);
                }
            }
        } catch (IOException closed) {
            // A test that still expects a message fails by its own timeout.
        }
    }

    @Override
    public void deliverTo(Receiver next) {
        receiver = next;
    }

    @Override
    public List<ListeningPoint> listeningPoints() {
        return List.of(local);
    }

    @Override
    public CompletableFuture<Link> open(Hop hop) {
        return CompletableFuture.completedFuture(this);
    }

    @Override
    public ListeningPoint local() {
        return local;
    }

    @Override
    public InetSocketAddress remote() {
        return server.address();
    }

    @Override
    public Transport transport() {
        return server.transport();
    }

    @Override
    public boolean isOpen() {
        return reader.isAlive();
    }

    @Override
    public void send(byte[] octets) {
        try {
            output.write(octets);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() throws Exception {
        socket.close();
        reader.join();
    }
}
