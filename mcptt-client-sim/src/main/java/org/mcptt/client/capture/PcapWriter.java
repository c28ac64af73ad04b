package org.mcptt.client.capture;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Writes packets for Wireshark. Several clients may share one. SIP that went over TCP or TLS is written as UDP too, in
 * clear, with one message a datagram.
 */
public final class PcapWriter implements Consumer<Packet>, AutoCloseable {
    private static final int LINKTYPE_RAW = 101;
    private static final int UDP = 17;
    private static final int LONGEST_PAYLOAD = 65_507;

    private final OutputStream out;
    private @Nullable IOException failure;

    public PcapWriter(Path file) throws IOException {
        out = Files.newOutputStream(file);
        write(ByteBuffer.allocate(24)
                .putInt(0xa1b2c3d4)
                .putShort((short) 2)
                .putShort((short) 4)
                .putLong(0)
                .putInt(1 << 18)
                .putInt(LINKTYPE_RAW)
                .array());
    }

    /** A failure is kept for {@link #close}. */
    @Override
    public void accept(Packet packet) {
        byte[] from = packet.source().getAddress().getAddress();
        byte[] to = packet.destination().getAddress().getAddress();
        byte[] addresses =
                ByteBuffer.allocate(from.length + to.length).put(from).put(to).array();
        byte[] udp = udp(packet, addresses);
        byte[] ip = from.length == 4 ? ipv4(addresses, udp.length) : ipv6(addresses, udp.length);
        int length = ip.length + udp.length;
        Instant time = packet.time();
        write(ByteBuffer.allocate(16 + length)
                .putInt((int) time.getEpochSecond())
                .putInt(time.getNano() / 1000)
                .putInt(length)
                .putInt(length)
                .put(ip)
                .put(udp)
                .array());
    }

    private static byte[] udp(Packet packet, byte[] addresses) {
        int length = 8 + Math.min(packet.octets().length, LONGEST_PAYLOAD);
        ByteBuffer udp = ByteBuffer.allocate(length)
                .putShort((short) packet.source().getPort())
                .putShort((short) packet.destination().getPort())
                .putShort((short) length)
                .putShort((short) 0)
                .put(packet.octets(), 0, length - 8);
        short checksum = checksum(sum(addresses) + UDP + length + sum(udp.array()));
        return udp.putShort(6, checksum == 0 ? (short) -1 : checksum).array();
    }

    private static byte[] ipv4(byte[] addresses, int payload) {
        ByteBuffer header = ByteBuffer.allocate(20)
                .putInt(0x4500_0000 | (20 + payload))
                .putInt(0)
                .putInt(64 << 24 | UDP << 16)
                .put(addresses);
        return header.putShort(10, checksum(sum(header.array()))).array();
    }

    private static byte[] ipv6(byte[] addresses, int payload) {
        return ByteBuffer.allocate(40)
                .putInt(0x6000_0000)
                .putInt(payload << 16 | UDP << 8 | 64)
                .put(addresses)
                .array();
    }

    private static long sum(byte[] octets) {
        long sum = 0;
        for (int i = 0; i < octets.length; i++) {
            sum += Byte.toUnsignedLong(octets[i]) << (i % 2 == 0 ? 8 : 0);
        }
        return sum;
    }

    /** RFC 1071. */
    private static short checksum(long sum) {
        return sum > 0xFFFF ? checksum((sum & 0xFFFF) + (sum >> 16)) : (short) ~sum;
    }

    private synchronized void write(byte[] record) {
        try {
            out.write(record);
        } catch (IOException e) {
            failure = e;
        }
    }

    @Override
    public synchronized void close() throws IOException {
        out.close();
        if (failure != null) {
            throw failure;
        }
    }
}
