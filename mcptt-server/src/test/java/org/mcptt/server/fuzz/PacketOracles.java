package org.mcptt.server.fuzz;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.util.List;
import java.util.function.Function;
import org.mcptt.client.offnetwork.discovery.DiscoveryMessage;
import org.mcptt.client.offnetwork.monp.MonpMessage;
import org.mcptt.floor.packet.BadPacketException;
import org.mcptt.floor.packet.ControlPacket;
import org.mcptt.floor.packet.FloorCodec;

/**
 * The oracles for the binary codecs. A datagram must either be rejected with the codec's own exception, or decode to a
 * value that survives encoding and decoding again.
 */
final class PacketOracles {
    private static final long OTHER_SSRC = 0xfedc_ba98L;

    private PacketOracles() {}

    static boolean floor(byte[] datagram) {
        List<ControlPacket> packets;
        try {
            packets = FloorCodec.decode(datagram);
        } catch (BadPacketException refused) {
            return false;
        }
        assertFalse(packets.isEmpty());
        // The relay changes the SSRC of a datagram that it forwards, and must change nothing else.
        List<ControlPacket> forwarded = decodeValid(FloorCodec.withSsrc(datagram, OTHER_SSRC));
        assertEquals(packets.size(), forwarded.size());
        for (int i = 0; i < packets.size(); i++) {
            ControlPacket packet = packets.get(i);
            assertEquals(List.of(packet), decodeValid(FloorCodec.encode(packet)));
            assertEquals(OTHER_SSRC, forwarded.get(i).ssrc());
            assertEquals(
                    List.of(packet),
                    decodeValid(FloorCodec.withSsrc(FloorCodec.encode(forwarded.get(i)), packet.ssrc())));
        }
        return true;
    }

    static boolean monp(byte[] datagram) {
        return roundTrips(datagram, MonpMessage::decode, MonpMessage::encode, MonpMessage::label);
    }

    static boolean discovery(byte[] datagram) {
        return roundTrips(datagram, DiscoveryMessage::decode, DiscoveryMessage::encode, DiscoveryMessage::label);
    }

    private static List<ControlPacket> decodeValid(byte[] datagram) {
        try {
            return FloorCodec.decode(datagram);
        } catch (BadPacketException e) {
            throw new AssertionError("what we wrote is refused", e);
        }
    }

    private static <T> boolean roundTrips(
            byte[] datagram, Function<byte[], T> decode, Function<T, byte[]> encode, Function<T, String> label) {
        T message;
        try {
            message = decode.apply(datagram);
        } catch (IllegalArgumentException refused) {
            return false;
        }
        assertEquals(message, decode.apply(encode.apply(message)));
        assertFalse(label.apply(message).isEmpty());
        return true;
    }
}
