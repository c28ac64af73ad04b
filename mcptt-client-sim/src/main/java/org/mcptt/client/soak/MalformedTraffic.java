package org.mcptt.client.soak;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/**
 * Sends invalid traffic to the server: random octets, a truncated INVITE and an INVITE from an unknown user. It uses
 * UDP, and TCP connections that it then resets.
 */
final class MalformedTraffic {
    private static final String INVITE = """
            INVITE sip:mcptt@ims.example.org SIP/2.0
            Via: SIP/2.0/%s 127.0.0.1:%d;rport;branch=z9hG4bK%x
            From: <sip:nobody%<x@ims.example.org>;tag=1
            To: <sip:mcptt@ims.example.org>
            Call-ID: %<x
            CSeq: 1 INVITE
            Contact: <sip:nobody@127.0.0.1:%2$d>
            Content-Length: 0

            """.replace("\n", "\r\n");

    private final Random random = new Random(0);

    /** Sends one of each sample. {@code udp} must stay open, because the server retransmits its failure responses. */
    void send(ServerUnderTest server, DatagramSocket udp) throws IOException {
        for (byte[] octets : samples("UDP", udp.getLocalPort())) {
            udp.send(new DatagramPacket(octets, octets.length, server.socket("udp")));
        }
        for (byte[] octets : samples("TCP", udp.getLocalPort())) {
            reset(server.socket("tcp"), octets);
            reset(server.socket("http"), octets);
        }
    }

    private List<byte[]> samples(String transport, int port) {
        byte[] noise = new byte[1 + random.nextInt(1400)];
        random.nextBytes(noise);
        byte[] invite = INVITE.formatted(transport, port, random.nextLong()).getBytes(UTF_8);
        // Keep the Via header intact, or the response would go to some other port.
        int afterVia = new String(invite, UTF_8).indexOf("From:");
        return List.of(noise, Arrays.copyOf(invite, random.nextInt(afterVia, invite.length)), invite);
    }

    private static void reset(InetSocketAddress server, byte[] octets) throws IOException {
        try (Socket socket = new Socket(Proxy.NO_PROXY)) {
            socket.connect(server, 10_000);
            socket.setSoLinger(true, 0);
            socket.getOutputStream().write(octets);
        }
    }
}
