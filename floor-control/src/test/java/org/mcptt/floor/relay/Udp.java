package org.mcptt.floor.relay;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.Inet6Address;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.Arrays;
import org.mcptt.floor.packet.BadPacketException;
import org.mcptt.floor.packet.FloorCodec;
import org.mcptt.floor.packet.FloorMessage;
import org.mcptt.floor.packet.FloorPacket;

/** A peer's socket on loopback. */
final class Udp implements AutoCloseable {
    private final DatagramChannel channel;

    /** The port that the last datagram came from. */
    int lastSourcePort;

    Udp(String host, int port) throws IOException {
        channel = DatagramChannel.open();
        try {
            channel.bind(new InetSocketAddress(host, port));
        } catch (IOException taken) {
            channel.close();
            throw taken;
        }
        channel.socket().setSoTimeout(20_000);
    }

    InetSocketAddress address() {
        return (InetSocketAddress) channel.socket().getLocalSocketAddress();
    }

    void send(int port, byte[] datagram) throws IOException {
        String relayHost = address().getAddress() instanceof Inet6Address ? "::1" : "127.0.0.1";
        channel.send(ByteBuffer.wrap(datagram), new InetSocketAddress(relayHost, port));
    }

    void send(int port, FloorMessage message) throws IOException {
        send(port, FloorCodec.encode(new FloorPacket(1, message)));
    }

    byte[] next() throws IOException {
        DatagramPacket packet = new DatagramPacket(new byte[4096], 4096);
        channel.socket().receive(packet);
        lastSourcePort = packet.getPort();
        return Arrays.copyOf(packet.getData(), packet.getLength());
    }

    FloorMessage nextMessage() throws IOException, BadPacketException {
        return ((FloorPacket) FloorCodec.decode(next()).get(0)).message();
    }

    /** Call this only once the relay is known to have handled what was sent to it. */
    void assertNothingCame() throws IOException {
        channel.configureBlocking(false);
        assertThat(channel.receive(ByteBuffer.allocate(4096)))
                .as("source of an unexpected datagram")
                .isNull();
        channel.configureBlocking(true);
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
