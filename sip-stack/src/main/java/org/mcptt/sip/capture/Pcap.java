package org.mcptt.sip.capture;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Instant;

/** Writes the pcap file format. Each message becomes one UDP datagram in a raw IP packet. */
public final class Pcap {
    private static final int LINKTYPE_RAW = 101;
    private static final int UDP = 17;
    private static final int MAX_PAYLOAD = 65_507;

    private Pcap() {}

    /** Returns the header that starts a pcap file. */
    public static byte[] header() {
        return ByteBuffer.allocate(24)
                .putInt(0xa1b2c3d4)
                .putShort((short) 2)
                .putShort((short) 4)
                .putLong(0)
                .putInt(1 << 18)
                .putInt(LINKTYPE_RAW)
                .array();
    }

    public static byte[] record(Instant time, InetSocketAddress source, InetSocketAddress destination, byte[] octets) {
        byte[] from = source.getAddress().getAddress();
        byte[] to = destination.getAddress().getAddress();
        // The local address of a wildcard socket may be of the other IP family.
        int size = Math.max(from.length, to.length);
        byte[] addresses = ByteBuffer.allocate(2 * size)
                .put(size - from.length, from)
                .put(2 * size - to.length, to)
                .array();
        int length = 8 + Math.min(octets.length, MAX_PAYLOAD);
        ByteBuffer udp = ByteBuffer.allocate(length)
                .putShort((short) source.getPort())
                .putShort((short) destination.getPort())
                .putShort((short) length)
                .putShort((short) 0)
                .put(octets, 0, length - 8);
        short checksum = checksum(sum(addresses) + UDP + length + sum(udp.array()));
        udp.putShort(6, checksum == 0 ? (short) -1 : checksum);
        byte[] ip = size == 4 ? ipv4(addresses, length) : ipv6(addresses, length);
        return ByteBuffer.allocate(16 + ip.length + length)
                .putInt((int) time.getEpochSecond())
                .putInt(time.getNano() / 1000)
                .putInt(ip.length + length)
                .putInt(ip.length + length)
                .put(ip)
                .put(udp.array())
                .array();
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

    /** Folds a sum into the Internet checksum (RFC 1071). */
    private static short checksum(long sum) {
        return sum > 0xFFFF ? checksum((sum & 0xFFFF) + (sum >> 16)) : (short) ~sum;
    }
}
