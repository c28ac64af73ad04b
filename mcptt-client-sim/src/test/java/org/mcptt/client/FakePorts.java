package org.mcptt.client;

import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.mcptt.client.capture.Packet;
import org.mcptt.client.capture.Packet.Kind;
import org.mcptt.client.media.MediaSockets;
import org.mcptt.client.media.RtpPacket;
import org.mcptt.floor.packet.ControlPacket;
import org.mcptt.sip.transport.Addresses;

/** Provides in-memory media ports that record the packets sent from them. */
final class FakePorts implements MediaSockets {
    private static final List<Kind> ORDER = List.of(Kind.RTP, Kind.RTCP, Kind.FLOOR);

    private final List<Packet> sent = new ArrayList<>();
    private final List<Receiver> receivers = new ArrayList<>();

    @Override
    public Ports open(Receiver receiver) {
        receivers.add(receiver);
        return new Ports() {
            @Override
            public InetSocketAddress address(Kind kind) {
                return new InetSocketAddress(Addresses.parse("10.0.0.2"), 6000 + ORDER.indexOf(kind));
            }

            @Override
            public void send(Kind kind, byte[] octets, InetSocketAddress destination) {
                sent.add(new Packet(Instant.EPOCH, kind, true, address(kind), destination, octets));
            }

            @Override
            public void close() {
                receivers.remove(receiver);
            }
        };
    }

    int openCalls() {
        return receivers.size();
    }

    /** Delivers a packet to the ports that were opened last. */
    void deliver(Kind kind, String from, byte[] octets) {
        int port = 4000 + ORDER.indexOf(kind);
        receivers.get(receivers.size() - 1).received(kind, octets, new InetSocketAddress(Addresses.parse(from), port));
    }

    void floor(String hex) {
        deliver(Kind.FLOOR, "10.0.0.1", HexFormat.of().parseHex(hex.replace(" ", "")));
    }

    List<Packet> take() {
        List<Packet> all = List.copyOf(sent);
        sent.clear();
        return all;
    }

    List<String> takeFloorMessages() {
        return take().stream()
                .flatMap(packet -> packet.floor().stream())
                .map(ControlPacket::displayName)
                .toList();
    }

    List<RtpPacket> takeSpeech() {
        return take().stream()
                .filter(packet -> packet.kind() == Kind.RTP)
                .flatMap(packet -> RtpPacket.parse(packet.octets()).stream())
                .toList();
    }
}
