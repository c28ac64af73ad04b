package org.mcptt.client.capture;

import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.mcptt.client.offnetwork.discovery.DiscoveryMessage;
import org.mcptt.client.offnetwork.monp.MonpMessage;
import org.mcptt.floor.packet.BadPacketException;
import org.mcptt.floor.packet.ControlPacket;
import org.mcptt.floor.packet.FloorCodec;
import org.mcptt.sip.message.MessageParser;
import org.mcptt.sip.message.SipMessage;
import org.mcptt.sip.transport.Addresses;

/** Holds a datagram, or one SIP message from a connection, that a client sent or received. */
public final class Packet {
    /** Identifies the socket that carried a packet. */
    public enum Kind {
        SIP,
        RTP,
        RTCP,
        FLOOR,
        MONP,
        DISCOVERY
    }

    private final Instant time;
    private final Kind kind;
    private final boolean sent;
    private final InetSocketAddress local;
    private final InetSocketAddress remote;
    private final byte[] octets;

    public Packet(
            Instant time, Kind kind, boolean sent, InetSocketAddress local, InetSocketAddress remote, byte[] octets) {
        this.time = time;
        this.kind = kind;
        this.sent = sent;
        this.local = local;
        this.remote = remote;
        this.octets = octets;
    }

    public Instant time() {
        return time;
    }

    public Kind kind() {
        return kind;
    }

    /** Returns whether the client sent it, rather than received it. */
    public boolean sent() {
        return sent;
    }

    public InetSocketAddress source() {
        return sent ? local : remote;
    }

    public InetSocketAddress destination() {
        return sent ? remote : local;
    }

    /** Returns the octets, which the caller must not change. */
    public byte[] octets() {
        return octets;
    }

    /** Returns the SIP message, or empty if the packet is not one. */
    public Optional<SipMessage> sip() {
        return kind == Kind.SIP ? MessageParser.parse(octets).map(MessageParser.Parsed::message) : Optional.empty();
    }

    /** Returns the floor control messages in the packet. A keep-alive has none. */
    public List<ControlPacket> floor() {
        try {
            return kind == Kind.FLOOR ? FloorCodec.decode(octets) : List.of();
        } catch (BadPacketException e) {
            return List.of();
        }
    }

    /** Returns the MONP message, or empty if the packet is not one. */
    public Optional<MonpMessage> monp() {
        return decoded(Kind.MONP, MonpMessage::decode);
    }

    /** Returns the discovery message, or empty if the packet is not one. */
    public Optional<DiscoveryMessage> discovery() {
        return decoded(Kind.DISCOVERY, DiscoveryMessage::decode);
    }

    private <T> Optional<T> decoded(Kind wanted, Function<byte[], T> decoder) {
        try {
            return kind == wanted ? Optional.of(decoder.apply(octets)) : Optional.empty();
        } catch (IllegalArgumentException unreadable) {
            return Optional.empty();
        }
    }

    /** Leaves out the content, which may hold credentials. */
    @Override
    public String toString() {
        return kind + " " + Addresses.text(source()) + " > " + Addresses.text(destination()) + ", " + octets.length
                + " octets";
    }
}
