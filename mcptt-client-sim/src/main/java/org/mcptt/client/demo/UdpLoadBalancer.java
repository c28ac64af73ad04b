package org.mcptt.client.demo;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.SocketAddress;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.message.SipMessage;

/**
 * Relays UDP between one client and a cluster, in place of an IMS core. The client's datagrams go to the cluster member
 * that sent to it last.
 */
final class UdpLoadBalancer implements AutoCloseable {

    private final DatagramSocket clientSide = new DatagramSocket(0, InetAddress.getLoopbackAddress());
    private final DatagramSocket clusterSide = new DatagramSocket(0, InetAddress.getLoopbackAddress());
    private final AtomicReference<@Nullable SocketAddress> client = new AtomicReference<>();
    private final AtomicReference<@Nullable SocketAddress> member = new AtomicReference<>();

    UdpLoadBalancer(SocketAddress first) throws IOException {
        member.set(first);
        forward(clientSide, client, clusterSide, member);
        forward(clusterSide, member, clientSide, client);
    }

    /** Returns the server address to configure in the client. */
    String address() {
        return "udp://127.0.0.1:" + clientSide.getLocalPort();
    }

    private static void forward(
            DatagramSocket in,
            AtomicReference<@Nullable SocketAddress> from,
            DatagramSocket out,
            AtomicReference<@Nullable SocketAddress> to) {
        Thread thread = new Thread(
                () -> {
                    byte[] buffer = new byte[SipMessage.MAX_SIZE];
                    try {
                        while (true) {
                            DatagramPacket packet = new DatagramPacket(buffer, buffer.length);
                            in.receive(packet);
                            from.set(packet.getSocketAddress());
                            out.send(new DatagramPacket(buffer, packet.getLength(), to.get()));
                        }
                    } catch (IOException closed) {
                        // The demo is over.
                    }
                },
                "balancer");
        thread.setDaemon(true);
        thread.start();
    }

    @Override
    public void close() {
        clientSide.close();
        clusterSide.close();
    }
}
