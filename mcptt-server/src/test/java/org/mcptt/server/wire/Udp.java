package org.mcptt.server.wire;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.util.Arrays;
import org.mcptt.sip.transport.Addresses;

/** A plain socket on loopback. */
final class Udp implements AutoCloseable {
    private final DatagramSocket socket;

    Udp(String host) throws IOException {
        this(new DatagramSocket(at(host, 0)));
    }

    Udp(DatagramSocket socket) throws IOException {
        this.socket = socket;
        socket.setSoTimeout((int) Tools.TIMEOUT.toMillis());
    }

    static InetSocketAddress at(String ip, int port) {
        return new InetSocketAddress(Addresses.parse(ip), port);
    }

    int port() {
        return socket.getLocalPort();
    }

    void send(InetSocketAddress to, byte[] octets) throws IOException {
        socket.send(new DatagramPacket(octets, octets.length, to));
    }

    byte[] next() throws IOException {
        DatagramPacket packet = new DatagramPacket(new byte[65535], 65535);
        socket.receive(packet);
        return Arrays.copyOf(packet.getData(), packet.getLength());
    }

    @Override
    public void close() {
        socket.close();
    }
}
