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

/** A datagram, or one SIP message of a connection, as it passed a client's socket. */
public final class Packet {
    /** The socket that it passed. */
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

    /** Whether the client sent it, rather than received it. */
    public boolean sent() {
        return sent;
    }

    public InetSocketAddress source() {
        return sent ? local : remote;
    }

    public InetSocketAddress destination() {
        return sent ? remote : local;
    }

    /** The octets, which the caller must not change. */
    public byte[] octets() {
        return octets;
    }

    /** The SIP message, if it is one. */
    public Optional<SipMessage> sip() {
        return kind == Kind.SIP ? MessageParser.parse(octets).map(MessageParser.Parsed::message) : Optional.empty();
    }

    /** The floor control messages in it. A keep-alive has none. */
    public List<ControlPacket> floor() {
        try {
            return kind == Kind.FLOOR ? FloorCodec.decode(octets) : List.of();
        } catch (BadPacketException e) {
            return List.of();
        }
    }

    /** The MONP message, if it is one. */
    public Optional<MonpMessage> monp() {
        return decoded(Kind.MONP, MonpMessage::decode);
    }

    /** The discovery message, if it is one. */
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

    /** Without the content, which may hold credentials. */
    @Override
    public String toString() {
        return kind + " " + Addresses.text(source()) + " > " + Addresses.text(destination()) + ", " + octets.length
                + " octets";
    }
}
